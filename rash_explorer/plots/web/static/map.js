/** @file The map: it follows a model, holds the controls, and paints a frame when one is due. */
/** @import { Model, TiesPart, Traits } from "./payload.js" */
/** @import { Change } from "./layers.js" */
import { Course } from "./course.js";
import { element, setText } from "./elements.js";
import { Graph } from "./graph.js";
import { followKeyboard } from "./keyboard.js";
import { Layers } from "./layers.js";
import { Legend, tallyAt } from "./legend.js";
import { showsRings } from "./marks.js";
import { clamp, unpack } from "./numbers.js";
import { Player } from "./player.js";
import { followPointer } from "./pointer.js";
import { Scene, unpackRisk } from "./scene.js";
import { readTheme } from "./theme.js";
import { Toolbar } from "./toolbar.js";
import { Tools } from "./tools.js";
import { Tooltip, describeNode } from "./tooltip.js";

const GLIDE_MILLISECONDS = 800;
const MILLISECONDS_BETWEEN_REQUESTS = 400;
const WATCHED = "revision color position step playing player tools tool hint selected".split(" ");
const LATE = ["risk", "change"];

export class MapView {
  layers = new Layers();
  tooltip = new Tooltip();
  /** @type {Set<Change>} */
  changes = new Set();
  /** Whether the model has changed since it was last read. */
  stale = true;
  revision = -1;
  /** @type {TiesPart | null} */
  ties = null;
  frameRequest = 0;
  lastFrame = 0;

  /**
   * @param {Model} model It must already hold a picture.
   * @param {HTMLElement} host
   */
  constructor(model, host) {
    this.model = model;
    // The attribute keeps JupyterLab's shortcuts, such as "0, 0" for a restart, away from our keys.
    this.root = element("div", { class: "rx-map", "data-lm-suppress-shortcuts": "true" });
    this.stage = element(
      "div",
      { class: "rx-map-stage", tabindex: "0", role: "application" },
      ...[...Object.values(this.layers.canvases), this.tooltip.element],
    );
    this.voice = element("div", { class: "rx-map-voice", role: "status" });
    this.scene = this.newScene();
    this.tools = new Tools(this);
    this.toolbar = new Toolbar(this);
    this.legend = new Legend(this);
    this.player = new Player(this);
    const side = element("div", { class: "rx-map-side" }, this.legend.keyList, this.toolbar.zoom);
    this.root.append(
      ...[this.toolbar.element, this.tools.editor],
      element("div", { class: "rx-map-middle" }, this.stage, side),
      ...[this.legend.element, this.player.element, this.voice],
    );
    host.append(Object.assign(this.root, { view: this }));
    followPointer(this);
    followKeyboard(this);
    this.close = this.listen();
  }

  /** Follow the model and the page, and return the function that stops doing so. */
  listen() {
    const { model } = this;
    const reread = () => this.reread();
    const restyle = () => this.invalidate("layout");
    // Parts that are out of sight arrive a moment after the rest, and need no frame of their own.
    const catchUp = () => {
      this.stale = true;
      if (this.scene.towardsRisk || this.scene.colouring === "change") this.reread();
    };
    for (const name of WATCHED) model.on(`change:${name}`, reread);
    for (const name of LATE) model.on(`change:${name}`, catchUp);
    // Painting at once, and not in the next frame, keeps a resized canvas from flickering.
    const sizes = new ResizeObserver(() => {
      this.changes.add("layout");
      this.paint(performance.now());
    });
    sizes.observe(this.stage);
    const themes = new MutationObserver(restyle);
    themes.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
    const media = ["color-scheme: dark", "reduced-motion"].map((q) => matchMedia(`(prefers-${q})`));
    for (const query of media) query.addEventListener("change", restyle);
    const asking = setInterval(() => {
      if (!this.ties?.points && !this.ties?.error) this.send("ties", []);
    }, MILLISECONDS_BETWEEN_REQUESTS);
    this.reread();
    return () => {
      for (const name of WATCHED) model.off(`change:${name}`, reread);
      for (const name of LATE) model.off(`change:${name}`, catchUp);
      for (const query of media) query.removeEventListener("change", restyle);
      sizes.disconnect();
      themes.disconnect();
      clearInterval(asking);
      cancelAnimationFrame(this.frameRequest);
      this.root.remove();
    };
  }

  newScene() {
    const { model } = this;
    const graph = new Graph(model.get("graph"));
    const course = this.newCourse();
    return new Scene(graph, course, model.get("risk"), readTheme(this.root, graph.part.colours));
  }

