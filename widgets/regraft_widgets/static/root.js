// An editor in a notebook. While it is on the page, the still picture after it is hidden.

import { html } from "./dom.js";
import { Editor } from "./editor.js";
import { Kernel } from "./kernel.js";
import { watchStill } from "./still.js";

const WAITING = "Waiting for the kernel. It is busy, or else it has stopped.";
const GONE =
  "The kernel is gone, so these trees can no longer be edited. Save keeps them as they are. " +
  "Running the cell again starts from the trees that its code names.";
const STALE =
  "The picture that is saved with this notebook is stale: it no longer follows these trees. " +
  "Show the editor again in a new cell.";

export function mountEditor(model, el, signal) {
  const kernel = new Kernel(model, signal);
  const editor = new Editor(kernel, el);
  const { root } = editor;
  // Keys such as "b" for a new cell stay out of the notebook. Those such as Ctrl S reach it.
  root.addEventListener("keydown", (key) => key.ctrlKey || key.metaKey || key.stopPropagation());
  const showStill = hideStill(root, `.${model.get("_still_id")}`, signal);

  const known = { status: "live", isStale: false };
  const notify = (news) => {
    const { status, isStale } = Object.assign(known, news);
    const notice = { live: isStale ? STALE : null, waiting: WAITING, gone: GONE }[status];
    editor.setNotice(notice, { gone: status === "gone" });
  };
  kernel.onStatus = (status) => notify({ status });
  watchStill(kernel, root, (isStale) => notify({ isStale }));
  // An export, or a notebook that stored its widgets, never had a kernel.
  kernel.isConnected().then((connected) => {
    if (connected) return;
    root.style.display = "none";
    showStill();
  });
  kernel.toggleFullScreen = (on) => (on ? root.requestFullscreen() : document.exitFullscreen());
  const followScreen = () => editor.setFullScreen(root.matches(":fullscreen"));
  root.addEventListener("fullscreenchange", followScreen);
  return { editor, kernel };
}

// Returns the function that shows it again.
function hideStill(root, still, signal) {
  // In Jupyter only the next output, as another tab may hold a copy of the notebook with no kernel.
  const next = `.rg-is-live + .jp-OutputArea-child:has(> * > ${still})`;
  const rule = `${next}, ${still}:not(.jp-OutputArea *) { display: none !important }`;
  const style = root.appendChild(html("style", {}, rule));
  let output = null;
  const arrival = new ResizeObserver(() => {
    output ??= root.closest(".jp-OutputArea-child");
    output?.classList.add("rg-is-live");
  });
  arrival.observe(root);
  const show = () => {
    arrival.disconnect();
    style.remove();
    output?.classList.remove("rg-is-live");
  };
  signal.addEventListener("abort", show);
  return show;
}
