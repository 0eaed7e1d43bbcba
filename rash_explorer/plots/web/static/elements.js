/** @file Building the map's controls. Text is only ever added as text, never as markup. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function button(text, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, text);
  made.addEventListener("click", action);
  return made;
}

/** @type {(name: string, look: string, action: () => void, text?: string) => HTMLButtonElement} */
export const iconButton = (name, look, action, text = "") =>
  button(text, action, { class: `rx-map-icon ${look}`, title: name, "aria-label": name });

/**
 * Change an element's text only if it differs, which spares the page a new layout.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * The same, with each whole word that is a number in bold.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function setFigures(target, text) {
  if (target.textContent === text) return;
  const words = text.split(/( )/);
  target.replaceChildren(
    ...words.map((word) => (/^\d/.test(word) ? element("b", {}, word) : word)),
  );
}

/** A row of buttons, one of which is on. */
export class Choice {
  /**
   * @param {string} name
   * @param {Record<string, [string, string]>} options The text and the tooltip for each value.
   * @param {(value: any) => void} choose
   */
  constructor(name, options, choose) {
    this.buttons = new Map(
      Object.entries(options).map(([value, [text, title]]) => [
        value,
        button(text, () => choose(value), { title }),
      ]),
    );
    const attributes = { class: "rx-map-choice", role: "group", "aria-label": name };
    this.element = element("div", attributes, ...this.buttons.values());
    this.titled = element("div", { class: "rx-map-field" }, element("span", {}, name));
  }

  /** Return the buttons with their name in front. */
  withName() {
    this.titled.append(this.element);
    return this.titled;
  }

  /** @param {string} chosen */
  show(chosen) {
    for (const [value, one] of this.buttons)
      one.setAttribute("aria-pressed", `${value === chosen}`);
  }
}
