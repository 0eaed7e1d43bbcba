/** @file The facts about one node, in a box on the map and in words for a screen reader. */
/** @import { Scene } from "./scene.js" */
import { element } from "./elements.js";
import { clamp, written } from "./numbers.js";

/**
 * @param {Scene} scene
 * @param {number} node
 */
function factsOf({ colouring, course, graph, step }, node) {
  const frame = course.framesAround(step).before;
  const state = course.state(node, frame);
  const [about, rank] = [course.coarse ? "≈ " : "", course.atRisk.indexOf(node)];
  const pick = course.part.picks.indexOf(node) + 1;
  const role = pick ? `pick ${pick}` : course.roles.get(node)?.replace("rumour", "rumour source");
  const reversed = course.hasReversed(node, step) && `reversed at step ${course.reversals[node]}`;
  const rows = [
    ["awareness x", about + written(state)],
    ["safety level b", written(course.safety[node])],
    ["susceptibility λ", written(course.susceptibility[node])],
    ["harm", rank < 0 ? "none: w = 0" : about + written(course.harm(node, state))],
  ];
  if (colouring === "change" && rank >= 0) {
    rows.push(["compared with", about + written(course.referenceHarm(rank, frame))]);
  }
  const edges = `${graph.degrees[node].toLocaleString("en")} edge${graph.degrees[node] === 1 ? "" : "s"}`;
  return { label: graph.labels[node], notes: [role, reversed, edges].filter(Boolean), rows };
}

/** @type {(scene: Scene, node: number) => string} */
export function describeNode(scene, node) {
  const { label, notes, rows } = factsOf(scene, node);
  return [label, ...notes, ...rows.map((row) => row.join(" "))].join(", ");
}

/** @typedef {(scene: Scene, node: number, width: number, height: number) => number[]} Placing */

/**
 * Go to the outer side of the node if there is room, since most ties lead inwards.
 * @type {Placing}
 */
function besideNode(scene, node, width, height) {
  const { camera } = scene;
  const [x, y, gap] = [scene.x[node], scene.y[node], 1.3 * scene.reach(node) + scene.theme.em];
  const [left, right] = [x - gap - width, x + gap];
  const toLeft = right + width > camera.width || (x < camera.width / 2 && left >= 0);
  return [Math.max(toLeft ? left : right, 0), clamp(y - height / 2, 0, camera.height - height)];
}

/**
 * Among many nodes, ties lead every way. A corner hides the fewest of them.
 * @type {Placing}
 */
function inCorner(scene, node, width, height) {
  const margin = 2 * scene.theme.em;
  const covered = scene.x[node] < width + margin && scene.y[node] < height + margin;
  return [0, covered ? scene.camera.height - height : 0];
}

export class Tooltip {
  element = element("div", { class: "rx-map-tooltip", "aria-hidden": "true", hidden: "" });

  /** @type {(scene: Scene, node: number) => void} */
  show(scene, node) {
    const box = this.element;
    box.hidden = node < 0;
    if (box.hidden) return;
    const { label, notes, rows } = factsOf(scene, node);
    box.replaceChildren(
      element("strong", {}, label),
      element("small", {}, notes.join(" · ")),
      ...rows.flatMap(([name, value]) => [element("span", {}, name), element("b", {}, value)]),
    );
    const place = scene.graph.toy || scene.towardsRisk ? besideNode : inCorner;
    const [left, top] = place(scene, node, box.offsetWidth, box.offsetHeight);
    box.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
  }
}
