// The row of buttons above the trees.

import { button } from "./buttons.js";
import { html } from "./dom.js";
import { TOOLS } from "./edit-tools.js";

const VIEWS = {
  aligned: { text: "Aligned", title: "A row for each clone, and ribbons between the trees" },
  boxed: { text: "Boxed", title: "Each tree as boxes" },
};

export class Toolbar {
  constructor({ stage, tools, finder, commands }) {
    Object.assign(this, { stage, tools });
    this.toolButtons = Object.entries(TOOLS).map(([tool, { text, title, key }]) =>
      button({ symbol: tool, text, title, key, "data-tool": tool, click: () => this.choose(tool) }),
    );
    const onSelected = (symbol, title, key, action) =>
      button({ symbol, title, key, click: () => tools[action](stage.marks.selected) });
    this.onNode = [
      onSelected("add", "Add a node", "A", "add"),
      onSelected("rename", "Rename", "R", "rename"),
      onSelected("delete", "Delete", "Del", "remove"),
      onSelected("fold", "Fold or unfold", "F", "fold"),
    ];
    this.undo = button({ symbol: "undo", title: "Undo", click: commands.undo });
    this.redo = button({ symbol: "redo", title: "Redo", click: commands.redo });
    this.reset = button({ symbol: "reset", title: "Reset", click: commands.reset });
    this.views = Object.entries(VIEWS).map(([view, words]) =>
      button({ ...words, key: "V", "data-view": view, click: () => commands.view(view) }),
    );
    const group = (name, ...members) => html("div", { class: `rg-group ${name}` }, members);
    this.element = html(
      "div",
      { class: "rg-toolbar" },
      group("is-choice", this.toolButtons),
      group("", this.onNode),
      group("", this.undo, this.redo, this.reset),
      group("is-choice", this.views),
      finder.element,
      group(
        "is-files",
        button({ symbol: "load", text: "Load", click: commands.load }),
        button({ symbol: "save", text: "Save", click: commands.save }),
        commands.fullScreen &&
          button({ symbol: "screen", title: "Full screen", click: commands.fullScreen }),
        button({ symbol: "help", title: "Keys", key: "?", click: commands.help }),
      ),
    );
    this.choose(tools.tool);
  }

  choose(tool) {
    this.tools.tool = tool;
    this.tools.putBack();
    for (const it of this.toolButtons) it.setAttribute("aria-pressed", it.dataset.tool === tool);
  }

  // Idle buttons are only marked so: a disabled one would drop the focus into the notebook.
  showHistory({ undo, redo, trees }) {
    this.undo.title = `Undo ${undo ?? ""} (Ctrl Z)`;
    this.redo.title = `Redo ${redo ?? ""} (Ctrl Shift Z)`;
    this.undo.setAttribute("aria-disabled", !undo);
    this.redo.setAttribute("aria-disabled", !redo);
    this.reset.setAttribute("aria-disabled", !trees.a.edited && !trees.b.edited);
  }

  showView(view, canAlign) {
    for (const each of this.views) each.setAttribute("aria-pressed", each.dataset.view === view);
    this.views[0].setAttribute("aria-disabled", !canAlign);
  }

  showSelection() {
    const idle = this.tools.locked || !this.stage.marks.selected;
    for (const each of this.onNode) each.setAttribute("aria-disabled", idle);
  }
}
