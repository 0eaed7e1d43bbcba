/** @file Unpacking, bounding and writing numbers. */
/** @import { Numbers, Packed } from "./payload.js" */

const ARRAY_TYPES = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

export const TURN = 2 * Math.PI;

/**
 * Copy the bytes, because they may arrive at an offset that a typed array cannot start at.
 * @param {Packed} packed
 * @returns {Numbers}
 */
export function unpack({ kind, data }) {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  return new ARRAY_TYPES[kind](bytes.buffer);
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(from: number, to: number, share: number) => number} */
export const between = (from, to, share) => from + (to - from) * share;

/**
 * Go from 0 to 1 with a gentle start and end.
 * @param {number} share
 */
export function eased(share) {
  const t = clamp(share, 0, 1);
  return t * t * (3 - 2 * t);
}

/**
 * Write a number with two decimals and a real minus sign, or with two digits if it is faint.
 * @param {number} value
 */
export function written(value) {
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 0.01 && size < 1e6);
  return (value < 0 ? "−" : "") + (plain ? size.toFixed(2) : String(Number(size.toPrecision(2))));
}
