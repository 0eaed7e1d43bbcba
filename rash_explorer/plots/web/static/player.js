/** @file Time: Play, stepping, the scrubber, and the jump to the next reversal. */
/** @import { MapView } from "./map.js" */
import { button, element, iconButton, setFigures, setText } from "./elements.js";
import { clamp } from "./numbers.js";

const SPEEDS = { "⅓×": 1 / 3, "1×": 1, "3×": 3 };
const MILLISECONDS_FOR_ONE_STEP = 450; // when the user steps by hand
// Each report redraws the views beside the map, and a crowd has no time to spare in its frames.
const MILLISECONDS_BETWEEN_REPORTS = { usually: 90, inCrowd: 600 };

export class Player {
  /** In steps. It runs on while playing, and otherwise glides to `goal`. */
  time = 0;
  goal = 0;
  /** The step that Python last heard from this view or told it. */
  known = -1;
  reportedAt = 0;

  /** @param {MapView} map */
  constructor(map) {
    this.map = map;
    this.play = button("Play", () => this.toggle(), { class: "rx-map-play" });
    this.back = iconButton("Step back", "rx-map-back", () => this.stopAt(this.goal - 1));
    this.forward = iconButton("Step forward", "rx-map-forward", () => this.stopAt(this.goal + 1));
    this.jump = button("", () => this.toNextReversal(), { class: "rx-map-jump" });
    this.scrubber = element("input", { type: "range", min: "0", "aria-label": "Step" });
    this.scrubber.addEventListener("input", () => this.stopAt(this.scrubber.valueAsNumber, false));
    const speeds = Object.entries(SPEEDS).map(([text, speed]) => new Option(text, `${speed}`));
    this.speed = element("select", { "aria-label": "Speed", title: "Speed" }, ...speeds);
    this.speed.value = "1";
    this.clock = element("span", { class: "rx-map-clock" });
    this.element = element(
      "div",
      { class: "rx-map-player", role: "group", "aria-label": "Time" },
      ...[this.play, this.back, this.forward, this.jump, this.speed],
      element("div", { class: "rx-map-scrubber" }, element("div", {}, this.scrubber, this.clock)),
    );
  }

  get playing() {
    return this.map.model.get("playing");
  }

  get moving() {
    return this.playing || this.time !== this.goal;
  }

  toggle() {
    if (this.playing) return this.stopAt(this.goal);
    if (this.goal >= this.map.scene.course.horizon) this.time = this.goal = 0;
    this.report({ playing: true });
  }

  /**
   * @param {number} step
   * @param {boolean} glide Whether to show the last step on the way there.
   */
  stopAt(step, glide = true) {
    this.head(step, glide);
    this.report({ playing: false });
    this.map.announceTally();
  }

  /** @type {(step: number, glide: boolean) => void} */
  head(step, glide) {
    this.goal = clamp(step, 0, this.map.scene.course.horizon);
    this.time = glide ? clamp(this.time, this.goal - 1, this.goal + 1) : this.goal;
  }

  /**
   * Go to a step that Python has set.
   * @param {boolean} glide
   */
  follow(glide) {
    const step = this.map.model.get("step");
    if (step === this.known) return;
    this.known = step;
    // Another view of the same widget plays along, and is never more than a step away.
    const alongside = this.playing && glide && step > 0 && Math.abs(step - this.time) < 1.5;
    if (!alongside) this.head(step, glide && Math.abs(step - this.time) <= 1);
  }

  /** @param {{ playing?: boolean }} others */
  report(others = {}) {
    this.known = this.goal;
    this.reportedAt = performance.now();
    this.map.choose({ step: this.goal, ...others });
  }

  /** Go to the next step at which a node reverses, or round to the first, and select the node. */
  toNextReversal() {
    const { reversals, reversing } = this.map.scene.course;
    const node = reversing.find((one) => reversals[one] > this.goal) ?? reversing[0];
    this.time = reversals[node] - 1;
    this.stopAt(reversals[node]);
    this.map.select(node);
  }

  /**
   * Move time on, and return the time to draw.
   * @param {number} elapsed Milliseconds since the last frame.
   */
  advance(elapsed) {
    const { course, graph, theme } = this.map.scene;
    this.goal = Math.min(this.goal, course.horizon);
    if (this.playing) {
      // A run takes about ten seconds, but on a small network each step must be long enough to see.
      const shortest = graph.small && course.horizon <= 120 ? 400 : 0;
      const pace = clamp(10_000 / course.horizon, shortest, 650) / Number(this.speed.value);
      this.time = Math.min(this.time + elapsed / pace, course.horizon);
      this.goal = Math.floor(this.time);
      const pause = MILLISECONDS_BETWEEN_REPORTS[graph.part.crowd ? "inCrowd" : "usually"];
      const due = performance.now() - this.reportedAt > pause;
      if (this.time === course.horizon) this.stopAt(this.goal);
      else if (due && this.goal !== this.known) this.report();
    } else {
      // Python may have paused between two reports.
      if (this.goal !== this.known && this.map.model.get("player")) this.report();
      const stride = theme.still ? Infinity : elapsed / MILLISECONDS_FOR_ONE_STEP;
      this.time = Math.min(
        clamp(this.goal, this.time - stride, this.time + stride),
        course.horizon,
      );
    }
    return theme.still ? this.goal : this.time;
  }

  show() {
    const { horizon, reversals, reversing } = this.map.scene.course;
    this.element.hidden = !this.map.model.get("player");
    setText(this.play, this.playing ? "Pause" : "Play");
    this.play.classList.toggle("rx-map-pause", this.playing);
    this.play.disabled = this.scrubber.disabled = horizon === 0;
    // Not `disabled`, which would throw the keyboard's focus off a button at the end of the run.
    this.back.ariaDisabled = `${this.goal === 0}`;
    this.forward.ariaDisabled = `${this.goal === horizon}`;
    const later = reversals[reversing[reversing.length - 1]] > this.goal;
    this.jump.disabled = !reversing.length;
    setText(this.jump, `${this.jump.disabled ? "No" : later ? "Next" : "First"} reversal`);
    // Setting either, even to what it is, would have the browser lay the scrubber out again.
    if (this.scrubber.max !== `${horizon}`) this.scrubber.max = `${horizon}`;
    if (this.scrubber.valueAsNumber !== this.goal) this.scrubber.valueAsNumber = this.goal;
    this.clock.style.minWidth = `${7 + 2 * `${horizon}`.length}ch`;
    setFigures(this.clock, `step ${this.goal} of ${horizon}`);
  }
}
