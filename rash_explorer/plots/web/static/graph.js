/** @file The nodes and edges. A node is its index, and so is an edge. */
/** @import { GraphPart } from "./payload.js" */
import { unpack } from "./numbers.js";

const MOST_TOY_NODES = 40;
const MOST_TOY_EDGES = 60;

export class Graph {
  /** @param {GraphPart} part */
  constructor(part) {
    this.part = part;
    /** @type {string[]} */
    this.labels = JSON.parse(new TextDecoder().decode(unpack(part.labels)));
    this.sources = unpack(part.sources);
    this.targets = unpack(part.targets);
    this.signs = unpack(part.signs);
    this.strengths = unpack(part.strengths);
    this.size = this.labels.length;
    this.hasFoes = this.signs.includes(-1);
    /** Whether there is room to name every node, and to show its distance from safety. */
    this.small = this.size <= MOST_TOY_NODES;
    /** Whether there is also room to draw every edge as an arrow of its own. */
    this.toy = this.small && this.sources.length <= MOST_TOY_EDGES;
    this.degrees = new Uint32Array(this.size);
    for (let edge = 0; edge < this.sources.length; edge++) {
      this.degrees[this.sources[edge]]++;
      this.degrees[this.targets[edge]]++;
    }
  }

  /**
   * Return the edges that leave or reach a node.
   * @param {number} node
   */
  edgesOf(node) {
    const { sources, targets } = this;
    const found = [];
    for (let edge = 0; node >= 0 && edge < sources.length; edge++) {
      if (sources[edge] === node || targets[edge] === node) found.push(edge);
    }
    return found;
  }

  /** @param {number} edge */
  describeEdge(edge) {
    const [source, target] = [this.sources, this.targets].map((ends) => this.labels[ends[edge]]);
    return `${source} → ${target}, ${this.signs[edge] > 0 ? "friend" : "foe"}`;
  }

  /**
   * Return the node whose label fits the text best, or −1.
   * @param {string} text
   */
  find(text) {
    const wanted = text.trim().toLowerCase();
    /** @type {((label: string) => boolean)[]} */
    const tests = [(label) => label === text, (label) => label.toLowerCase() === wanted];
    // Part of a name is a fair guess, but part of a number is another number.
    if (/\D/.test(wanted)) {
      tests.push((label) => label.toLowerCase().startsWith(wanted));
      tests.push((label) => label.toLowerCase().includes(wanted));
    }
    return tests.reduce((found, test) => (found < 0 ? this.labels.findIndex(test) : found), -1);
  }
}
