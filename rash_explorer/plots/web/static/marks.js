/** @file What is drawn round a node: its role, its distance from safety, a reversal, the selection. */
/** @import { Scene } from "./scene.js" */
import { TOP_LEVEL } from "./course.js";
import { traceNode } from "./dots.js";
import { TURN, clamp } from "./numbers.js";
import { isLight } from "./theme.js";

/** @typedef {{ nodes: number[], began: number }} Ripple The nodes that reversed at one step. */

export const RIPPLE_MILLISECONDS = 1300;
const FULL_CIRCLE_OF_SHORTFALL = 1.5; // a node at −1 whose safety level is 0.5
const MOST_RINGS = 400;
const MOST_RIPPLES = 40;

/** @type {(pen: CanvasRenderingContext2D, scene: Scene, node: number, radius: number) => void} */
function strokeRing(pen, scene, node, radius) {
  pen.beginPath();
  pen.arc(scene.x[node], scene.y[node], radius, 0, TURN);
  pen.stroke();
}

/**
 * Whether reversed nodes get a ring. Outside a small network, rings would hide harm, and so would
 * too many of them hide anything.
 * @param {Scene} scene
 */
export function showsRings({ colouring, course, graph }) {
  const count = course.reversing.length;
  return count > 0 && (graph.small || (colouring === "awareness" && count <= MOST_RINGS));
}

/** @type {(scene: Scene, node: number) => boolean} */
export const holdsNumber = (scene, node) => scene.radius(node, 0) >= 0.6 * scene.theme.em;

/**
 * Draw the glow behind the selected node of a small network.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene) => void}
 */
export function drawGlow(pen, scene) {
  const { selected, theme } = scene;
  if (selected < 0 || !scene.graph.small) return;
  pen.globalAlpha = theme.dark ? 0.36 : 0.2;
  pen.fillStyle = theme.marks.selected;
  pen.beginPath();
  pen.arc(scene.x[selected], scene.y[selected], 1.95 * scene.radii[selected], 0, TURN);
  pen.fill();
  pen.globalAlpha = 1;
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene) => void} */
export function drawMarks(pen, scene) {
  const { course, graph, theme } = scene;
  if (graph.small) drawShortfalls(pen, scene);
  pen.strokeStyle = theme.marks.reversed;
  for (const node of showsRings(scene) ? course.reversing : []) {
    if (!course.hasReversed(node, scene.step)) break;
    const radius = scene.radius(node);
    pen.lineWidth = clamp(radius / 5, 0.9, 6);
    strokeRing(pen, scene, node, graph.small ? 0.98 * radius : radius + 0.5);
  }
  if (!graph.small) drawRoles(pen, scene);
  drawPickNumbers(pen, scene);
  for (const node of new Set([graph.small ? -1 : scene.selected, scene.pointed, scene.linking])) {
    if (node < 0) continue;
    const radius = graph.small ? 1.62 * scene.radii[node] : scene.radius(node) + 0.3 * theme.em;
    pen.strokeStyle = theme.paper;
    pen.lineWidth = graph.small ? 2 : 4.5;
    strokeRing(pen, scene, node, radius);
    pen.strokeStyle = node === scene.pointed ? theme.ink : theme.marks.selected;
    pen.lineWidth = node === scene.pointed ? 1.5 : 2.2;
    strokeRing(pen, scene, node, radius);
  }
}

/**
 * Draw an arc round each node, as long as the node is short of its safety level. Where that costs
 * nothing, because the node has no weight, the arc is thin and grey.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene) => void}
 */
function drawShortfalls(pen, scene) {
  const { course, theme } = scene;
  for (const node of scene.visible) {
    const shortfall = course.safety[node] - course.stateAt(node, scene.colourTime);
    if (shortfall <= 1e-4) continue;
    const [radius, counts] = [scene.radii[node], course.weights[node] > 0];
    const end = TURN * (Math.min(shortfall / FULL_CIRCLE_OF_SHORTFALL, 1) - 0.25);
    pen.strokeStyle = counts ? theme.marks.shortfall : theme.marks.outline;
    pen.lineWidth = radius * (counts ? 0.22 : 0.07);
    pen.beginPath();
    pen.arc(scene.x[node], scene.y[node], 1.27 * radius, -TURN / 4, end);
    pen.stroke();
  }
}

