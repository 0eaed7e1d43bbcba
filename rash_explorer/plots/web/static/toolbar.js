/** @file The controls round the drawing: Find, "Position by", zoom, full screen and a hint. */
/** @import { MapView } from "./map.js" */
import { Choice, element, iconButton, setText } from "./elements.js";
import { keyboardHelp } from "./keyboard.js";

/** @type {Record<string, [string, string]>} */
const POSITIONINGS = {
  ties: ["Ties", "Tied nodes lie near each other"],
  risk: ["Risk", "Hubs to the right, and the vulnerable at the top"],
};
const NODES_IN_VIEW_WHEN_FOUND = 400;

export class Toolbar {
  notFound = "";

  /** @param {MapView} map */
  constructor(map) {
    this.map = map;
    this.position = new Choice("Position by", POSITIONINGS, (position) => map.choose({ position }));
    const name = "Find a node";
    this.finder = element("input", { type: "search", placeholder: name, "aria-label": name });
    this.finder.addEventListener("keydown", (event) => event.key === "Enter" && this.find(event));
    this.finder.addEventListener("input", () => this.miss(""));
    this.finder.addEventListener("blur", () => this.miss(""));
    this.hint = element("div", { class: "rx-map-hint" });
    this.whole = iconButton("Show the whole network", "rx-map-whole", () => map.zoomBy(0));
    this.zoom = element(
      "div",
      { class: "rx-map-zoom" },
      iconButton("Zoom in", "", () => map.zoomBy(2), "+"),
      iconButton("Zoom out", "", () => map.zoomBy(0.5), "−"),
      this.whole,
    );
    this.fullScreen = iconButton("Full screen", "rx-map-full", () => this.toggleFullScreen());
    this.fullScreen.hidden = !document.fullscreenEnabled;
    this.element = element(
      "div",
      { class: "rx-map-row rx-map-top" },
      ...[map.tools.tools.element, this.position.withName(), this.finder, this.hint],
      this.fullScreen,
    );
  }

  toggleFullScreen() {
    if (this.map.root.matches(":fullscreen")) document.exitFullscreen();
    else this.map.root.requestFullscreen();
  }

  /** @param {Event} event */
  find(event) {
    const { map } = this;
    const { camera, graph } = map.scene;
    const node = graph.find(this.finder.value);
    if (node < 0) return this.miss(`No node is called “${this.finder.value}”.`);
    event.preventDefault();
    map.select(node);
    const zoom = Math.sqrt(graph.size / NODES_IN_VIEW_WHEN_FOUND);
    camera.zoomBy(Math.max(zoom / camera.zoom, 1));
    map.scene.project();
    map.bringIntoView(node, true);
    map.point(node);
    map.stage.focus();
  }

  /** @param {string} text */
  miss(text) {
    this.notFound = text;
    if (text) this.map.announce(text);
    this.show();
  }

  show() {
    const { model, scene, stage, tools } = this.map;
    const { camera, course, graph } = scene;
    this.position.show(model.get("position"));
    this.fullScreen.ariaPressed = `${this.map.root.matches(":fullscreen")}`;
    this.finder.hidden = graph.size < 20;
    this.zoom.hidden = graph.small && camera.zoom === 1;
    this.whole.ariaDisabled = `${camera.zoom === 1}`;
    const notes = [
      stage.matches(":focus-visible") && scene.linking < 0 ? keyboardHelp(this.map) : tools.hint,
    ];
    if (!scene.tiePoints && model.get("position") === "ties") {
      const { error } = model.get("ties");
      notes[0] = error
        ? `The positions by ties could not be worked out: ${error}`
        : "Working out the positions by ties. Meanwhile, here they are by risk.";
    }
    if (course.thinned) {
      notes.unshift(`A long run: 1 step in ${course.steps[1]} is drawn, and the rest are blended.`);
    }
    setText(this.hint, this.notFound || notes.join(" ").trim());
    this.hint.title = this.hint.textContent ?? "";
  }
}
