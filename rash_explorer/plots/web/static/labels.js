/** @file The names of nodes and the numbers of picks, wherever there is room for them. */
/** @import { EdgeTag } from "./edge_tags.js" */
/** @import { Route } from "./routes.js" */
/** @import { Scene } from "./scene.js" */
import { holdsNumber } from "./marks.js";
import { TURN, clamp } from "./numbers.js";
import { pointsOn } from "./routes.js";

/** @typedef {{ node: number, text: string, x: number, y: number, pick: boolean }} Label */

const CELL = 3; // pixels
const COVERED = { edge: 1, faint: 0.05, dot: 1.5, node: 40, text: 400 }; // the cost of covering a cell of each
const MOST_LABELS = 160;
const AREA_FOR_A_LABEL = 36; // in squares of the text size; more labels would hide the colours
export const MOST_NODES_TO_NAME = 1000;
const LONGEST_LABEL = 16;
// Labels read best below or above a node, so those come first and win ties.
const BEARINGS = [2, 6, 0, 4, 1, 3, 7, 5].map((eighth) => (eighth * TURN) / 8);

/** A coarse grid over the view, which records what is already drawn where. */
class Occupancy {
  /** @param {Scene} scene */
  constructor({ camera, plot }) {
    this.plot = plot;
    this.columns = Math.ceil(camera.width / CELL) + 1;
    this.costs = new Float32Array(this.columns * (Math.ceil(camera.height / CELL) + 1));
  }

  /**
   * Return the cost of covering a box with this centre, and raise its cells to a new cost.
   * @type {(x: number, y: number, width: number, height: number, raise?: number) => number}
   */
  cover(x, y, width, height, raise = 0) {
    const { left, top, right, bottom } = this.plot;
    const [x0, x1] = [x - width / 2, x + width / 2].map((at) => clamp(at, left, right));
    const [y0, y1] = [y - height / 2, y + height / 2].map((at) => clamp(at, top, bottom));
    let cost = x1 - x0 < width - 1 || y1 - y0 < height - 1 ? 100 * COVERED.text : 0;
    for (let row = Math.floor(y0 / CELL); row <= y1 / CELL; row++) {
      for (let column = Math.floor(x0 / CELL); column <= x1 / CELL; column++) {
        const cell = row * this.columns + column;
        cost += this.costs[cell];
        this.costs[cell] = Math.max(this.costs[cell], raise);
      }
    }
    return cost;
  }
}

/** @param {Scene} scene */
function labelSize({ graph, radii, theme }) {
  return graph.small ? clamp(0.95 * radii[0], 0.9 * theme.em, 1.5 * theme.em) : 0.85 * theme.em;
}

/** @type {(scene: Scene, pick: boolean) => string} */
const labelFont = (scene, pick) =>
  `${pick ? 700 : 500} ${labelSize(scene)}px ${scene.theme.family}`;

/**
 * Number every pick, and name the selected node and all nodes of a small network. Then name as many
 * others as fit: those tied to the lit node first, and then the best connected.
 * @param {CanvasRenderingContext2D} pen
 * @param {Scene} scene
 * @param {Route[]} routes
 * @param {EdgeTag[]} tags
 */
export function placeLabels(pen, scene, routes, tags) {
  const { camera, course, graph, visible } = scene;
  const roomy = visible.length <= MOST_NODES_TO_NAME;
  const taken = occupancyOf(scene, roomy ? [...visible] : [], routes, tags);
  const size = labelSize(scene);
  /** @type {Label[]} */
  const labels = [];

  /** @type {(node: number, text: string, needed: boolean, pick?: boolean) => void} */
  const place = (node, text, needed, pick = false) => {
    const [width, height] = [pen.measureText(text).width + (pick ? 0.8 * size : 2), size];
    let best = { cost: Infinity, x: 0, y: 0 };
    // Picks often lie in one pile, so their numbers may stand further off, at the end of a line.
    for (const away of pick ? [2, 1.3 * size, 2.6 * size, 3.9 * size, 5.2 * size] : [1]) {
      for (const bearing of BEARINGS) {
        const [dx, dy] = [Math.cos(bearing), Math.sin(bearing)];
        const distance = scene.reach(node) + away + (graph.small ? 1 : CELL);
        const x = scene.x[node] + dx * distance + (Math.round(dx) * width) / 2;
        const y = scene.y[node] + dy * distance + (Math.round(dy) * height) / 2;
        const unclear = graph.small && !isClearlyOwn(scene, node, x, y, width, height);
        const cost = taken.cover(x, y, width, height) + away + (unclear ? COVERED.node - 5 : 0);
        if (cost < best.cost) best = { cost, x, y };
      }
    }
    if (!needed && best.cost >= COVERED.node) return;
    if (!needed && !graph.small && !isClearlyOwn(scene, node, best.x, best.y, width, height))
      return;
    taken.cover(best.x, best.y, width + 2, height + (pick ? 0.4 * size : 0), COVERED.text);
    labels.push({ node, text, x: best.x, y: best.y, pick });
  };

  pen.font = labelFont(scene, true);
  course.part.picks.slice(0, MOST_LABELS).forEach((node, index) => {
    if (visible.includes(node) && !holdsNumber(scene, node))
      place(node, `${index + 1}`, true, true);
  });
  pen.font = labelFont(scene, false);
  const lit = graph.small || !roomy ? [] : graph.edgesOf(scene.lit);
  const tied = new Set(lit.flatMap((edge) => [graph.sources[edge], graph.targets[edge]]));
  /** @param {number} node */
  const importance = (node) =>
    node === scene.selected
      ? Infinity
      : graph.degrees[node] + (course.roles.has(node) ? 2e9 : tied.has(node) ? 1e9 : 0);
  const named = roomy ? [...visible] : visible.includes(scene.selected) ? [scene.selected] : [];
  const share = (camera.width * camera.height) / (AREA_FOR_A_LABEL * scene.theme.em ** 2);
  // Where nearly all nodes can be named, it is better to name them all.
  const most = labels.length + Math.min(named.length <= 5 * share ? Infinity : share, MOST_LABELS);
  for (const node of named.sort((a, b) => importance(b) - importance(a))) {
    if (labels.length >= most) break;
    const letters = [...graph.labels[node]];
    if (letters.length > LONGEST_LABEL) letters.splice(LONGEST_LABEL - 1, Infinity, "…");
    place(node, letters.join(""), node === scene.selected || (graph.toy && !scene.towardsRisk));
  }
  return labels;
}

