/** @file The axes of the positions by risk: bands of in-degree across, and bands of λ up. */
/** @import { Scene } from "./scene.js" */
import { clamp } from "./numbers.js";

const SQUEEZE = 1.25; // a label up to this many times wider than its room is narrowed to fit
const GAP = 0.5; // between two labels, in units of the text size

/** @type {(pen: CanvasRenderingContext2D, scene: Scene) => void} */
export function drawAxes(pen, scene) {
  const { camera, fits, plot, theme } = scene;
  const { x: across, y: up } = scene.risk.part;
  const { left, bottom } = fits.risk;
  const columns = across.edges
    .map((edge) => (left + edge * fits.risk.across) * camera.zoom + camera.x)
    .map((x) => clamp(x, plot.left, plot.right));
  const rows = up.edges
    .map((edge) => (bottom - edge * fits.risk.up) * camera.zoom + camera.y)
    .map((y) => clamp(y, plot.top, plot.bottom));
  const opacity = scene.towardsRisk ** 3;

  pen.save();
  pen.fillStyle = theme.muted;
  pen.globalAlpha = 0.06 * opacity;
  across.labels.forEach((_, i) => {
    up.labels.forEach((_, j) => {
      const [width, height] = [columns[i + 1] - columns[i] - 2, rows[j] - rows[j + 1] - 2];
      if (width > 0 && height > 0) pen.fillRect(columns[i] + 1, rows[j + 1] + 1, width, height);
    });
  });

  pen.globalAlpha = opacity;
  pen.font = `${0.85 * theme.em}px ${theme.family}`;
  const short = across.labels.map((label) => label.replace(/–.*/, "+").replace("000+", "k+"));
  let taken = -Infinity; // where the last label ended
  across.labels.forEach((label, i) => {
    const [middle, band] = [(columns[i] + columns[i + 1]) / 2, columns[i + 1] - columns[i]];
    const room = band - GAP * theme.em;
    const text = pen.measureText(label).width < SQUEEZE * room ? label : short[i];
    const natural = pen.measureText(text).width;
    const width = clamp(room, natural / SQUEEZE, natural);
    // A short label may reach beyond a narrow band, as long as it keeps clear of the one before.
    if (band < theme.em || middle - width / 2 < taken + (GAP * theme.em) / 2) return;
    pen.fillText(text, middle, plot.bottom + 0.75 * theme.em, width);
    taken = middle + width / 2;
  });
  pen.textAlign = "right";
  up.labels.forEach((label, j) => {
    if (rows[j] - rows[j + 1] < 0.85 * theme.em) return;
    pen.fillText(label, plot.left - 0.35 * theme.em, (rows[j] + rows[j + 1]) / 2);
  });

  pen.textAlign = "center";
  pen.fillStyle = theme.ink;
  pen.font = `${0.9 * theme.em}px ${theme.family}`;
  /** @type {(title: string, room: number) => string} */
  const shortened = (title, room) =>
    pen.measureText(title).width < room ? title : title.split(":")[0];
  const middle = (plot.left + plot.right) / 2;
  pen.fillText(
    shortened(across.title, plot.right - plot.left),
    middle,
    plot.bottom + 2.1 * theme.em,
  );
  pen.translate(0.65 * theme.em, plot.bottom / 2);
  pen.rotate(-Math.PI / 2);
  pen.fillText(shortened(up.title, plot.bottom), 0, 0);
  pen.restore();
}
