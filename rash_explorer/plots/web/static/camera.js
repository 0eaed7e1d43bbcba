/** @file From the box of the layout, 1.6 by 1 with y up, to pixels. */
import { clamp } from "./numbers.js";

export const BOX = { width: 1.6, height: 1 };
const MOST_ZOOM = 200;

/**
 * How a layout lies in the view before any zoom.
 * @typedef {object} Fit
 * @property {number} left The pixel of x = 0.
 * @property {number} bottom The pixel of y = 0.
 * @property {number} across Pixels to a unit of x.
 * @property {number} up Pixels to a unit of y.
 * @property {number} unit The smaller of the two, by which nodes are sized.
 */

/**
 * @param {{ left: number, top: number, right: number, bottom: number }} area
 * @param {number} stretch How many times more one axis may be scaled than the other.
 * @returns {Fit}
 */
export function fitBox({ left, top, right, bottom }, stretch) {
  const room = [Math.max(right - left, 1) / BOX.width, Math.max(bottom - top, 1) / BOX.height];
  const unit = Math.min(...room);
  const [across, up] = room.map((scale) => Math.min(scale, stretch * unit));
  return {
    left: (left + right - across * BOX.width) / 2,
    bottom: (top + bottom + up * BOX.height) / 2,
    across,
    up,
    unit,
  };
}

/** Zoom and pan: a pixel p of the whole picture is shown at p × zoom + (x, y). */
export class Camera {
  zoom = 1;
  x = 0;
  y = 0;
  width = 0;
  height = 0;

  /** @type {(width: number, height: number) => void} */
  resize(width, height) {
    this.x *= width / (this.width || 1);
    this.y *= height / (this.height || 1);
    Object.assign(this, { width, height });
  }

  /**
   * Zoom about a point, which stays where it is.
   * @type {(factor: number, x?: number, y?: number) => void}
   */
  zoomBy(factor, x = this.width / 2, y = this.height / 2) {
    const change = clamp(this.zoom * factor, 1, MOST_ZOOM) / this.zoom;
    this.zoom = Math.max(this.zoom * change, 1);
    this.panBy((this.x - x) * (change - 1), (this.y - y) * (change - 1));
  }

  /**
   * Move the picture, but never out of the view.
   * @type {(dx: number, dy: number) => void}
   */
  panBy(dx, dy) {
    this.x = clamp(this.x + dx, this.width * (1 - this.zoom), 0);
    this.y = clamp(this.y + dy, this.height * (1 - this.zoom), 0);
  }

  reset() {
    Object.assign(this, { zoom: 1, x: 0, y: 0 });
  }
}
