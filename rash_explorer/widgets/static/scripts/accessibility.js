/** Speak results, and give the plain widgets of a sheet the ARIA states that ipywidgets leaves out. */

const TOGGLES = ".widget-toggle-button";
const SCROLLING = ".rx-scroll, .rx pre";
const PAUSE = 400; // milliseconds of quiet before speaking, so that a drag is not read out

/** @param {Element} part */
function describe(part) {
  if (part.matches(TOGGLES)) {
    const state = part.matches(".rx-fold-title") ? "aria-expanded" : "aria-pressed";
    part.setAttribute(state, String(part.classList.contains("mod-active")));
  } else if (part.matches(SCROLLING) && !part.hasAttribute("tabindex")) {
    part.setAttribute("tabindex", "0"); // so that the arrow keys can scroll it
  }
}

/** @param {Node} node */
function describeAll(node) {
  if (!(node instanceof Element)) return;
  describe(node);
  node.querySelectorAll(`${TOGGLES}, ${SCROLLING}`).forEach(describe);
}

/**
 * On a page of its own, Ctrl+Z and Ctrl+Shift+Z press Undo and Redo, except while typing.
 * @param {KeyboardEvent} event
 * @param {Element | null} sheet
 */
function undoByKey(event, sheet) {
  const typing = event.target instanceof Element && event.target.matches(":read-write");
  if (typing || event.key.toLowerCase() !== "z" || !(event.ctrlKey || event.metaKey)) return;
  const button = sheet?.querySelector(event.shiftKey ? ".rx-redo" : ".rx-undo");
  const chosen = document.activeElement?.closest(".rx") ?? document.querySelector(".rx");
  if (!(button instanceof HTMLElement && button.offsetParent) || chosen !== sheet) return;
  event.preventDefault();
  button.click();
}

/** @param {import("@anywidget/types").RenderProps<{announcement: string}>} props */
function render({ model, el }) {
  el.classList.add("rx-spoken");
  el.setAttribute("role", "status");
  el.setAttribute("aria-live", "polite");

  const observer = new MutationObserver((changes) => {
    for (const { target, addedNodes } of changes) {
      if (target instanceof Element) describe(target);
      addedNodes.forEach(describeAll);
    }
  });
  // A widget is drawn before it is put into its parent.
  const waiting = setInterval(() => {
    const sheet = el.closest(".rx");
    if (!sheet) return;
    clearInterval(waiting);
    describeAll(sheet);
    observer.observe(sheet, { subtree: true, childList: true, attributeFilter: ["class"] });
  }, 20);

  const listening = new AbortController();
  if (document.body.hasAttribute("data-voila")) {
    const { signal } = listening;
    document.addEventListener("keydown", (key) => undoByKey(key, el.closest(".rx")), { signal });
  }

  let speaking = 0;
  model.on("change:announcement", () => {
    clearTimeout(speaking);
    speaking = window.setTimeout(() => {
      // Several cells can show one state. The one that the user is working in speaks.
      const active = document.activeElement?.closest(".rx");
      if (!active || active.contains(el)) el.textContent = model.get("announcement");
    }, PAUSE);
  });
  return () => {
    clearInterval(waiting);
    observer.disconnect();
    listening.abort();
  };
}

export default { render };
