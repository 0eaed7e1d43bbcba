/** The data that Python sends (see payload.py), and the model that holds it. */

export type Colouring = "awareness" | "harm" | "change";
export type Positioning = "ties" | "risk";
export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array | Float64Array;

export interface Packed {
  kind: "int8" | "uint8" | "int16" | "uint16" | "uint32" | "float32" | "float64";
  data: DataView;
}

export interface GraphPart {
  /** Stays the same while the nodes do, so that a node's index keeps its meaning. */
  number: number;
  /** A JSON list of strings. */
  labels: Packed;
  sources: Packed;
  targets: Packed;
  signs: Packed;
  /** Empty in a crowd. */
  strengths: Packed;
  /** Whether there are so many nodes that each is a plain dot. */
  crowd: boolean;
  /** Of a node at rest, in the units of the layout. */
  radius: number;
  /** How many times larger a node of the strongest colour is. */
  growth: number;
  colours: Record<string, string>;
}

/** Empty while the layout is being worked out. */
export interface TiesPart {
  points?: Packed;
  error?: string;
}

export interface Axis {
  title: string;
  edges: number[];
  labels: string[];
}

export interface RiskPart {
  points: Packed;
  radii: Packed;
  x: Axis;
  y: Axis;
}

export interface CoursePart {
  description: string;
  /** The step of each frame. A long run leaves some steps out. */
  steps: number[];
  /** Frame after frame, the signed square root of each state, scaled to fill the integer type. */
  states: Packed;
  /** The step at which each node first reverses, or 0. */
  reversals: Packed;
  seeds: number[];
  rumours: number[];
  picks: number[];
  /** The pressure on each edge per unit of its source's state. Empty if the model has none. */
  pushes: Packed;
}

export interface Scale {
  title: string;
  stops: string[];
  darkStops: string[];
  signed: boolean;
  top: number;
  exponent: number;
  ticks: string[];
  /** Exact counts in words, one for each frame. */
  tallies: string[];
}

export interface HarmPart {
  atRisk: Packed;
  weights: Packed;
  safety: Packed;
  susceptibility: Packed;
  power: number;
  scales: Record<"awareness" | "harm", Scale>;
}

export interface ChangePart {
  /** The states of the run that "change" compares with, of the nodes at risk only. */
  reference: Packed;
  scale: Scale;
}

export interface Traits {
  graph: GraphPart;
  ties: TiesPart;
  risk: RiskPart;
  course: CoursePart;
  harm: HarmPart;
  change: ChangePart;
  revision: number;
  color: Colouring;
  position: Positioning;
  step: number;
  playing: boolean;
  player: boolean;
  tools: string[];
  tool: string;
  hint: string;
  selected: number;
}

/** The part of anywidget's model that the map uses. The HTML page has a stand-in for it. */
export interface Model {
  get<K extends keyof Traits>(name: K): Traits[K];
  set<K extends keyof Traits>(name: K, value: Traits[K]): void;
  save_changes(): void;
  send(message: object): void;
  on(event: string, listener: () => void): void;
  off(event: string, listener: () => void): void;
}
