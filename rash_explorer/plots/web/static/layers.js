/** @file Four canvases, one over the other. Each is painted again only when what it shows changes. */
/** @import { EdgeTag } from "./edge_tags.js" */
/** @import { Label } from "./labels.js" */
/** @import { Ripple } from "./marks.js" */
/** @import { Route } from "./routes.js" */
/** @import { Scene } from "./scene.js" */
import { drawAxes } from "./axes.js";
import { Dots } from "./dots.js";
import { drawEdgeTags, placeEdgeTags } from "./edge_tags.js";
import { element } from "./elements.js";
import { Haze } from "./haze.js";
import { MOST_NODES_TO_NAME, drawLabels, placeLabels } from "./labels.js";
import { RIPPLE_MILLISECONDS, drawGlow, drawMarks, drawReversals } from "./marks.js";
import { clamp } from "./numbers.js";
import { drawPressure, drawRoutes, edgeWidth, routesOf, strokeRoute } from "./routes.js";
import { shadesOf } from "./theme.js";

/**
 * What has changed since the last frame. Each kind implies those after it, except that "focus"
 * (the node that is selected or pointed at) and "time" do not imply each other.
 * @typedef {"layout" | "camera" | "labels" | "focus" | "time"} Change
 */

const MOST_LINES = 3200; // with more edges than this, they are a haze

export class Layers {
  canvases = {
    edges: element("canvas"),
    nodes: element("canvas", { class: "rx-map-nodes" }),
    lit: element("canvas"),
    marks: element("canvas"),
  };
  haze = new Haze();
  dots = new Dots();
  /** @type {Route[]} */
  routes = [];
  /** @type {Route[]} */
  litRoutes = [];
  /** @type {EdgeTag[]} */
  tags = [];
  /** @type {Label[]} */
  labels = [];
  /** @type {Ripple[]} */
  ripples = [];
  markedStep = -1;

  /** Whether there is more to paint even if nothing changes. */
  get busy() {
    return this.haze.work !== null || this.ripples.length > 0;
  }

  /**
   * Return a cleared canvas to draw on, in CSS pixels.
   * @type {(name: keyof Layers["canvases"], scene: Scene) => CanvasRenderingContext2D}
   */
  blank(name, { camera }) {
    const canvas = this.canvases[name];
    const ratio = Math.min(devicePixelRatio, 2);
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * ratio));
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, camera.width, camera.height);
    return Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  }

  /**
   * @param {Scene} scene
   * @param {Set<Change>} changes
   * @param {number} now
   */
  paint(scene, changes, now) {
    const { course, graph, theme } = scene;
    const moved = changes.has("layout") || changes.has("camera");
    const relabel = moved || changes.has("labels");
    const hazy = graph.sources.length > MOST_LINES;
    if (moved) {
      scene.project();
      const lines = !hazy && scene.towardsRisk < 1;
      this.routes = lines ? routesOf(scene, [...graph.sources.keys()]) : [];
      this.tags = placeEdgeTags(scene, this.routes);
      if (hazy) this.haze.restart(scene, !changes.has("layout"));
      else this.haze = new Haze();
    }
    if (relabel) {
      scene.shades = shadesOf(course.scales[scene.colouring], theme);
      scene.fills = scene.shades.map((shade) => `rgb(${shade})`);
    }
    if (relabel || changes.has("time")) {
      course.blendLevels(scene.colouring, scene.colourTime, scene.levels);
      this.dots.draw(this.blank("nodes", scene), scene);
    }
    const refocus = relabel || changes.has("focus");
    if (refocus) this.paintLit(scene);
    if (this.haze.advance() || refocus) this.paintEdges(scene);
    // The nodes that a lit node is tied to are named before any others.
    const rename =
      relabel || (refocus && !graph.small && scene.visible.length <= MOST_NODES_TO_NAME);
    // In a crowd no pressure is drawn, so marks need not follow time between two steps.
    const midStep = graph.part.crowd && scene.step === this.markedStep && scene.time > scene.step;
    if (refocus || (changes.has("time") && !midStep) || this.ripples.length) {
      this.paintMarks(scene, rename, now);
    }
  }

  /** @param {Scene} scene */
  paintEdges(scene) {
    const { graph, theme } = scene;
    const pen = this.blank("edges", scene);
    if (scene.towardsRisk) drawAxes(pen, scene);
    const dimmed = scene.pointed >= 0 && !graph.part.crowd && !scene.handles;
    const opacity = (1 - scene.towardsRisk) ** 3 * (dimmed ? 0.4 : 1);
    drawGlow(pen, scene);
    // On a toy, the edges that "Why did it change?" speaks of glow like the node they lead to.
    pen.save();
    pen.globalAlpha = 0.17 * opacity;
    pen.strokeStyle = theme.marks.selected;
    pen.lineWidth = 5 * edgeWidth(scene);
    for (const route of graph.toy ? this.routes : []) {
      const reached = [route.edge, route.back].map((edge) => graph.targets[edge]);
      if (reached.includes(scene.selected)) strokeRoute(pen, route);
    }
    pen.restore();
    this.haze.draw(pen, scene, opacity);
    const crowding = graph.toy ? 1 : clamp(9 / Math.sqrt(this.routes.length), 0.2, 0.8);
    drawRoutes(pen, scene, this.routes, opacity * Math.min(crowding * scene.camera.zoom ** 0.4, 1));
  }

  /** @param {Scene} scene */
  paintLit(scene) {
    const pen = this.blank("lit", scene);
    this.litRoutes = routesOf(scene, scene.graph.edgesOf(scene.lit));
    const count = this.litRoutes.length;
    this.canvases.lit.hidden = !count; // one layer less to blend in every frame
    const width = edgeWidth(scene) * (count <= 40 && !scene.graph.toy ? 1.5 : 1);
    clipped(pen, scene, () =>
      drawRoutes(pen, scene, this.litRoutes, clamp(9 / Math.sqrt(count), 0.14, 1), width),
    );
  }

  /** @type {(scene: Scene, relabel: boolean, now: number) => void} */
  paintMarks(scene, relabel, now) {
    const pen = this.blank("marks", scene);
    this.markedStep = scene.step;
    if (relabel) this.labels = placeLabels(pen, scene, this.routes, this.tags);
    this.ripples = this.ripples.filter(({ began }) => now - began < RIPPLE_MILLISECONDS);
    clipped(pen, scene, () => {
      drawPressure(pen, scene, this.routes.length ? this.routes : this.litRoutes);
      drawEdgeTags(pen, scene, this.tags);
      drawMarks(pen, scene);
      drawLabels(pen, scene, this.labels);
      drawReversals(pen, scene, this.ripples, now);
    });
  }
}

/**
 * Keep a drawing off the axes.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene, draw: () => void) => void}
 */
function clipped(pen, { plot }, draw) {
  pen.save();
  pen.beginPath();
  pen.rect(plot.left, plot.top, plot.right - plot.left, plot.bottom - plot.top);
  pen.clip();
  draw();
  pen.restore();
}
