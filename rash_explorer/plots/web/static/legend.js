/** @file "Colour by", the colour scale, the exact counts, and the key to the marks. */
/** @import { MapView } from "./map.js" */
/** @import { Scene } from "./scene.js" */
import { Choice, element, setFigures, setText } from "./elements.js";
import { showsRings } from "./marks.js";
import { stopsOf } from "./theme.js";

/** @type {Record<string, [string, string]>} */
const COLOURINGS = {
  awareness: ["Awareness", "What each node believes, from −1 to +1"],
  harm: ["Harm", "How far each vulnerable node is below its safety level, times its weight"],
  change: ["Change", "Whose harm the seeds lower, and whose they raise"],
};

/** @type {(scene: Scene) => boolean} */
const showsEdges = (scene) => scene.towardsRisk < 1 || scene.pinned >= 0;

/** @type {[string, string, string, (scene: Scene) => unknown][]} */
const KEYS = [
  ["friend", "friend", "A supportive edge", showsEdges],
  ["foe", "foe", "A hostile edge", (scene) => showsEdges(scene) && scene.graph.hasFoes],
  ["seed", "seed", "Starts at +1", ({ course, graph }) => graph.small || course.part.seeds.length],
  ["rumour", "rumour", "Starts at −1", ({ course }) => course.part.rumours.length],
  ["pick", "pick, in order", "The order of the picks", ({ course }) => course.part.picks.length],
  ["reversed", "reversed", "Was positive, and later negative", showsRings],
  [
    "short",
    "short of safety",
    "The longer the arc, the further below its safety level. A grey arc costs nothing: w = 0",
    ({ graph }) => graph.small,
  ],
];

/**
 * Return the exact counts for the step on show, or for the last step before it that was sent.
 * @type {(scene: Scene, step: number) => string}
 */
export function tallyAt({ colouring, course }, step) {
  const frame = course.framesAround(step).before;
  const tally = course.scales[colouring].tallies[frame];
  return course.steps[frame] === step ? tally : `at step ${course.steps[frame]}: ${tally}`;
}

export class Legend {
  /** @param {MapView} map */
  constructor(map) {
    this.map = map;
    this.choice = new Choice("Colour by", COLOURINGS, (color) => {
      map.choose({ color });
      map.announceTally();
    });
    this.bar = element("i");
    this.ticks = [0, 1, 2].map(() => element("span"));
    this.scale = element("div", { class: "rx-map-scale", role: "img" }, this.bar, ...this.ticks);
    this.tally = element("span", { class: "rx-map-tally" });
    this.model = element("span", { class: "rx-map-model" });
    this.keys = KEYS.map(([name, text, title]) =>
      element("span", { title }, element("i", { class: `rx-map-key-${name}` }), text),
    );
    this.keyList = element("div", { class: "rx-map-keys" }, ...this.keys);
    this.element = element(
      "div",
      { class: "rx-map-legend" },
      element("div", { class: "rx-map-row" }, this.choice.withName(), this.scale),
      element("div", { class: "rx-map-counts" }, this.tally, this.model),
    );
  }

  show() {
    const { scene } = this.map;
    const scale = scene.course.scales[scene.colouring];
    this.choice.show(scene.colouring);
    this.bar.style.background = `linear-gradient(90deg, ${stopsOf(scale, scene.theme)})`;
    this.ticks.forEach((tick, index) => setFigures(tick, scale.ticks[index]));
    this.scale.title = scale.title;
    this.scale.ariaLabel = `${scale.title}: ${scale.ticks.join(", ")}`;
    setText(this.model, scene.course.part.description);
    KEYS.forEach(([, , , applies], index) => (this.keys[index].hidden = !applies(scene)));
  }

  /** @param {number} step */
  showTally(step) {
    setFigures(this.tally, tallyAt(this.map.scene, step));
  }
}
