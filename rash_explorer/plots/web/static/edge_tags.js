/** @file What sits on an edge: its strength, or a handle to click while editing. */
/** @import { Point, Route } from "./routes.js" */
/** @import { Scene } from "./scene.js" */
import { TURN } from "./numbers.js";
import { pointOn, pointsOn } from "./routes.js";

/** @typedef {{ edge: number, text: string, at: Point, width: number, height: number }} EdgeTag */

const PLACES_ALONG = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
const ENOUGH_ROOM = 4; // pixels between a tag and anything else
const LEAST_RADIUS_FOR_STRENGTHS = 7.5;

/** @param {Scene} scene */
const tagSize = (scene) => Math.max(0.8 * scene.theme.em, 0.66 * scene.radii[0]);

/**
 * Put each tag near the middle of its edge, at a place that no other edge or tag passes through.
 * @param {Scene} scene
 * @param {Route[]} routes
 * @returns {EdgeTag[]}
 */
export function placeEdgeTags(scene, routes) {
  const { graph, handles } = scene;
  const weighed = graph.toy && !scene.towardsRisk && scene.radii[0] >= LEAST_RADIUS_FOR_STRENGTHS;
  if (!handles && !weighed) return [];
  const size = tagSize(scene);
  const lines = graph.toy ? routes.map((route) => pointsOn(route, 40)) : [];
  /** @type {EdgeTag[]} */
  const tags = [];
  routes.forEach((route, index) => {
    const strength = graph.strengths[route.edge];
    if (!handles && strength === 1) return;
    const text = handles ? "" : String(Number(strength.toPrecision(2)));
    const [width, height] = handles ? [size, size] : [size * (0.55 * text.length + 0.4), size];
    const others = lines.filter((_, other) => other !== index).flat();
    let [at, most] = [pointOn(route, 0.5), -Infinity];
    for (const place of graph.toy ? PLACES_ALONG : []) {
      const [x, y] = pointOn(route, place);
      /** @type {(point: Point, w?: number, h?: number) => number} */
      const gap = ([u, v], w = 0, h = 0) =>
        Math.max(Math.abs(u - x) - (width + w) / 2, Math.abs(v - y) - (height + h) / 2);
      const gaps = [...others.map((p) => gap(p)), ...tags.map((t) => gap(t.at, t.width, t.height))];
      const margins = [x - width / 2, scene.camera.width - x - width / 2, y - height / 2];
      const room = Math.min(...gaps, ...margins, scene.camera.height - y - height / 2);
      if (room > most) [at, most] = [[x, y], room];
      if (most >= ENOUGH_ROOM) break;
    }
    tags.push({ edge: route.edge, text, at, width, height });
  });
  return tags;
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene, tags: EdgeTag[]) => void} */
export function drawEdgeTags(pen, scene, tags) {
  const { theme } = scene;
  pen.font = `${tagSize(scene)}px ${theme.family}`;
  for (const { edge, text, at, width, height } of tags) {
    const pointed = edge === scene.pointedEdge;
    pen.fillStyle = pointed ? theme.marks.selected : theme.paper;
    pen.beginPath();
    if (text) pen.roundRect(at[0] - width / 2, at[1] - height / 2, width, height, height / 3);
    else pen.arc(...at, (pointed ? 0.75 : 0.5) * width, 0, TURN);
    pen.fill();
    if (text) {
      pen.fillStyle = theme.muted;
      pen.fillText(text, at[0], at[1] + 0.5);
    } else {
      pen.strokeStyle = theme.ink;
      pen.lineWidth = 1.2;
      pen.stroke();
    }
  }
}

/**
 * Return the edge whose handle is at a pixel, or −1.
 * @type {(tags: EdgeTag[], x: number, y: number) => number}
 */
export function handleAt(tags, x, y) {
  let [best, least] = [-1, Infinity];
  for (const { edge, at, width } of tags) {
    const distance = Math.hypot(at[0] - x, at[1] - y);
    if (distance < Math.min(least, width)) [best, least] = [edge, distance];
  }
  return best;
}