  newCourse() {
    const { model } = this;
    return new Course(model.get("course"), model.get("harm"), model.get("change"));
  }

  /** Take in whatever Python has sent. Return whether the nodes are new. */
  loadPicture() {
    const { model } = this;
    const before = this.scene;
    const fresh = this.revision < 0 || model.get("graph").number !== before.graph.part.number;
    this.revision = model.get("revision");
    if (fresh) {
      if (model.get("graph") !== before.graph.part) this.scene = this.newScene();
      this.layers.ripples = [];
      this.tools.name.value = this.toolbar.finder.value = "";
    }
    const { scene } = this;
    if (model.get("graph") !== scene.graph.part || model.get("ties") !== this.ties || fresh) {
      if (model.get("graph") !== scene.graph.part) scene.graph = new Graph(model.get("graph"));
      this.ties = model.get("ties");
      scene.tiePoints = this.ties.points ? unpack(this.ties.points) : null;
      scene.pointedEdge = -1;
      this.changes.add("layout");
    }
    if (model.get("risk") !== scene.risk.part) {
      scene.risk = unpackRisk(model.get("risk"));
      if (scene.towardsRisk) this.changes.add("layout");
    }
    const { roles, part } = scene.course;
    scene.course = this.newCourse();
    // A slider mostly changes colours alone. The labels and edges then stay as they are.
    const picked = part.picks.length || scene.course.part.picks.length;
    if (picked || `${[...roles]}` !== `${[...scene.course.roles]}`) this.changes.add("labels");
    const recast =
      scene.pointed >= 0 && roles.get(scene.pointed) !== scene.course.roles.get(scene.pointed);
    if (recast) this.announce(describeNode(scene, scene.pointed));
    for (const [name, colour] of Object.entries(scene.graph.part.colours)) {
      this.root.style.setProperty(`--rx-map-${name}`, colour);
    }
    this.stage.ariaLabel =
      `Network of ${scene.graph.size.toLocaleString("en")} nodes. ` +
      "Arrow keys go from node to node, and Enter clicks one.";
    return fresh;
  }

  /** Bring the scene up to date with the model. */
  read() {
    const { model } = this;
    const { course, risk } = this.scene;
    const late = model.get("risk") !== risk.part || model.get("change") !== course.change;
    const fresh = (late || model.get("revision") !== this.revision) && this.loadPicture();
    const { scene } = this;
    const selected = model.get("selected");
    if (selected !== scene.selected || fresh) {
      // The node that a network opens with is nobody's choice, so its ties stay unlit.
      scene.pinned = fresh || scene.graph.toy ? -1 : selected;
      scene.selected = selected;
      this.changes.add("labels");
    }
    if (scene.colouring !== model.get("color")) this.changes.add("labels");
    scene.colouring = model.get("color");
    if (fresh) {
      scene.towardsRisk = this.wantedRisk;
      this.player.known = -1;
    }
    this.player.follow(!fresh && model.get("player"));
    if (fresh) scene.time = this.player.time;
    this.stale = false;
  }

  /** Where the nodes are heading: 1 for by risk, which also stands in until there is a layout. */
  get wantedRisk() {
    return this.model.get("position") === "risk" || !this.scene.tiePoints ? 1 : 0;
  }

  /** @param {number} now */
  paint(now) {
    const elapsed = clamp(now - this.lastFrame, 0, 250);
    this.lastFrame = Math.max(now, this.lastFrame);
    const wasStale = this.stale;
    if (this.stale) this.read();
    const { changes, layers, player, scene, tools } = this;
    if (scene.handles !== tools.takesEdges) changes.add("layout");
    scene.handles = tools.takesEdges;
    if (changes.has("layout")) scene.theme = readTheme(this.root, scene.graph.part.colours);
    this.glide(elapsed);
    const step = scene.step;
    this.moveTime(player.advance(elapsed), now);

    const controls = wasStale || [...changes].some((change) => change !== "time");
    if (controls) for (const part of [tools, this.toolbar, this.legend]) part.show();
    if (controls || step !== scene.step) {
      player.show();
      this.legend.showTally(player.goal);
    }
    if (changes.has("layout")) scene.camera.resize(this.stage.clientWidth, this.stage.clientHeight);
    if (scene.camera.width && scene.camera.height) {
      layers.paint(scene, changes, now);
      if (controls || step !== scene.step) this.showPointed();
      changes.clear();
      if (layers.busy) this.requestFrame();
    }
    if (player.moving || scene.towardsRisk !== this.wantedRisk) this.requestFrame();
  }

