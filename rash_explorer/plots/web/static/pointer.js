/** @file The mouse and fingers: point, click, drag, pan and zoom. */
/** @import { MapView } from "./map.js" */
import { handleAt } from "./edge_tags.js";

const SLIP = 4; // pixels that a pointer may move while a press still counts as a click

/** @param {MapView} map */
export function followPointer(map) {
  const { stage } = map;
  /** @type {Map<number, number[]>} The place of each pointer that is down. */
  const down = new Map();
  let press = { at: [0, 0], node: -1, edge: -1, dragged: false };

  /** @param {MouseEvent} event */
  const placeOf = (event) => {
    const box = stage.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  /** @param {PointerEvent} event */
  const targetOf = (event) => {
    const [x, y] = placeOf(event);
    const edge = map.scene.handles ? handleAt(map.layers.tags, x, y) : -1;
    const slack = event.pointerType === "touch" ? 16 : 6;
    return { node: edge < 0 ? map.scene.nodeAt(x, y, slack) : -1, edge };
  };
  const carriesNode = () =>
    press.node >= 0 && map.tools.action === "move" && !map.scene.towardsRisk;

  stage.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    stage.setPointerCapture(event.pointerId);
    down.set(event.pointerId, placeOf(event));
    if (down.size === 1) press = { at: placeOf(event), ...targetOf(event), dragged: false };
    else press = { ...press, node: -1, dragged: true };
  });

  stage.addEventListener("pointermove", (event) => {
    const [x, y] = placeOf(event);
    const before = down.get(event.pointerId);
    if (!before) {
      const { node, edge } = targetOf(event);
      return map.point(node, edge);
    }
    press.dragged ||= Math.hypot(x - press.at[0], y - press.at[1]) > SLIP;
    if (!press.dragged) return;
    down.set(event.pointerId, [x, y]);
    map.point(-1);
    if (carriesNode()) return map.tools.move(press.node, x, y, false);
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const [now, then] = [[x, y], before].map(([u, v]) => Math.hypot(u - other[0], v - other[1]));
      map.scene.camera.zoomBy(now / (then || now || 1), other[0], other[1]);
    } else {
      map.scene.camera.panBy(x - before[0], y - before[1]);
    }
    map.invalidate("camera");
  });

  stage.addEventListener("pointerup", (event) => {
    if (!down.delete(event.pointerId)) return;
    const [x, y] = placeOf(event);
    if (press.dragged) return carriesNode() && map.tools.move(press.node, x, y, true);
    if (event.pointerType === "touch") map.point(press.node);
    if (press.edge >= 0) map.tools.useOnEdge(press.edge);
    else if (press.node >= 0) map.tools.useOnNode(press.node);
    else map.letGo();
  });
  stage.addEventListener("pointercancel", (event) => down.delete(event.pointerId));
  stage.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && map.point(-1));

  stage.addEventListener(
    "wheel",
    (event) => {
      // The wheel belongs to a page that scrolls, until the user has clicked the map.
      const ours = document.activeElement === stage || !scrollsAround(stage);
      if (!event.ctrlKey && !event.metaKey && (map.scene.graph.small || !ours)) return;
      event.preventDefault();
      const [x, y] = placeOf(event);
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 3 : 1);
      map.scene.camera.zoomBy(Math.exp(-pixels / 350), x, y);
      map.point(-1);
      map.invalidate("camera");
    },
    { passive: false },
  );
}

/** @param {HTMLElement} inner */
function scrollsAround(inner) {
  for (let outer = inner.parentElement; outer; outer = outer.parentElement) {
    const may = !outer.parentElement || /auto|scroll/.test(getComputedStyle(outer).overflowY);
    if (may && outer.scrollHeight > outer.clientHeight + 4) return true;
  }
  return false;
}