/**
 * Draw seeds and rumour sources again, on top and outlined, so that they show among thousands.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene) => void}
 */
function drawRoles(pen, scene) {
  const { course, theme } = scene;
  pen.strokeStyle = theme.paper;
  pen.lineWidth = 0.38 * theme.em;
  for (const node of course.roles.keys()) {
    traceNode(pen, scene, node, scene.radius(node));
    pen.stroke();
  }
  pen.strokeStyle = theme.ink;
  pen.lineWidth = 0.13 * theme.em;
  for (const node of course.roles.keys()) {
    traceNode(pen, scene, node, scene.radius(node));
    pen.fillStyle = scene.fills[scene.levels[node] + TOP_LEVEL];
    pen.fill();
    pen.stroke();
  }
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene) => void} */
function drawPickNumbers(pen, scene) {
  scene.course.part.picks.forEach((node, index) => {
    if (!holdsNumber(scene, node)) return;
    pen.font = `700 ${1.15 * scene.radius(node, 0)}px ${scene.theme.family}`;
    pen.fillStyle = isLight(scene.shades[scene.levels[node] + TOP_LEVEL]) ? "#000" : "#fff";
    pen.fillText(`${index + 1}`, scene.x[node], scene.y[node] + 1);
  });
}

/**
 * Make a reversal an event: rings spread from the node, and on a small network a flag names it.
 * @param {CanvasRenderingContext2D} pen
 * @param {Scene} scene
 * @param {Ripple[]} ripples
 * @param {number} now
 */
export function drawReversals(pen, scene, ripples, now) {
  const { course, graph, theme } = scene;
  pen.strokeStyle = theme.marks.reversed;
  for (const { nodes, began } of showsRings(scene) ? ripples : []) {
    for (const delay of graph.small ? [0, 0.16, 0.32] : [0]) {
      const age = ((now - began) / RIPPLE_MILLISECONDS - delay) / 0.68;
      if (age <= 0 || age >= 1) continue;
      pen.globalAlpha = 1 - age;
      for (const node of nodes.slice(0, MOST_RIPPLES)) {
        const radius = Math.max(scene.radii[node], 4);
        pen.lineWidth = 0.4 * radius * (1 - age) + 0.5;
        strokeRing(pen, scene, node, radius * (1.2 + 3.6 * Math.sqrt(age)));
      }
    }
  }
  pen.globalAlpha = 1;
  if (!graph.small) return;
  const flagged = course.reversing.filter(
    (node) =>
      course.reversals[node] === scene.step || ripples.some(({ nodes }) => nodes.includes(node)),
  );
  for (const node of flagged.length <= 4 ? flagged : []) drawFlag(pen, scene, node);
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene, node: number) => void} */
function drawFlag(pen, scene, node) {
  const { camera, theme } = scene;
  const size = Math.max(theme.em, 0.9 * scene.radii[node]);
  pen.font = `700 ${size}px ${theme.family}`;
  const [width, height] = [pen.measureText("reverses!").width + size, 1.6 * size];
  const distance = scene.reach(node) + 0.4 * size + height / 2;
  const side = scene.y[node] - distance > height / 2 ? -1 : 1;
  const [x, y] = [scene.x[node], scene.y[node] + side * distance];
  const middle = clamp(x, width / 2, camera.width - width / 2);
  pen.fillStyle = "#93349f"; // darker than the ring, so that white text reads on it
  pen.beginPath();
  pen.roundRect(middle - width / 2, y - height / 2, width, height, 0.4 * size);
  pen.fill();
  pen.beginPath();
  pen.lineTo(x - 0.45 * size, y - side * (height / 2 - 1));
  pen.lineTo(x + 0.45 * size, y - side * (height / 2 - 1));
  pen.lineTo(x, y - side * (height / 2 + 0.45 * size));
  pen.fill();
  pen.fillStyle = "#fff";
  pen.fillText("reverses!", middle, y + 0.5);
}
