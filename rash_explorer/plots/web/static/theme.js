/** @file The colours and the text size that the page around the map asks for. */
/** @import { Scale } from "./payload.js" */
import { TOP_LEVEL } from "./course.js";
import { between } from "./numbers.js";

/** @typedef {ReturnType<typeof readTheme>} Theme */

/**
 * @param {HTMLElement} root
 * @param {Record<string, string>} marks The colours of edges and marks, which suit any page.
 */
export function readTheme(root, marks) {
  const style = getComputedStyle(root);
  const ink = (style.color.match(/[\d.]+/g) ?? []).map(Number);
  return {
    marks,
    dark: isLight(ink),
    ink: style.color,
    muted: style.getPropertyValue("--rx-map-muted"),
    paper: style.getPropertyValue("--rx-map-paper"),
    family: style.fontFamily,
    /** The size of text, in pixels. */
    em: parseFloat(style.fontSize) || 13,
    /** Whether the user has asked for less motion. */
    still: matchMedia("(prefers-reduced-motion: reduce)").matches,
  };
}

/** @param {number[]} channels */
export function isLight([red, green, blue]) {
  return 0.299 * red + 0.587 * green + 0.114 * blue > 150;
}

/** @param {string} hex */
export function channelsOf(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** @type {(scale: Scale, theme: Theme) => string[]} */
export const stopsOf = (scale, theme) => (theme.dark ? scale.darkStops : scale.stops);

/**
 * Return the red, green and blue of every level, from the lowest to the highest.
 * @param {Scale} scale
 * @param {Theme} theme
 */
export function shadesOf(scale, theme) {
  const stops = stopsOf(scale, theme).map(channelsOf);
  return Array.from({ length: 2 * TOP_LEVEL + 1 }, (_, index) => {
    const level = index / TOP_LEVEL - 1;
    const place = (scale.signed ? (1 + level) / 2 : Math.max(level, 0)) * (stops.length - 1);
    const low = Math.min(Math.floor(place), stops.length - 2);
    return stops[low].map((from, c) => Math.round(between(from, stops[low + 1][c], place - low)));
  });
}
