/**
 * @file Thousands of edges, as a haze that is darker where more of them pass.
 *
 * A million edges take too long for one frame. So they are counted into pixels a few milliseconds
 * at a time, and meanwhile the last haze is stretched to fit the view.
 */
/** @import { Scene } from "./scene.js" */
import { between } from "./numbers.js";
import { channelsOf } from "./theme.js";

const MILLISECONDS_A_FRAME = 7;
const MILLISECONDS_AT_REST = 120;

export class Haze {
  canvas = document.createElement("canvas");
  /** @type {{ zoom: number, x: number, y: number } | null} */
  drawnFor = null;
  /** @type {Generator<void> | null} */
  work = null;
  notBefore = 0;

  /**
   * Begin again once the view has come to rest.
   * @param {Scene} scene
   * @param {boolean} keep Whether only the camera has moved, so that the last haze still fits.
   */
  restart(scene, keep) {
    if (!keep) this.drawnFor = null;
    this.work = scene.towardsRisk ? null : this.count(scene);
    this.notBefore = performance.now() + (keep ? MILLISECONDS_AT_REST : 0);
  }

  /** Work for part of a frame, and return whether that finished a new haze. */
  advance() {
    const began = performance.now();
    while (this.work && began >= this.notBefore) {
      if (this.work.next().done) {
        this.work = null;
        return true;
      }
      if (performance.now() - began > MILLISECONDS_A_FRAME) break;
    }
    return false;
  }

  /** @type {(pen: CanvasRenderingContext2D, scene: Scene, opacity: number) => void} */
  draw(pen, { camera }, opacity) {
    if (!this.drawnFor) return;
    const scale = camera.zoom / this.drawnFor.zoom;
    const [x, y] = [camera.x - this.drawnFor.x * scale, camera.y - this.drawnFor.y * scale];
    pen.globalAlpha = opacity;
    pen.drawImage(this.canvas, x, y, this.canvas.width * scale, this.canvas.height * scale);
    pen.globalAlpha = 1;
  }

  /**
   * Count the edges that have both ends in view: any other would only cross the picture.
   * @param {Scene} scene
   */
  *count({ camera, graph, theme, x, y }) {
    const { width, height } = camera;
    const { sources, targets, signs } = graph;
    const [friends, foes] = [0, 1].map(() => new Float32Array(width * height));
    /** @param {number} node */
    const inView = (node) =>
      x[node] >= 1 && x[node] < width - 2 && y[node] >= 1 && y[node] < height - 2;
    for (let edge = 0; edge < sources.length; edge++) {
      const [from, to] = [sources[edge], targets[edge]];
      if (inView(from) && inView(to)) {
        addLine(signs[edge] > 0 ? friends : foes, width, x[from], y[from], x[to], y[to]);
      }
      if (edge % 2000 === 1999) yield;
    }
    const image = new ImageData(width, height);
    shadeCounts(image.data, friends, foes, theme.marks);
    Object.assign(this.canvas, { width, height });
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
    this.drawnFor = { zoom: camera.zoom, x: camera.x, y: camera.y };
  }
}

/**
 * Add a smooth line: each step along it shares one count between the two nearest pixels.
 * @type {(counts: Float32Array, width: number, ...ends: number[]) => void}
 */
function addLine(counts, width, x0, y0, x1, y1) {
  const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
  const start = steep ? y0 : x0;
  const end = steep ? y1 : x1;
  const along = steep ? width : 1;
  const aside = steep ? 1 : width;
  const slope = (steep ? x1 - x0 : y1 - y0) / (end - start || 1);
  const first = Math.ceil(Math.min(start, end));
  const last = Math.max(start, end);
  let side = (steep ? x0 : y0) + slope * (first - start) - 0.5;
  for (let at = first; at <= last; at++, side += slope) {
    const whole = side | 0;
    const pixel = at * along + whole * aside;
    counts[pixel] += 1 - (side - whole);
    counts[pixel + aside] += side - whole;
  }
}

/**
 * @param {Uint8ClampedArray} pixels
 * @param {Float32Array} friends
 * @param {Float32Array} foes
 * @param {Record<string, string>} marks
 */
function shadeCounts(pixels, friends, foes, marks) {
  const [supportive, hostile] = [marks.supportive, marks.hostile].map(channelsOf);
  let [total, touched] = [0, 0];
  for (let pixel = 0; pixel < friends.length; pixel++) {
    total += friends[pixel] + foes[pixel];
    if (friends[pixel] + foes[pixel] > 0) touched++;
  }
  const typical = Math.max((2 * total) / (touched || 1), 2);
  for (let pixel = 0; pixel < friends.length; pixel++) {
    const count = friends[pixel] + foes[pixel];
    if (!count) continue;
    for (let channel = 0; channel < 3; channel++) {
      const share = foes[pixel] / count;
      pixels[4 * pixel + channel] = between(supportive[channel], hostile[channel], share);
    }
    pixels[4 * pixel + 3] = (95 * count) / (count + typical);
  }
}
