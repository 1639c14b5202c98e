// Keeps the still picture in the saved notebook up to date. The kernel replaces it by its display
// id, which a notebook forgets when its page is reloaded. From then on, this does.

import { Kernel } from "./kernel.js";

const UPDATE_MS = 400; // by then, the kernel's own update has been taken in

// It runs once for each widget, also for one that is scrolled out of sight and has no view.
export function followStill({ model, signal }) {
  const kernel = new Kernel(model, signal);
  const notebook = model.widget_manager?.context?.model; // JupyterLab and Notebook have one
  if (!notebook) return;
  const renew = async () => {
    if (!staleOutputs(notebook, model).length || !(await kernel.isConnected())) return;
    const data = await kernel.ask("still").catch(() => null);
    if (!data) return;
    for (const [outputs, at] of staleOutputs(notebook, model)) {
      outputs.set(at, { output_type: "display_data", data, metadata: {} });
    }
  };
  afterEachStill(kernel, renew);
}

// For a host whose notebook is out of reach. `tell` hears whether the hidden still is stale.
export function watchStill(kernel, root, tell) {
  const { model } = kernel;
  if (model.widget_manager?.context?.model) return;
  afterEachStill(kernel, () => {
    const still = root.ownerDocument.querySelector(`.${model.get("_still_id")}`);
    tell(still !== null && !still.classList.contains(model.get("_still_stamp")));
  });
}

function afterEachStill(kernel, check) {
  let timer = setTimeout(check, UPDATE_MS);
  kernel.listen("change:_still_stamp", () => {
    clearTimeout(timer);
    timer = setTimeout(check, UPDATE_MS);
  });
  kernel.signal.addEventListener("abort", () => clearTimeout(timer));
}

function staleOutputs(notebook, model) {
  const [id, stamp] = [model.get("_still_id"), model.get("_still_stamp")];
  return [...notebook.cells].flatMap(({ outputs }) =>
    Array.from({ length: outputs?.length ?? 0 }, (_, at) => [outputs, at]).filter(([, at]) => {
      const page = String(outputs.get(at).data["text/html"] ?? "");
      return page.startsWith(`<div class="${id} `) && !page.includes(stamp);
    }),
  );
}
