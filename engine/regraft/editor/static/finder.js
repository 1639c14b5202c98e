// The search box. The engine finds the labels, in any notation, also those that are folded away.

import { icon } from "./buttons.js";
import { html } from "./dom.js";
import { onKeys } from "./keys.js";

const TYPING_MS = 120;
const NOTHING_FOUND = { labels: [], count: 0 };

export class Finder {
  constructor(stage, tools) {
    Object.assign(this, { stage, tools, at: -1, side: "a", found: NOTHING_FOUND });
    this.input = html("input", {
      type: "text",
      placeholder: "Find a label",
      "aria-label": "Find a label",
      spellcheck: "false",
      input: () => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.search(), TYPING_MS);
      },
    });
    this.count = html("span", { "aria-live": "polite" });
    this.element = html("label", { class: "rg-finder" }, icon("search"), this.input, this.count);
    onKeys(this.input, (key, { shiftKey }) => {
      if (key === "Enter") return () => this.step(shiftKey ? -1 : 1);
      return key === "Escape" && (() => this.leave());
    });
    for (const { canvas, sides } of Object.values(stage.sheets)) {
      canvas.addEventListener("focus", () => (this.side = sides[0]));
    }
  }

  follow({ changes }) {
    this.changes = changes;
    this.search();
  }

  // Resolves once the matches are those of this text in these trees.
  search() {
    const text = this.input.value.trim();
    const question = `${this.changes} ${text}`;
    if (question === this.question) return this.answer;
    this.question = question;
    const ask = async () => {
      const found = text && (await this.tools.ask("find", { text }));
      if (question === this.question) this.show(found || NOTHING_FOUND, -1);
    };
    return (this.answer = text || this.found !== NOTHING_FOUND ? ask() : null);
  }

  show(found, at) {
    Object.assign(this, { found, at });
    const place = at < 0 ? "" : `${at + 1}/`;
    const count = found.count ? place + found.count.toLocaleString("en") : "none";
    this.count.textContent = found === NOTHING_FOUND ? "" : count;
    this.stage.mark({ matches: found.labels });
  }

  async step(by) {
    await this.search();
    const { labels } = this.found;
    if (!labels.length) return;
    const from = Math.max(this.at, by < 0 ? 0 : -1);
    this.show(this.found, (from + by + labels.length) % labels.length);
    const label = labels[this.at];
    await this.tools.reveal([label]);
    const panes = [this.stage.panes[this.side], ...this.stage.both];
    const pane = panes.find(({ byLabel }) => byLabel.has(label));
    if (pane) this.stage.select(pane.spot(pane.byLabel.get(label), label));
  }

  leave() {
    this.input.value = "";
    this.search();
    const side = this.stage.marks.selected?.side ?? this.side;
    this.stage.panes[side].sheet.canvas.focus({ preventScroll: true });
  }
}
