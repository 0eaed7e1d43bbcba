/** The browser's side of `RangeInput`: a native slider over a list of stops, and a box to type in. */

/**
 * @typedef {object} Traits
 * @property {string} label
 * @property {string} symbol
 * @property {string} note
 * @property {number[]} stops
 * @property {number} value
 * @property {number} digits
 * @property {number | null} notch
 * @property {number[]} bars
 * @property {string} spread
 * @property {boolean} live
 * @property {boolean} disabled
 * @property {number} gesture
 */

const NOTCH_PULL = 0.012; // of the track's length, on either side

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {HTMLElement} parent
 * @param {Tag} tag
 * @param {string} className
 */
function add(parent, tag, className) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

/**
 * Writing the same text again would have the browser lay it out again.
 * @param {HTMLElement} element
 * @param {string} text
 */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Write a value with its usual decimals, or with two significant digits if that shows more.
 * @param {number} value
 * @param {number} digits
 */
function written(value, digits) {
  const usual = value.toFixed(digits);
  const fine = Number(value.toPrecision(2));
  return Math.abs(value) < 0.1 && fine !== Number(usual) ? String(fine) : usual;
}

/**
 * @param {number[]} stops
 * @param {number} value
 */
function nearest(stops, value) {
  const gaps = stops.map((stop) => Math.abs(stop - value));
  return gaps.indexOf(Math.min(...gaps));
}

/** @param {import("@anywidget/types").RenderProps<Traits>} props */
function render({ model, el }) {
  const root = add(el, "div", "rx-range");
  const heading = add(root, "div", "rx-range-name");
  const symbol = add(heading, "b", "rx-symbol");
  const name = add(heading, "span", "");
  const notes = add(root, "div", "rx-note");
  const note = add(notes, "span", "");
  const spread = add(notes, "span", "rx-range-spread");
  const track = add(root, "div", "rx-range-track");
  const bars = add(track, "div", "rx-range-bars");
  const notch = add(track, "i", "rx-range-notch");
  const handle = Object.assign(add(track, "input", ""), { type: "range", min: "0" });
  const box = Object.assign(add(root, "input", "rx-range-value"), { inputMode: "decimal" });
  /** @type {HTMLElement[]} */
  let columns = [];
  let dragging = false;
  let typing = false;

  /** @param {number} value */
  function showValue(value) {
    const text = written(value, model.get("digits"));
    const start = value === model.get("notch") ? ", as at the start" : "";
    handle.setAttribute("aria-valuetext", text + start);
    if (!typing) box.value = text;
  }

  function drawLabels() {
    const stops = model.get("stops");
    const marked = model.get("notch");
    setText(symbol, model.get("symbol"));
    setText(name, model.get("label"));
    setText(note, model.get("note"));
    setText(spread, model.get("spread"));
    handle.setAttribute("aria-label", model.get("label"));
    const values = model.get("spread") && `The nodes' values: ${model.get("spread")}.`;
    handle.setAttribute("aria-description", `${model.get("note")}. ${values}`);
    box.setAttribute("aria-label", `${model.get("label")}, as a number`);
    track.title = `${values} ${marked === null ? "" : "The notch marks the start."}`.trim();
    handle.disabled = box.disabled = model.get("disabled");
    root.setAttribute("aria-disabled", String(handle.disabled));
    handle.max = String(stops.length - 1);
    notch.hidden = marked === null;
    notch.style.setProperty("--at", String(nearest(stops, marked ?? 0) / (stops.length - 1)));
  }

  function drawBars() {
    const heights = model.get("bars");
    if (heights.length !== columns.length) {
      bars.replaceChildren();
      columns = heights.map(() => add(bars, "i", ""));
      track.classList.toggle("rx-with-bars", heights.length > 0);
    }
    columns.forEach((column, place) => (column.style.scale = `1 ${heights[place]}`));
  }

  function drawValue() {
    // An answer to an earlier part of a drag must not pull the handle back.
    if (dragging) return;
    handle.value = String(nearest(model.get("stops"), model.get("value")));
    showValue(model.get("value"));
  }

  /** @param {number} value */
  function send(value) {
    model.set("value", value);
    model.save_changes();
  }

  const beginGesture = () => model.set("gesture", model.get("gesture") + 1);
  const atHandle = () => model.get("stops")[handle.valueAsNumber] ?? model.get("value");

  handle.addEventListener("focus", beginGesture);
  handle.addEventListener("pointerdown", () => {
    dragging = true;
    beginGesture();
  });
  for (const end of ["pointerup", "pointercancel", "blur"]) {
    handle.addEventListener(end, () => (dragging = false));
  }
  handle.addEventListener("input", () => {
    const stops = model.get("stops");
    const marked = model.get("notch");
    if (dragging && marked !== null) {
      const place = nearest(stops, marked);
      const close = Math.abs(handle.valueAsNumber - place) <= NOTCH_PULL * stops.length;
      const atEnd = [0, stops.length - 1].includes(handle.valueAsNumber);
      if (close && !atEnd) handle.value = String(place);
    }
    showValue(atHandle());
    if (model.get("live")) send(atHandle());
  });
  handle.addEventListener("change", () => send(atHandle()));
  // JupyterLab would take the arrow keys for moving between cells.
  handle.addEventListener("keydown", (event) => {
    if (/^(Arrow|Page|Home|End)/.test(event.key)) event.stopPropagation();
  });

  box.addEventListener("input", () => (typing = true));
  box.addEventListener("blur", () => {
    typing = false;
    drawValue();
  });
  box.addEventListener("change", () => {
    const value = Number(box.value.trim().replace(",", ".") || NaN);
    if (!Number.isFinite(value)) {
      box.setCustomValidity("Type a number.");
      box.reportValidity();
      return;
    }
    typing = false;
    box.setCustomValidity("");
    beginGesture();
    send(value);
  });

  // A drag changes the value and the bars many times a second, so each is drawn by itself.
  /** @type {[() => void, (keyof Traits)[]][]} */
  const parts = [
    [drawLabels, ["label", "note", "spread", "stops", "notch", "disabled"]],
    [drawBars, ["bars"]],
    [drawValue, ["value", "stops", "notch"]],
  ];
  for (const [draw, traits] of parts) {
    for (const trait of traits) model.on(`change:${trait}`, draw);
    draw();
  }
}

export default { render };
