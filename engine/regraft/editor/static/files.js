// The dialogs that load and save.

import { button } from "./buttons.js";
import { Dialog, STAY_OPEN, submitButton } from "./dialogs.js";
import { counted, fill, html } from "./dom.js";
import { TITLES } from "./sheet.js";

const MOST_OFFERED = 500;
const TREE_FORMATS = { newick: "Newick", dot: "DOT", edges: "Edges", json: "JSON" };
const TABLES = {
  names: ["Names", "For numbered mutations: one name a line, or Pairtree's .ssm or params file"],
  clusters: ["Clusters", "For a tree over cluster numbers: the table of each mutation's cluster"],
  prevalence: ["Prevalence", "A table of each clone's share of the cells, if the tree has none"],
  rename: ["Rename", "Two columns: a label, and the name to give it"],
};
const PICTURE_FORMATS = { svg: "SVG", png: "PNG" };
const REPORT_FORMATS = { html: "HTML", pdf: "PDF", markdown: "Markdown" };

// `loaded` hears which tree was replaced.
export function openLoadDialog(root, host, firstChoice, loaded) {
  const dialog = new Dialog(root, "Load a tree, or a saved state");
  const options = Object.entries(TITLES).map(([value, title]) =>
    html("option", { value, selected: value === firstChoice }, title),
  );
  const side = html("select", { "aria-label": "Load into" }, options);
  const text = html("textarea", {
    rows: 3,
    placeholder: "Or paste it here, in any text format: ((C)B,D)A;",
    "aria-label": "Tree text",
    spellcheck: "false",
    autofocus: true,
  });

  const chooser = (name) => html("input", { type: "file", "aria-label": `${name} file` });
  const field = (name, placeholder) =>
    html("input", { type: "text", "aria-label": name, placeholder, spellcheck: "false" });
  const file = chooser("Tree");
  const tables = Object.entries(TABLES).map(([option, [name, title]]) => {
    return { option, name, title, input: chooser(name) };
  });
  const format = field("Format", "found from the content");
  const column = field("Cluster column", "found from the table");
  const columns = field("Columns", "such as node=lineage,parent=up");
  const figures = field("Prevalence is", "own, cumulative, percent, or a column");
  // The last that was given counts.
  text.addEventListener("input", () => (file.value = ""));
  file.addEventListener("change", () => (text.value = ""));

  async function upload() {
    const tree = file.files[0] ?? new Blob([text.value]);
    const chosen = tables.filter(({ input }) => input.files.length);
    const size = chosen.reduce((sum, { input }) => sum + input.files[0].size, tree.size);
    if (size > host.largestUpload) {
      const limit = Math.floor(host.largestUpload / 2 ** 20);
      throw new Error(`This is over ${limit} MB, the limit for an upload. ${host.tooLarge}`);
    }
    const request = { side: side.value, file: tree.name ?? null, base64: await inBase64(tree) };
    const typed = (input) => input.value.trim() || null;
    Object.assign(request, { format: typed(format), columns: typed(columns), tables: {} });
    // A question from the engine spells its answers as "cp.csv#own".
    const parts = { clusters: typed(column), prevalence: typed(figures)?.split("#").at(-1) };
    for (const { option, input } of chosen) {
      const [table] = input.files;
      const file = parts[option] ? `${table.name}#${parts[option]}` : table.name;
      request.tables[option] = { file, base64: await inBase64(table) };
    }
    if (!request.tables.prevalence) request.prevalence = parts.prevalence;
    const offer = await host.ask("upload", request);
    if (offer) showPicker(dialog, host, side.value, offer, loaded);
    else loaded(side.value);
    return offer && STAY_OPEN;
  }

  const rows = [
    ...tables.map(({ name, title, input }) => [html("span", { title }, name), input]),
    [html("span", {}, "Cluster column"), column],
    [html("span", { title: "Of its table, or else of the tree's own" }, "Prevalence is"), figures],
    [html("span", { title: "Which column of a table holds what" }, "Columns"), columns],
    [html("span", {}, "Format"), format],
  ];
  dialog.show(
    dialog.form(
      upload,
      html("div", { class: "rg-field" }, side, file),
      text,
      html("p", { class: "rg-caption" }, "Only if this tree needs them"),
      html("div", { class: "rg-table rg-options" }, rows),
      submitButton("Load"),
    ),
  );
}

function showPicker(dialog, host, side, { upload, trees }, loaded) {
  const titles = trees.map(({ name, nodes }, at) => `#${at} ${name} · ${counted(nodes, "node")}`);
  const pick = async () => {
    if (!list.value) throw new Error("No tree has that name or number. Try fewer letters.");
    await host.ask("pick", { side, upload, position: Number(list.value) });
    loaded(side);
  };
  const list = html("select", {
    size: 9,
    "aria-label": "Tree",
    dblclick: () => dialog.attempt(pick),
  });
  const count = html("p");
  const narrow = () => {
    const wanted = filter.value.trim().toLowerCase();
    const found = [...titles.keys()].filter((at) => titles[at].toLowerCase().includes(wanted));
    fill(
      list,
      found.slice(0, MOST_OFFERED).map((value) => html("option", { value }, titles[value])),
    );
    list.selectedIndex = 0;
    const cut = found.length > MOST_OFFERED ? ` The first ${MOST_OFFERED} are listed.` : "";
    count.textContent = `It holds ${counted(trees.length, "tree")}. Pick one.${cut}`;
  };
  const words = { placeholder: "Filter by name or number", "aria-label": "Filter" };
  const filter = html("input", { type: "text", autofocus: true, input: narrow, ...words });
  narrow();
  dialog.show(dialog.form(pick, count, filter, list, submitButton("Load")));
}

// With a `keepsake`, the host is gone, and all that is left are the trees that came with the scene.
export function openSaveDialog(root, host, keepsake) {
  const dialog = new Dialog(root, "Save");
  const saved = html("p", { role: "status" });
  const row = (title, formats, fileFor) => {
    const buttons = Object.entries(formats).map(([format, text]) => {
      const save = async () => {
        saved.textContent = (await host.save(await fileFor(format))) ?? "";
        return saved.textContent && STAY_OPEN;
      };
      return button({
        text,
        "aria-label": `${title} as ${text}`,
        click: () => dialog.attempt(save),
      });
    });
    return [html("strong", {}, title), html("div", {}, buttons)];
  };
  const trees = Object.entries(TITLES).flatMap(([side, title]) =>
    keepsake
      ? row(title, { json: "JSON" }, () => keptTree(title, keepsake[side]))
      : row(title, TREE_FORMATS, (format) => host.ask("save_tree", { side, format })),
  );
  const others = !keepsake && [
    ...row("Picture", PICTURE_FORMATS, (format) => host.ask("save_picture", { format })),
    ...row("Report", REPORT_FORMATS, (format) => host.ask("save_report", { format })),
    ...row("Editor state", { json: "JSON" }, () => host.ask("save_state", {})),
  ];
  dialog.show(html("div", { class: "rg-table rg-saves" }, trees, others), saved);
}

async function keptTree(title, text) {
  if (!text) throw new Error("This tree is too large for the page to have kept a copy.");
  const file = `${title.toLowerCase().replace(" ", "-")}.json`;
  return { file, type: "application/json", base64: await inBase64(new Blob([text])) };
}

async function inBase64(blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(text);
}
