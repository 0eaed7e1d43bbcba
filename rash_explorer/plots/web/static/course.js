/**
 * @file The course of a run: each node's state, harm and colour at each step.
 *
 * A frame is a step whose states were sent. A level is a place on a colour scale, from −127 to
 * 127, where 0 is a node at rest.
 */
/** @import { ChangePart, Colouring, CoursePart, HarmPart } from "./payload.js" */
import { between, clamp, unpack } from "./numbers.js";

export const TOP_LEVEL = 127;

export class Course {
  /**
   * @param {CoursePart} part
   * @param {HarmPart} harm
   * @param {ChangePart} change
   */
  constructor(part, harm, change) {
    this.part = part;
    this.change = change;
    this.steps = part.steps;
    this.horizon = part.steps[part.steps.length - 1];
    this.thinned = this.steps.length > 1 && this.steps.length <= this.horizon;
    this.states = unpack(part.states);
    this.reference = unpack(change.reference);
    /** Whether states took one byte each, and are good to about two digits. */
    this.coarse = part.states.kind === "int8";
    this.perCode = 1 / (this.coarse ? 127 : 32767) ** 2;
    this.reversals = unpack(part.reversals);
    this.pushes = unpack(part.pushes);
    this.size = this.reversals.length;
    /** The nodes that ever reverse, earliest first. */
    this.reversing = [...this.reversals.keys()]
      .filter((node) => this.reversals[node])
      .sort((a, b) => this.reversals[a] - this.reversals[b]);
    /** @type {Map<number, "seed" | "rumour">} */
    this.roles = new Map();
    for (const node of part.seeds) this.roles.set(node, "seed");
    for (const node of part.rumours) this.roles.set(node, "rumour");

    this.scales = { ...harm.scales, change: change.scale };
    this.power = harm.power;
    this.atRisk = unpack(harm.atRisk);
    this.weights = unpack(harm.weights);
    this.safety = unpack(harm.safety);
    this.susceptibility = unpack(harm.susceptibility);
    /** @type {Map<string, Int8Array>} */
    this.known = new Map();
  }

  /**
   * Return the frames before and after a time, and how far the time is between them.
   * @param {number} time In steps.
   */
  framesAround(time) {
    const { steps } = this;
    const before = Math.max(
      steps.findLastIndex((step) => step <= time),
      0,
    );
    const after = Math.min(before + 1, steps.length - 1);
    const share = after > before ? (time - steps[before]) / (steps[after] - steps[before]) : 0;
    return { before, after, share: clamp(share, 0, 1) };
  }

  /** @type {(node: number, frame: number) => number} */
  state(node, frame) {
    const code = this.states[frame * this.size + node];
    return code * Math.abs(code) * this.perCode;
  }

  /** @type {(node: number, state: number) => number} */
  harm(node, state) {
    const shortfall = Math.max(this.safety[node] - state, 0);
    const raised = this.power === 1 ? shortfall : Math.min(shortfall ** this.power, 1e300);
    return this.weights[node] * raised;
  }

  /**
   * Return the harm that a node comes to in the run that "change" compares with.
   * @param {number} rank The node's place among those at risk.
   * @param {number} frame
   */
  referenceHarm(rank, frame) {
    const code = this.reference[frame * this.atRisk.length + rank];
    return this.harm(this.atRisk[rank], code * Math.abs(code) * this.perCode);
  }

  /**
   * Return the level of every node in a frame. This is `Scale.emphasis` in Python, with a sign.
   * @param {Colouring} colouring
   * @param {number} frame
   */
  levels(colouring, frame) {
    const key = `${colouring} ${frame}`;
    const known = this.known.get(key);
    if (known) return known;
    const levels = new Int8Array(this.size);
    const { top, exponent } = this.scales[colouring];
    const everyNode = colouring === "awareness";
    const change = colouring === "change";
    for (let rank = 0; rank < (everyNode ? this.size : this.atRisk.length); rank++) {
      const node = everyNode ? rank : this.atRisk[rank];
      let value = this.state(node, frame);
      if (!everyNode) value = this.harm(node, value);
      if (change) value -= this.referenceHarm(rank, frame);
      const share = Math.min(Math.abs(value) / top, 1);
      const level = (exponent === 0.5 ? Math.sqrt(share) : share ** exponent) * TOP_LEVEL + 0.5;
      levels[node] = value < 0 ? -level : level;
    }
    this.known.set(key, levels);
    return levels;
  }

  /**
   * Write the levels at any time into an array, blending the frames on either side.
   * @param {Colouring} colouring
   * @param {number} time
   * @param {Int8Array} into
   */
  blendLevels(colouring, time, into) {
    const { before, after, share } = this.framesAround(time);
    const from = this.levels(colouring, before);
    if (!share) return into.set(from);
    const to = this.levels(colouring, after);
    const weight = Math.round(256 * share);
    for (let node = 0; node < into.length; node++) {
      into[node] = from[node] + (((to[node] - from[node]) * weight + 128) >> 8);
    }
  }

  /** @type {(node: number, time: number) => number} */
  stateAt(node, time) {
    const { before, after, share } = this.framesAround(time);
    return between(this.state(node, before), this.state(node, after), share);
  }

  /** @type {(node: number, step: number) => boolean} */
  hasReversed(node, step) {
    return this.reversals[node] > 0 && this.reversals[node] <= step;
  }
}
