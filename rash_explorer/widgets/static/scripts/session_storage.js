/** The browser's side of `SessionStorage`. Each tab has storage of its own, so tabs stay apart. */

/** @param {import("@anywidget/types").RenderProps<{name: string}>} props */
function render({ model }) {
  const prefix = `rash-explorer ${location.pathname} ${model.get("name")} `;

  function kept() {
    try {
      return Object.entries(sessionStorage)
        .filter(([key]) => key.startsWith(prefix))
        .map(([key, text]) => [key.slice(prefix.length), text]);
    } catch {
      return []; // Storage is switched off. The user is told when there is something to lose.
    }
  }

  model.on("msg:custom", (/** @type {{piece: string, text: string | null}} */ { piece, text }) => {
    try {
      // Removed first, so that a piece that no longer fits does not come back out of date.
      sessionStorage.removeItem(prefix + piece);
      if (text !== null) sessionStorage.setItem(prefix + piece, text);
    } catch {
      model.send({ refused: piece });
    }
  });
  model.send({ pieces: Object.fromEntries(kept()) });
}

export default { render };
