/** The browser's side of `CellGrid`. The whole grid is one stop for the Tab key. */

/** @typedef {{text: string, name: string, style: string, current: boolean}} Cell */

/** @param {import("@anywidget/types").RenderProps<{cells: Cell[]}>} props */
function render({ model, el }) {
  const grid = el.appendChild(document.createElement("div"));
  grid.className = "rx-heat-grid";
  grid.setAttribute("role", "group");
  grid.setAttribute("aria-label", "Heat map. The arrow keys move, and Enter sets the sliders");
  /** @type {HTMLButtonElement[]} */
  const buttons = [];

  /** @param {number} position */
  function addButton(position) {
    const button = grid.appendChild(document.createElement("button"));
    button.tabIndex = position ? -1 : 0;
    button.onclick = () => model.send(position);
    button.onfocus = () => buttons.forEach((other) => (other.tabIndex = other === button ? 0 : -1));
    button.onkeydown = (event) => {
      const side = Math.sqrt(buttons.length);
      /** @type {Record<string, number>} */
      const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -side, ArrowDown: side };
      const move = moves[event.key];
      if (move === undefined && event.key !== "Enter") return;
      event.stopPropagation(); // JupyterLab has its own uses for these keys.
      if (move === undefined) return;
      event.preventDefault();
      buttons[position + move]?.focus();
    };
    return button;
  }

  function draw() {
    model.get("cells").forEach((cell, position) => {
      const button = (buttons[position] ??= addButton(position));
      button.textContent = cell.text;
      button.title = cell.name;
      button.setAttribute("aria-label", cell.name);
      button.setAttribute("aria-current", String(cell.current));
      button.style.cssText = cell.style;
    });
  }

  model.on("change:cells", draw);
  draw();
}

export default { render };
