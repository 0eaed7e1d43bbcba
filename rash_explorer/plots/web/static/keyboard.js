/** @file All that the pointer does, by keyboard. */
/** @import { MapView } from "./map.js" */
/** @import { Scene } from "./scene.js" */
import { describeNode } from "./tooltip.js";

/** @type {Record<string, number[]>} */
const DIRECTIONS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** @param {MapView} map */
export function keyboardHelp({ tools }) {
  const shifted = tools.action === "move" ? "moves it" : "pans";
  const edges = tools.takesEdges ? " E goes through its edges." : "";
  return `Arrows go to a node, Enter clicks it.${edges} Shift+arrow ${shifted}, + − 0 zoom.`;
}

/** @param {MapView} map */
export function followKeyboard(map) {
  const { stage } = map;
  let cursor = -1;

  /** The node that the keyboard is at: where it last was, or else the selected one. */
  const current = () => {
    const { graph, pointed, selected } = map.scene;
    return [pointed, cursor, selected, 0].find((node) => node >= 0 && node < graph.size) ?? 0;
  };
  /** @param {number} node */
  const goTo = (node) => {
    cursor = node;
    map.point(node);
    map.bringIntoView(node);
    map.announce(describeNode(map.scene, node));
  };
  /** @type {(direction: number[], shifted: boolean) => void} */
  const arrow = ([dx, dy], shifted) => {
    const { scene, tools } = map;
    const [node, stride] = [current(), scene.theme.em];
    if (!shifted) return goTo(nearestTowards(scene, node, dx, dy));
    if (tools.action === "move" && !scene.towardsRisk) {
      tools.move(node, scene.x[node] + dx * stride, scene.y[node] + dy * stride, true);
    } else {
      scene.camera.panBy(-4 * dx * stride, -4 * dy * stride);
      map.invalidate("camera");
    }
  };
  const nextEdge = () => {
    const { graph, pointedEdge } = map.scene;
    const edges = map.tools.takesEdges ? graph.edgesOf(current()) : [];
    if (!edges.length) return;
    const edge = edges[(edges.indexOf(pointedEdge) + 1) % edges.length];
    map.point(-1, edge);
    map.announce(graph.describeEdge(edge));
  };
  const click = () => {
    if (map.scene.pointedEdge >= 0) map.tools.useOnEdge(map.scene.pointedEdge);
    else map.tools.useOnNode(current());
  };
  /** @param {number} stride */
  const inOrder = (stride) => {
    const { size } = map.scene.graph;
    goTo((current() + stride + size) % size);
  };
  /** @type {Record<string, () => void>} */
  const actions = {
    Enter: click,
    " ": click,
    e: nextEdge,
    E: nextEdge,
    PageDown: () => inOrder(1),
    PageUp: () => inOrder(-1),
    "+": () => map.zoomBy(2),
    "=": () => map.zoomBy(2),
    "-": () => map.zoomBy(0.5),
    0: () => map.zoomBy(0),
    Escape: () => map.letGo(),
  };

  stage.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in DIRECTIONS) arrow(DIRECTIONS[event.key], event.shiftKey);
    else if (event.key in actions) actions[event.key]();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  stage.addEventListener("focus", () => {
    if (stage.matches(":focus-visible")) goTo(current());
    map.invalidate("labels");
  });
  stage.addEventListener("blur", () => {
    map.point(-1);
    map.invalidate("labels");
  });
}

/**
 * Return the nearest node in a direction, with a preference for those straight ahead.
 * @type {(scene: Scene, from: number, dx: number, dy: number) => number}
 */
function nearestTowards({ x, y }, from, dx, dy) {
  let [best, least] = [from, Infinity];
  for (let node = 0; node < x.length; node++) {
    const ahead = (x[node] - x[from]) * dx + (y[node] - y[from]) * dy;
    const aside = Math.abs((x[node] - x[from]) * dy - (y[node] - y[from]) * dx);
    if (ahead > 0.01 && ahead + 2.5 * aside < least) [best, least] = [node, ahead + 2.5 * aside];
  }
  return best;
}
