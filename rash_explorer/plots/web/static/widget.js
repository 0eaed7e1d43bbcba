/** @file The map as an anywidget module. */
/** @import { Model } from "./payload.js" */
import { MapView } from "./map.js";

export default {
  /** @param {{ model: Model, el: HTMLElement }} widget */
  render({ model, el }) {
    /** @type {MapView | undefined} */
    let view;
    // A widget can be on the page before it has been given a picture.
    const open = () => {
      if (model.get("revision")) view ??= new MapView(model, el);
    };
    model.on("change:revision", open);
    open();
    return () => {
      model.off("change:revision", open);
      view?.close();
    };
  },
};
