/** @file What is to be drawn, and where each node is on the screen. */
/** @import { Colouring, Numbers, RiskPart } from "./payload.js" */
/** @import { Course } from "./course.js" */
/** @import { Graph } from "./graph.js" */
/** @import { Theme } from "./theme.js" */
import { BOX, Camera, fitBox } from "./camera.js";
import { TOP_LEVEL } from "./course.js";
import { between, clamp, eased, unpack } from "./numbers.js";

export class Scene {
  camera = new Camera();
  /** @type {Colouring} */
  colouring = "awareness";
  /** In steps, with a fraction while colours glide. */
  time = 0;
  /** From 0, by ties, to 1, by risk. */
  towardsRisk = 0;
  selected = -1;
  /** The node under the pointer, or the one that the keyboard has reached. */
  pointed = -1;
  pointedEdge = -1;
  /** The node whose ties stay lit when nothing is pointed at. */
  pinned = -1;
  /** The first end of an edge that is being added. */
  linking = -1;
  /** Whether every edge needs a handle to click. */
  handles = false;
  /** @type {Numbers | null} */
  tiePoints = null;
  /** The nodes that are in view. */
  visible = new Uint32Array();
  /** @type {number[][]} */
  shades = [];
  /** @type {string[]} */
  fills = [];

  /**
   * @param {Graph} graph
   * @param {Course} course
   * @param {RiskPart} risk
   * @param {Theme} theme
   */
  constructor(graph, course, risk, theme) {
    this.graph = graph;
    this.course = course;
    this.risk = unpackRisk(risk);
    this.theme = theme;
    this.x = new Float32Array(graph.size);
    this.y = new Float32Array(graph.size);
    /** Of each node at rest, in pixels. */
    this.radii = new Float32Array(graph.size);
    this.levels = new Int8Array(graph.size);
    this.fits = this.fitLayouts();
  }

  get step() {
    return Math.floor(this.time);
  }

  /** The time that colours show. On a small network they wait for the pressure to arrive. */
  get colourTime() {
    return this.graph.small ? this.step + eased((this.time - this.step - 0.4) / 0.6) : this.time;
  }

  /** The node whose ties are lit. */
  get lit() {
    return this.pointed >= 0 ? this.pointed : this.pinned;
  }

  /** The part of the view that nodes may be drawn in: all of it, less the axes. */
  get plot() {
    const { width, height } = this.camera;
    const em = this.theme.em * eased(this.towardsRisk);
    return { left: 5.3 * em, top: 0, right: width, bottom: height - 2.9 * em };
  }

  fitLayouts() {
    const { width, height } = this.camera;
    const { em } = this.theme;
    // Room for the largest node with its rings, and on a small network for a label beyond it.
    const { radius, growth } = this.graph.part;
    const node = 1.3 * radius * growth * Math.min(width / BOX.width, height / BOX.height);
    const [side, end] = (this.graph.small ? [1.2, 1.1] : [0.6, 0.3]).map((n) => node + n * em);
    const stretch = width > height * BOX.width ? 1.3 : 1.8;
    return {
      ties: fitBox({ left: side, top: end, right: width - side, bottom: height - end }, stretch),
      risk: fitBox({ left: 5.3 * em, top: 2, right: width - 2, bottom: height - 2.9 * em }, 4),
    };
  }

  /** Work out each node's place and size on the screen. */
  project() {
    const { ties, risk } = (this.fits = this.fitLayouts());
    const { zoom, x: dx, y: dy } = this.camera;
    const { x, y, radii, plot } = this;
    const { points, radii: packed } = this.risk;
    const tied = this.tiePoints ?? points;
    const share = eased(this.towardsRisk);
    const loose = this.graph.part.radius * ties.unit;
    const largest = (0.75 * this.theme.em) / Math.sqrt(this.graph.part.growth);
    const shrink = this.graph.small ? 0.78 : 1; // leaves packed nodes room for their arcs
    const magnify = zoom ** 0.8;
    const visible = new Uint32Array(x.length);
    let count = 0;
    for (let node = 0; node < x.length; node++) {
      const [i, j] = [2 * node, 2 * node + 1];
      const across = risk.left + points[i] * risk.across;
      const up = risk.bottom - points[j] * risk.up;
      x[node] = between(ties.left + tied[i] * ties.across, across, share) * zoom + dx;
      y[node] = between(ties.bottom - tied[j] * ties.up, up, share) * zoom + dy;
      const radius = between(loose, packed[node] * risk.unit * shrink, share);
      radii[node] = Math.min(radius * magnify, Math.max(radius, largest));
      const inside = x[node] >= plot.left && x[node] <= plot.right;
      if (inside && y[node] >= plot.top && y[node] <= plot.bottom) visible[count++] = node;
    }
    this.visible = visible.subarray(0, count);
  }

  /**
   * Return the point of the layout by ties that lies at a pixel, or the nearest in its box.
   * @param {number} x
   * @param {number} y
   */
  layoutPoint(x, y) {
    const { camera, fits } = this;
    const across = ((x - camera.x) / camera.zoom - fits.ties.left) / fits.ties.across;
    const up = (fits.ties.bottom - (y - camera.y) / camera.zoom) / fits.ties.up;
    return [clamp(across, 0, BOX.width), clamp(up, 0, BOX.height)];
  }

  /**
   * Return a node's radius at a level, by default its present one. This is `dot_radii` in Python.
   * @type {(node: number, level?: number) => number}
   */
  radius(node, level = this.levels[node]) {
    const growth = 1 + ((this.graph.part.growth - 1) * Math.abs(level)) / TOP_LEVEL;
    // Seeds must show in a crowd. By risk they often lie side by side, and get less room.
    const marked = between(0.38, 0.28, this.towardsRisk) * this.theme.em;
    const least = this.course.roles.has(node) ? marked : 0;
    return Math.max(this.radii[node] * growth, least);
  }

  /**
   * Return the distance from a node's centre at which its edges end and its label may begin.
   * @param {number} node
   */
  reach(node) {
    return this.graph.small ? 1.42 * this.radii[node] : this.radius(node, TOP_LEVEL / 2) + 1;
  }

  /**
   * Return the node at a pixel or close to it, or −1.
   * @type {(x: number, y: number, slack?: number) => number}
   */
  nodeAt(x, y, slack = 6) {
    let [best, least] = [-1, slack];
    const near = slack + 4 * this.theme.em;
    for (const node of this.visible) {
      const [dx, dy] = [this.x[node] - x, this.y[node] - y];
      if (Math.abs(dx) > near || Math.abs(dy) > near) continue;
      const gap = Math.hypot(dx, dy) - this.radius(node);
      if (gap < least) [best, least] = [node, gap];
    }
    return best;
  }
}

/** @param {RiskPart} part */
export function unpackRisk(part) {
  return { part, points: unpack(part.points), radii: unpack(part.radii) };
}