  showPointed() {
    const { scene, stage } = this;
    const dragging = this.tools.action === "move";
    this.tooltip.show(scene, scene.linking < 0 && !dragging && !scene.handles ? scene.pointed : -1);
    const onSomething = scene.pointed >= 0 || scene.pointedEdge >= 0;
    const zoomed = scene.camera.zoom > 1;
    stage.style.cursor = onSomething ? (dragging ? "move" : "pointer") : zoomed ? "grab" : "";
    // Until there is something to drag, a finger on the map scrolls the page.
    stage.style.touchAction = zoomed || dragging ? "none" : "pan-y";
  }

  /**
   * Move the nodes on, if they are between the two kinds of position.
   * @param {number} elapsed
   */
  glide(elapsed) {
    const { scene, wantedRisk } = this;
    if (scene.towardsRisk === wantedRisk) return;
    const stride = scene.theme.still ? 1 : elapsed / GLIDE_MILLISECONDS;
    scene.towardsRisk = clamp(wantedRisk, scene.towardsRisk - stride, scene.towardsRisk + stride);
    scene.camera.zoomBy(scene.camera.zoom ** -Math.min(6 * stride, 1));
    if (scene.towardsRisk === wantedRisk) scene.camera.reset();
    this.changes.add("layout");
  }

  /** @type {(time: number, now: number) => void} */
  moveTime(time, now) {
    const { scene } = this;
    const { reversals, reversing } = scene.course;
    if (time === scene.time) return;
    const before = scene.step;
    scene.time = time;
    this.changes.add("time");
    if (scene.step === before || scene.theme.still) return;
    const nodes = reversing.filter((node) => reversals[node] === scene.step);
    if (scene.step < before) this.layers.ripples = [];
    else if (nodes.length && showsRings(scene)) this.layers.ripples.push({ nodes, began: now });
  }

  requestFrame() {
    this.frameRequest ||= requestAnimationFrame((now) => {
      this.frameRequest = 0;
      this.paint(now);
    });
  }

  /** @param {Change} change */
  invalidate(change) {
    this.changes.add(change);
    if (!this.frameRequest) this.lastFrame = performance.now();
    this.requestFrame();
  }

  reread() {
    this.stale = true;
    this.invalidate("time");
  }

  /**
   * Record a choice of the user's, and tell Python.
   * @param {Partial<Traits>} traits
   */
  choose(traits) {
    for (const [name, value] of Object.entries(traits)) {
      this.model.set(/** @type {keyof Traits} */ (name), value);
    }
    this.model.save_changes();
    this.reread();
  }

  /** @type {(action: string, nodes: number[], value?: unknown) => void} */
  send(action, nodes, value = null) {
    this.model.send({ action, nodes, value, network: this.scene.graph.part.number });
  }

  /** @param {number} node */
  select(node) {
    if (!this.scene.graph.toy) this.scene.pinned = node;
    this.send("inspect", [node]);
    this.invalidate("labels");
  }

  /** @type {(node: number, edge?: number) => void} */
  point(node, edge = -1) {
    const { scene } = this;
    if (scene.pointed === node && scene.pointedEdge === edge) return;
    Object.assign(scene, { pointed: node, pointedEdge: edge });
    this.invalidate("focus");
  }

  /** Put out the lit ties, and forget an edge that was begun. */
  letGo() {
    Object.assign(this.scene, { pinned: -1, linking: -1, pointed: -1, pointedEdge: -1 });
    this.invalidate("focus");
  }

  /**
   * Zoom about the node that the keyboard is at, or else the middle. 0 shows the whole network.
   * @param {number} factor
   */
  zoomBy(factor) {
    const { camera, pointed, x, y } = this.scene;
    if (factor) camera.zoomBy(factor, x[pointed], y[pointed]);
    else camera.reset();
    this.invalidate("camera");
  }

  /** @type {(node: number, centre?: boolean) => void} */
  bringIntoView(node, centre = false) {
    const { camera, visible, x, y } = this.scene;
    if (!centre && visible.includes(node)) return;
    camera.panBy(camera.width / 2 - x[node], camera.height / 2 - y[node]);
    this.scene.project(); // at once, or a second call before the next frame would pan again
    this.invalidate("camera");
  }

  /**
   * Say something to a screen reader.
   * @param {string} text
   */
  announce(text) {
    setText(this.voice, text);
  }

  announceTally() {
    this.scene.colouring = this.model.get("color");
    this.changes.add("labels");
    this.announce(`Step ${this.player.goal}: ${tallyAt(this.scene, this.player.goal)}`);
  }
}
