/**
 * @file Keeps a widget working in a browser that was slow to load it.
 *
 * If a widget's module takes more than two seconds to load, as it can on a busy computer, anywidget
 * still draws it, but from then on drops every message from Python.
 */

/**
 * If messages are being dropped, hand them straight to ipywidgets and ask for what was missed.
 * @param {{ model: import("@anywidget/types").AnyModel }} widget
 */
export function recoverFromLateStart({ model }) {
  // anywidget offers only a wrapper, but a listener is called with the ipywidgets model itself.
  model.on("change:_loaded", (/** @type {any} */ inner) => {
    const emptyMessage = { content: { data: {} } };
    inner?._handle_comm_msg?.(emptyMessage)?.catch(() => {
      const plain = Object.getPrototypeOf(Object.getPrototypeOf(inner));
      inner.comm?.on_msg(plain._handle_comm_msg.bind(inner));
      inner.comm?.send({ method: "request_state" }, {});
    });
  });
  model.set("_loaded", true);
}