/**
 * Whether a label with this centre and size lies clearly nearer to its node than to any other.
 * @type {(scene: Scene, node: number, x: number, y: number, width: number, height: number) => boolean}
 */
function isClearlyOwn(scene, node, x, y, width, height) {
  /** @param {number} one */
  const gap = (one) =>
    Math.max(Math.abs(scene.x[one] - x) - width / 2, 0) ** 2 +
    Math.max(Math.abs(scene.y[one] - y) - height / 2, 0) ** 2;
  const least = gap(node) * (scene.graph.small ? 2 ** 2 : 1);
  return scene.visible.every((other) => other === node || gap(other) >= least);
}

/** @type {(scene: Scene, nodes: number[], routes: Route[], tags: EdgeTag[]) => Occupancy} */
function occupancyOf(scene, nodes, routes, tags) {
  const taken = new Occupancy(scene);
  for (const route of scene.graph.small && !scene.towardsRisk ? routes : []) {
    const cost = scene.graph.toy ? COVERED.edge : COVERED.faint;
    for (const point of pointsOn(route, 40)) taken.cover(...point, CELL, CELL, cost);
  }
  // The number of a pick had better not cover the nodes that it was picked for.
  for (const node of scene.course.part.picks.length ? scene.course.atRisk : []) {
    taken.cover(scene.x[node], scene.y[node], CELL, CELL, COVERED.dot);
  }
  for (const node of new Set([...nodes, ...scene.course.roles.keys()])) {
    const side = (scene.graph.small ? 1.4 : 1.7) * scene.reach(node);
    const cost = scene.course.roles.has(node) ? COVERED.text : COVERED.node;
    taken.cover(scene.x[node], scene.y[node], side, side, cost);
  }
  for (const { at, width, height } of tags) taken.cover(...at, width, height, COVERED.text);
  return taken;
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene, labels: Label[]) => void} */
export function drawLabels(pen, scene, labels) {
  const { theme } = scene;
  const size = labelSize(scene);
  const picks = labels.filter((label) => label.pick);
  pen.font = labelFont(scene, false);
  pen.strokeStyle = theme.paper;
  pen.lineWidth = 3;
  for (const { node, text, x, y, pick } of labels) {
    if (pick) continue;
    pen.fillStyle = scene.graph.small || node === scene.selected ? theme.ink : theme.muted;
    pen.strokeText(text, x, y + 0.5);
    pen.fillText(text, x, y + 0.5);
  }
  pen.strokeStyle = theme.ink;
  pen.lineWidth = 1;
  for (const { node, x, y } of picks) {
    const [dx, dy] = [x - scene.x[node], y - scene.y[node]];
    const share = scene.radius(node) / Math.hypot(dx, dy);
    pen.beginPath();
    pen.moveTo(scene.x[node] + share * dx, scene.y[node] + share * dy);
    pen.lineTo(x, y);
    pen.stroke();
  }
  pen.font = labelFont(scene, true);
  for (const { text, x, y } of picks) {
    const [width, height] = [pen.measureText(text).width + 0.75 * size, 1.3 * size];
    pen.fillStyle = theme.ink;
    pen.beginPath();
    pen.roundRect(x - width / 2, y - height / 2, width, height, height / 2);
    pen.fill();
    pen.fillStyle = theme.paper;
    pen.fillText(text, x, y + 0.5);
  }
}
