/** @file Edges as lines and arrows, and the pressure that travels along them. */
/** @import { Scene } from "./scene.js" */
import { TURN, between, clamp, eased } from "./numbers.js";

/** @typedef {[number, number]} Point */
/**
 * The line of one edge, or of two opposite edges that are alike.
 * @typedef {object} Route
 * @property {number} edge
 * @property {number} back The opposite edge that shares the line, or −1.
 * @property {Point[]} curve The four control points of a cubic Bézier curve.
 * @property {boolean} straight
 * @property {Point[][]} heads Triangles.
 */

const BEND = 0.42; // radians by which two opposite edges that differ turn away from each other

/** @type {(from: Point, angle: number, distance: number) => Point} */
const towards = ([x, y], angle, distance) => [
  x + distance * Math.cos(angle),
  y + distance * Math.sin(angle),
];

/**
 * Return the lines for some edges. A mutual tie is one line, unless its two edges must be told apart.
 * @param {Scene} scene
 * @param {number[]} edges
 */
export function routesOf(scene, edges) {
  const { sources, targets, signs, strengths, size, toy } = scene.graph;
  const byEnds = new Map(edges.map((edge) => [sources[edge] * size + targets[edge], edge]));
  /** @type {Route[]} */
  const routes = [];
  for (const edge of edges) {
    const back = byEnds.get(targets[edge] * size + sources[edge]) ?? -1;
    if (back === edge) {
      routes.push(loopRoute(scene, edge));
      continue;
    }
    const alike = signs[edge] === signs[back] && (!toy || strengths[edge] === strengths[back]);
    const shared = alike && !scene.handles;
    if (shared && back < edge) continue;
    routes.push(lineRoute(scene, edge, shared ? back : -1, back >= 0 && !shared));
  }
  return routes;
}

/** @type {(scene: Scene, edge: number, back: number, bent: boolean) => Route} */
function lineRoute(scene, edge, back, bent) {
  const ends = [scene.graph.sources[edge], scene.graph.targets[edge]];
  const [from, to] = ends.map((node) => /** @type {Point} */ ([scene.x[node], scene.y[node]]));
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const bend = bent ? Math.min(BEND, (4 * scene.reach(ends[0])) / length) : 0;
  const [out, home] = [angle - bend, angle + Math.PI + bend];
  // Between close nodes the arrow shrinks, so that it never points backwards.
  const [start, end] = ends.map((node) => Math.min(scene.reach(node), 0.36 * length));
  const room = length - start - end;
  // Outside a toy, a line with no head is a mutual tie.
  const head = back < 0 || scene.graph.toy ? Math.min(headLength(scene, ends[1]), room / 2) : 0;
  const tail = back < 0 ? 0 : head;
  const third = (room - head - tail) / 3;
  const curve = [
    towards(from, out, start + tail),
    towards(from, out, start + tail + third),
    towards(to, home, end + head + third),
    towards(to, home, end + head),
  ];
  const heads = head ? [arrowHead(towards(to, home, end), home, head)] : [];
  if (tail) heads.push(arrowHead(towards(from, out, start), out, tail));
  return { edge, back, curve, straight: !bent, heads };
}

/** @type {(scene: Scene, edge: number) => Route} */
function loopRoute(scene, edge) {
  const { sources, targets } = scene.graph;
  const node = sources[edge];
  const centre = /** @type {Point} */ ([scene.x[node], scene.y[node]]);
  // The loop points away from the node's other edges, and upwards if it has none.
  let [dx, dy] = [0, -0.01];
  for (const other of scene.graph.small ? scene.graph.edgesOf(node) : []) {
    const neighbour = sources[other] + targets[other] - node;
    const [x, y] = [scene.x[neighbour] - centre[0], scene.y[neighbour] - centre[1]];
    [dx, dy] = [dx - x / (Math.hypot(x, y) || 1), dy - y / (Math.hypot(x, y) || 1)];
  }
  const [angle, reach] = [Math.atan2(dy, dx), scene.reach(node)];
  const [out, home, head] = [angle - 0.55, angle + 0.55, 0.8 * headLength(scene, node)];
  const curve = [
    towards(centre, out, reach),
    towards(centre, out, 3 * reach),
    towards(centre, home, 3 * reach),
    towards(centre, home, reach + head),
  ];
  const heads = [arrowHead(towards(centre, home, reach), home, head)];
  return { edge, back: -1, curve, straight: false, heads };
}

