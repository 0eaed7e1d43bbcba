// The browser's half of Poller, in widgets/colab.py.

const PAUSE_MILLISECONDS = 150;

export default {
  /** @param {import("@anywidget/types").RenderProps<{request: number}>} props */
  render({ model }) {
    let timer = 0;
    const poll = () => {
      clearTimeout(timer);
      timer = setTimeout(() => model.send({ request: model.get("request") }), PAUSE_MILLISECONDS);
    };
    model.on("change:request", poll);
    poll(); // Work may have begun before the page was shown.
    return () => {
      clearTimeout(timer);
      model.off("change:request", poll);
    };
  },
};
