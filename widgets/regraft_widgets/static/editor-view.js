// What anywidget runs for a TreeEditor.

import { mountEditor } from "./root.js";
import { followStill } from "./still.js";

export default {
  initialize: followStill,
  render({ model, el, signal }) {
    mountEditor(model, el, signal);
  },
};
