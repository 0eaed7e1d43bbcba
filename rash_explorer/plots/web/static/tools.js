/** @file What a click or Enter does: inspect, seed, start a rumour, or edit the network. */
/** @import { MapView } from "./map.js" */
import { Choice, button, element } from "./elements.js";

/** @type {Record<string, [string, string]>} */
const TOOLS = {
  inspect: ["Inspect", "Click a node to see why it changes."],
  seed: ["Seed", "Click a node to start it at +1, or to undo that."],
  rumour: ["Rumour", "Click a node to start it at −1, or to undo that."],
  edit: ["Edit", "Change the network."],
};
/** @type {Record<string, [string, string]>} */
const EDITS = {
  move: ["Move", "Drag a node."],
  friend: ["+ Friend", "Click the node that influences, then its friend."],
  foe: ["+ Foe", "Click the node that influences, then its foe."],
  flip: ["Flip", "Click the dot on an edge to flip its sign."],
  remove: ["Remove", "Click a node, or the dot on an edge."],
};

export class Tools {
  edit = "move";

  /** @param {MapView} map */
  constructor(map) {
    this.map = map;
    this.tools = new Choice("Tool", TOOLS, (tool) => {
      map.scene.linking = -1;
      // Positions by risk are not the user's to move, and show no edges to edit.
      map.choose(tool === "edit" ? { tool, position: "ties" } : { tool });
    });
    this.edits = new Choice("Edit", EDITS, (edit) => {
      map.scene.linking = -1;
      this.edit = edit;
      map.choose({ position: "ties" });
    });
    this.strength = element("input", { type: "number", value: "1", min: "0", step: "any" });
    this.strengthField = element("label", { class: "rx-map-field" }, "strength", this.strength);
    this.name = element("input", { placeholder: "New node", "aria-label": "Name of a new node" });
    const add = () => map.send("add", [], this.name.value);
    this.name.addEventListener("keydown", (event) => event.key === "Enter" && add());
    this.editor = element(
      "div",
      { class: "rx-map-row rx-map-editor" },
      ...[this.edits.element, this.strengthField],
      element("div", { class: "rx-map-field" }, this.name, button("Add", add)),
    );
  }

  /** The tool in hand, or under Edit the kind of edit. */
  get action() {
    const { model } = this.map;
    const tool = model.get("tools").includes(model.get("tool")) ? model.get("tool") : "inspect";
    return tool === "edit" ? this.edit : tool;
  }

  get takesEdges() {
    return this.action === "flip" || this.action === "remove";
  }

  get hint() {
    const { model, scene } = this.map;
    if (scene.linking >= 0) {
      return `Now click the ${this.action} that ${scene.graph.labels[scene.linking]} influences.`;
    }
    return model.get("tools").length ? { ...TOOLS, ...EDITS }[this.action][1] : model.get("hint");
  }

  /** @param {number} node */
  useOnNode(node) {
    const { action, map } = this;
    const { scene } = map;
    if (action === "seed" || action === "rumour" || action === "remove") {
      map.send(action, [node]);
    } else if (action !== "friend" && action !== "foe") {
      map.select(node);
    } else if (scene.linking < 0) {
      scene.linking = node;
      map.announce(this.hint);
    } else {
      const strength = this.strength.valueAsNumber;
      this.strength.setCustomValidity(strength > 0 ? "" : "A strength is a number above 0.");
      if (!this.strength.reportValidity()) return;
      map.send("link", [scene.linking, node], action === "friend" ? strength : -strength);
      scene.linking = -1;
    }
    map.invalidate("labels");
  }

  /** @param {number} edge */
  useOnEdge(edge) {
    const { sources, targets } = this.map.scene.graph;
    this.map.send(this.action === "flip" ? "flip" : "unlink", [sources[edge], targets[edge]]);
  }

  /**
   * Move a node to a pixel. Python hears of it when the node is dropped.
   * @type {(node: number, x: number, y: number, dropped: boolean) => void}
   */
  move(node, x, y, dropped) {
    const { scene } = this.map;
    const point = scene.layoutPoint(x, y).map((value) => Number(value.toFixed(3)));
    scene.tiePoints?.set(point, 2 * node);
    if (dropped) this.map.send("move", [node], point);
    this.map.invalidate("layout");
  }

  show() {
    const { model, scene } = this.map;
    const offered = model.get("tools");
    this.tools.element.hidden = !offered.length;
    for (const [tool, one] of this.tools.buttons) one.hidden = !offered.includes(tool);
    this.tools.show(this.action in EDITS ? "edit" : this.action);
    this.edits.show(this.edit);
    this.editor.hidden = !(this.action in EDITS);
    this.strengthField.hidden = this.action !== "friend" && this.action !== "foe";
    if (this.strengthField.hidden) scene.linking = -1;
  }
}
