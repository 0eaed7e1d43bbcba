/** @file The map in a file of its own, where a plain object stands in for Python. */
/** @import { Model, Traits } from "./payload.js" */
import { MapView } from "./map.js";

/**
 * Turn each packed array in the data from gzip in base64 back into bytes.
 * @param {any} part
 */
async function inflate(part) {
  if (typeof part?.data === "string") {
    const bytes = Uint8Array.from(atob(part.data), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    part.data = new DataView(await new Response(stream).arrayBuffer());
  } else if (part && typeof part === "object") {
    await Promise.all(Object.values(part).map(inflate));
  }
}

/** @type {Traits} */
const traits = {
  ...{ revision: 1, playing: false, player: true, tools: [], selected: -1 },
  hint: "Point at a node for its numbers, and click it to keep its ties lit.",
  ...JSON.parse(document.getElementById("data")?.textContent ?? ""),
};
await inflate(traits);

/** @type {Model} */
const standIn = {
  get: (name) => traits[name],
  set: (name, value) => void (traits[name] = value),
  send: (/** @type {any} */ { nodes }) => standaloneView.choose({ selected: nodes[0] }),
  save_changes() {},
  on() {},
  off() {},
};
const mapHost = /** @type {HTMLElement} */ (document.getElementById("map"));
mapHost.replaceChildren();
const standaloneView = new MapView(standIn, mapHost);