/** @type {(scene: Scene, node: number) => number} */
const headLength = (scene, node) => clamp(0.7 * scene.radii[node], 4, 1.1 * scene.theme.em);

/** @type {(tip: Point, backwards: number, length: number) => Point[]} */
const arrowHead = (tip, backwards, length) => [
  tip,
  towards(tip, backwards - 0.36, 1.08 * length),
  towards(tip, backwards + 0.36, 1.08 * length),
];

/** @type {(route: Route, t: number) => Point} */
export function pointOn({ curve: [a, b, c, d] }, t) {
  const s = 1 - t;
  /** @param {number} i */
  const along = (i) => s * s * (s * a[i] + 3 * t * b[i]) + t * t * (3 * s * c[i] + t * d[i]);
  return [along(0), along(1)];
}

/** @type {(route: Route, count: number) => Point[]} */
export const pointsOn = (route, count) =>
  Array.from({ length: count + 1 }, (_, index) => pointOn(route, index / count));

/** @type {(pen: CanvasRenderingContext2D, route: Route) => void} */
export function strokeRoute(pen, { curve: [a, b, c, d], straight }) {
  pen.beginPath();
  pen.moveTo(...a);
  if (straight) pen.lineTo(...d);
  else pen.bezierCurveTo(...b, ...c, ...d);
  pen.stroke();
}

/** @param {Scene} scene */
export const edgeWidth = (scene) => clamp((scene.radii[0] ?? 0) / (scene.graph.toy ? 8 : 11), 1, 3);

/**
 * Draw friends as solid lines and foes as dashed ones.
 * @param {CanvasRenderingContext2D} pen
 * @param {Scene} scene
 * @param {Route[]} routes
 * @param {number} opacity
 */
export function drawRoutes(pen, scene, routes, opacity, width = edgeWidth(scene)) {
  const { supportive, hostile } = scene.theme.marks;
  pen.save();
  pen.globalAlpha = opacity;
  pen.lineWidth = width;
  for (const sign of [1, -1]) {
    pen.strokeStyle = pen.fillStyle = sign > 0 ? supportive : hostile;
    pen.setLineDash(sign > 0 ? [] : [3.2 * width, 2.2 * width]);
    for (const route of routes) {
      if (scene.graph.signs[route.edge] !== sign) continue;
      strokeRoute(pen, route);
      for (const head of route.heads) {
        pen.beginPath();
        for (const corner of head) pen.lineTo(...corner);
        pen.fill();
      }
    }
  }
  pen.restore();
}

/**
 * Between two steps, send a bead along each edge that carries pressure. It is blue if it pushes
 * its target up and orange if down, and its area grows with the pressure.
 * @param {CanvasRenderingContext2D} pen
 * @param {Scene} scene
 * @param {Route[]} routes
 */
export function drawPressure(pen, scene, routes) {
  const { course, graph, theme } = scene;
  const progress = (scene.time - scene.step) / 0.8;
  if (!course.pushes.length || progress <= 0 || progress >= 1) return;
  const frame = course.framesAround(scene.time).before;
  const largest = clamp(0.45 * scene.radii[0], 1.8, theme.em) * (graph.toy ? 1 : 0.7);
  const along = between(progress, eased(progress), 0.5);
  pen.save();
  pen.globalAlpha = Math.min(6 * progress, 6 * (1 - progress), 1);
  pen.strokeStyle = theme.paper;
  pen.lineWidth = 1.5;
  for (const route of routes) {
    for (const edge of route.back < 0 ? [route.edge] : [route.edge, route.back]) {
      const pressure = course.pushes[edge] * course.state(graph.sources[edge], frame);
      if (Math.abs(pressure) < (graph.toy ? 0.005 : 0.05)) continue;
      const size = largest * (0.3 + 0.7 * Math.sqrt(Math.min(Math.abs(pressure), 1)));
      pen.fillStyle = pressure > 0 ? theme.marks.positive : theme.marks.negative;
      pen.beginPath();
      pen.arc(...pointOn(route, edge === route.edge ? along : 1 - along), size, 0, TURN);
      if (graph.toy) pen.stroke();
      pen.fill();
    }
  }
  pen.restore();
}
