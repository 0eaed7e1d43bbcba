/**
 * Say so when the kernel or the server is gone.
 *
 * Jupyter's own connection knows of most losses. For the rest, and for hosts that hide their
 * connection, each use of the page asks Python for a sign of life. An idle page sends nothing, so
 * a hub can still tell that it is idle.
 */

/**
 * @typedef {object} Kernel The part of a JupyterLab kernel connection that is read here.
 * @property {string} status
 * @property {string} connectionStatus
 * @property {boolean} isDisposed
 * @property {{connect(slot: () => void): void, disconnect(slot: () => void): void}} statusChanged
 */

const PATIENCE = 8000; // milliseconds that Python may take to answer
const ENDED = ["dead", "restarting", "autorestarting", "terminating"];

/** The words for each kind of trouble, in a page of its own and in a notebook. */
const ADVICE = {
  stopped: {
    title: "Python has stopped, so this page no longer responds.",
    page: "Reload to start it again. This tab keeps your edits.",
    notebook: "Run the notebook's cells again.",
  },
  unreachable: {
    title: "The server cannot be reached, so this page no longer responds.",
    page: "If you stopped rash-explorer, start it again and open its address in this tab, which keeps your edits. On Binder, launch it again.",
    notebook: "Check your connection, or start Jupyter again and run the cells.",
  },
  silent: {
    title: "Python is not answering.",
    page: "It may only be busy. If this lasts, reload: this tab keeps your edits.",
    notebook: "Another cell may be running. If none is, run the notebook's cells again.",
  },
};

/** @param {import("@anywidget/types").RenderProps<{}>} props */
function render({ model, el }) {
  const ownPage = document.body.hasAttribute("data-voila");
  const manager = /** @type {{kernel?: Kernel} | undefined} */ (model.widget_manager);
  const kernel = manager?.kernel;
  let stopped = false;
  let missedChecks = 0;
  let askedAt = 0;
  let shown = "";

  /** @param {keyof typeof ADVICE | ""} trouble */
  function show(trouble) {
    if (trouble === shown) return;
    shown = trouble;
    el.replaceChildren();
    el.closest(".rx")?.classList.toggle("rx-gone", ["stopped", "unreachable"].includes(trouble));
    if (!trouble) return;
    const advice = ADVICE[trouble];
    const banner = el.appendChild(document.createElement("div"));
    banner.className = "rx-row rx-notice rx-failure rx-lost";
    banner.setAttribute("role", "alert");
    const text = banner.appendChild(document.createElement("p"));
    text.className = "rx-grow";
    text.appendChild(document.createElement("b")).textContent = advice.title;
    text.append(` ${ownPage ? advice.page : advice.notebook}`);
    if (!ownPage) return;
    const reload = banner.appendChild(document.createElement("button"));
    reload.className = "jupyter-button rx-primary";
    reload.textContent = "Reload";
    reload.onclick = () => location.reload();
  }

  function noteStatus() {
    stopped ||= !!kernel && (kernel.isDisposed || ENDED.includes(kernel.status));
  }

  function check() {
    noteStatus();
    missedChecks = kernel && kernel.connectionStatus !== "connected" ? missedChecks + 1 : 0;
    if (stopped) show("stopped");
    else if (missedChecks > 2) show("unreachable");
    else show(askedAt && Date.now() - askedAt > PATIENCE ? "silent" : "");
  }

  /** @param {Event} event */
  function ask({ target }) {
    if (askedAt || stopped || !(target instanceof Node)) return;
    if (!el.closest(".rx")?.contains(target)) return;
    askedAt = Date.now();
    model.send("there?");
  }

  model.on("msg:custom", () => {
    askedAt = 0;
    check();
  });
  const timer = setInterval(check, 1000);
  const listening = new AbortController();
  for (const use of ["pointerup", "keyup"]) {
    document.addEventListener(use, ask, { capture: true, signal: listening.signal });
  }
  kernel?.statusChanged.connect(noteStatus);
  return () => {
    clearInterval(timer);
    listening.abort();
    kernel?.statusChanged.disconnect(noteStatus);
  };
}

export default { render };
