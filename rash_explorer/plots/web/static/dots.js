/** @file The nodes themselves. Those with the strongest colours are drawn last, so none is buried. */
/** @import { Scene } from "./scene.js" */
import { TOP_LEVEL } from "./course.js";
import { TURN } from "./numbers.js";

const MOST_DISCS = 7000; // beyond this many, a canvas cannot draw circles at full frame rate
const MOST_PIXELS = 1_200_000;
const LARGEST_STAMP = 5;

/**
 * Return a number from 1 to 255 for each level, which is higher for one that stands out more.
 * @param {number} level
 */
const rankOf = (level) => (level < 0 ? -2 * level : 2 * level + 1);

/**
 * Trace a node's outline: a square for a seed, a diamond for a rumour source, or else a circle.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene, node: number, radius: number) => void}
 */
export function traceNode(pen, scene, node, radius) {
  const [x, y, role] = [scene.x[node], scene.y[node], scene.course.roles.get(node)];
  pen.beginPath();
  if (role === "seed") {
    const half = 0.86 * radius;
    pen.roundRect(x - half, y - half, 2 * half, 2 * half, 0.22 * radius);
  } else if (role === "rumour") {
    const half = 1.15 * radius;
    pen.moveTo(x, y - half);
    pen.lineTo(x + half, y);
    pen.lineTo(x, y + half);
    pen.lineTo(x - half, y);
    pen.closePath();
  } else {
    pen.arc(x, y, radius, 0, TURN);
  }
}

export class Dots {
  canvas = document.createElement("canvas");
  image = new ImageData(1, 1);
  ranks = new Uint8Array(1);

  /** @type {(pen: CanvasRenderingContext2D, scene: Scene) => void} */
  draw(pen, scene) {
    if (scene.visible.length > MOST_DISCS) this.drawPixels(pen, scene);
    else drawDiscs(pen, scene);
  }

  /**
   * Let each pixel keep the highest rank that falls on it, which needs no sorting.
   * @type {(pen: CanvasRenderingContext2D, scene: Scene) => void}
   */
  drawPixels(pen, { camera, graph, levels, radii, shades, visible, x, y }) {
    const sharpest = Math.sqrt(MOST_PIXELS / (camera.width * camera.height));
    const ratio = Math.max(Math.min(devicePixelRatio, sharpest), 1);
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * ratio));
    if (this.image.width !== width || this.image.height !== height) {
      Object.assign(this.canvas, { width, height });
      this.image = new ImageData(width, height);
      this.ranks = new Uint8Array(width * height);
    }
    const ranks = this.ranks.fill(0);
    const stamps = stampsFor(width);
    const growth = (graph.part.growth - 1) / TOP_LEVEL;
    for (let index = 0; index < visible.length; index++) {
      const node = visible[index];
      const rank = rankOf(levels[node]);
      const column = (x[node] * ratio) | 0;
      const pixel = ((y[node] * ratio) | 0) * width + column;
      if (ranks[pixel] < rank) ranks[pixel] = rank;
      const halves = (2 * ratio * radii[node] * (1 + growth * (rank >> 1))) | 0;
      if (halves < 2 || column < LARGEST_STAMP || column >= width - LARGEST_STAMP) continue;
      const stamp = stamps[Math.min(halves, 2 * LARGEST_STAMP)];
      for (let at = 0; at < stamp.length; at++) {
        if (ranks[pixel + stamp[at]] < rank) ranks[pixel + stamp[at]] = rank;
      }
    }
    const bytes = new Uint8Array(4 * 256);
    shades.forEach((shade, index) => bytes.set([...shade, 255], 4 * rankOf(index - TOP_LEVEL)));
    const colours = new Uint32Array(bytes.buffer);
    const pixels = new Uint32Array(this.image.data.buffer);
    for (let pixel = 0; pixel < pixels.length; pixel++) pixels[pixel] = colours[ranks[pixel]];
    if (width === pen.canvas.width) return pen.putImageData(this.image, 0, 0);
    this.canvas.getContext("2d")?.putImageData(this.image, 0, 0);
    pen.drawImage(this.canvas, 0, 0, camera.width, camera.height);
  }
}

/**
 * Return for each radius, in half pixels, the offsets of the pixels that a disc covers.
 * @param {number} width Of the image.
 */
function stampsFor(width) {
  return Array.from({ length: 2 * LARGEST_STAMP + 1 }, (_, halves) => {
    const offsets = [];
    for (let dy = -LARGEST_STAMP; dy <= LARGEST_STAMP; dy++) {
      for (let dx = -LARGEST_STAMP; dx <= LARGEST_STAMP; dx++) {
        if ((dx || dy) && 4 * (dx * dx + dy * dy) <= halves * halves) offsets.push(dy * width + dx);
      }
    }
    return Int32Array.from(offsets);
  });
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene) => void} */
function drawDiscs(pen, scene) {
  /** @type {number[][]} */
  const byRank = [];
  for (const node of scene.visible) (byRank[rankOf(scene.levels[node])] ??= []).push(node);
  pen.strokeStyle = scene.theme.marks.outline;
  byRank.forEach((nodes) => {
    pen.fillStyle = scene.fills[scene.levels[nodes[0]] + TOP_LEVEL];
    for (const node of nodes) {
      const radius = Math.max(scene.radius(node), 0.8);
      traceNode(pen, scene, node, radius);
      pen.fill();
      if (scene.graph.part.crowd && scene.radii[node] < 4) continue;
      pen.lineWidth = Math.min(radius / 9, 1.3);
      pen.stroke();
    }
  });
}
