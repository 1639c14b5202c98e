// Beside the trees: the differences, the edits, the conserved labels or the four steps, with notes.

import { button } from "./buttons.js";
import { counted, fill, html, scrollWithin, setAttributes } from "./dom.js";
import { drawSample } from "./drawing.js";
import { proof, range } from "./headline.js";

const MATCHES = { exact: "exact spelling", variant: "variant, in any notation", gene: "gene" };
const CONSERVERS = { script: "By the script", permutation: "By permutation" };

export class Panel {
  constructor(stage, tools, player) {
    Object.assign(this, { stage, tools, player, conservedBy: "script" });
    const tab = (kind, text) => button({ role: "tab", click: () => this.choose(kind), text });
    this.tabs = {
      exceptions: tab("exceptions", "Exceptions"),
      script: tab("script", "Script"),
      conserved: tab("conserved", "Conserved"),
      steps: tab("steps", "Four steps"),
    };
    this.list = html("div", { class: "rg-list", role: "tabpanel" });
    this.notes = html("div", { class: "rg-notes", tabindex: 0 });
    const options = Object.entries(MATCHES).map(([value, text]) => html("option", { value }, text));
    const change = async () => {
      await tools.ask("match", { match: this.match.value });
      this.match.value = this.scene.match;
    };
    this.match = html("select", { change }, options);
    const toggle = () => tools.ask("strays", { shown: !this.scene.showsStrays });
    this.straySwitch = button({ class: "rg-link", click: toggle });
    this.strayCount = html("span");
    this.strays = html("div", { class: "rg-strays" }, this.strayCount, this.straySwitch);
    this.element = html(
      "aside",
      { class: "rg-panel" },
      html("div", { class: "rg-tabs", role: "tablist" }, Object.values(this.tabs)),
      player.element,
      html("div", { class: "rg-reading" }, this.list, this.notes),
      this.strays,
      html("label", { class: "rg-match" }, "Match labels by", this.match),
    );
  }

  // The picture marks what is listed, so the engine hears of the choice.
  choose(kind) {
    if (kind !== "steps") {
      this.chosen = kind;
      const conserved_by = kind === "conserved" ? this.conservedBy : null;
      this.tools.host.ask("mark", { script: kind === "script", conserved_by }).catch(() => {});
    }
    this.player.choose(kind === "steps" ? kind : "script");
  }

  show(scene, frame) {
    const { result, revision, conserved } = (this.scene = scene);
    this.conservedBy = conserved?.by ?? this.conservedBy;
    this.chosen ??= scene.marksScript ? "script" : conserved ? "conserved" : "exceptions";
    const kind = frame?.kind ?? this.chosen;
    for (const [name, tab] of Object.entries(this.tabs)) {
      tab.setAttribute("aria-selected", name === kind);
      tab.disabled = !result;
    }
    this.element.dataset.tab = kind;
    this.match.value = scene.match;
    this.resting = frame?.labels ?? [];
    // The rows stay while they can, and with them the focus and the scrolling.
    const script = result?.edits && `listed ${result.chance}`;
    const more = { steps: frame?.position, script, conserved: conserved?.by }[kind];
    const listed = [revision, kind, more].join();
    if (listed !== this.listed) {
      this.listed = listed;
      if (frame || kind !== this.kind) this.list.parentNode.scrollTop = 0;
      this.kind = kind;
      const contents = { exceptions: result, script: script && result, conserved, steps: frame };
      fill(this.list, contents[kind] && this[kind](contents[kind]));
      fill(this.notes, result && this.remarks(result, kind));
      this.showStrays(scene);
    }
    if (kind === "script") this.markCurrent(frame?.position);
  }

  markCurrent(position) {
    this.list.querySelectorAll(".rg-row-button").forEach((row, at) => {
      row.setAttribute("aria-current", at + 1 === position);
      row.classList.toggle("is-later", at + 1 > position);
      if (at + 1 === position) scrollWithin(this.list.parentNode, row);
    });
  }

  showStrays({ result, showsStrays }) {
    this.strays.hidden = !result?.strays;
    const name = result?.strays ? "Clones" : "Exceptions";
    setAttributes(fill(this.tabs.exceptions, name), { title: name, "aria-label": name });
    if (!result?.strays) return;
    this.strayCount.textContent = counted(result.strays.count, "stray mutation");
    const text = showsStrays ? "Hide strays" : "Show strays";
    setAttributes(fill(this.straySwitch, text), { title: null, "aria-label": text });
  }

  exceptions({ exceptions, exceptionCount, strays, strayGroups, strayGroupCount }) {
    const none = strays ? "No clone has moved." : "No shared mutation is an exception.";
    return [
      !exceptionCount && quiet(none),
      exceptions.map((it) => this.difference(it)),
      unlisted(exceptionCount - exceptions.length, "the report"),
      strayGroupCount > 0 && html("h4", {}, "Strays"),
      strayGroups.map((it) => this.difference(it)),
      unlisted(strayGroupCount - strayGroups.length, "the report"),
    ];
  }

  difference(told) {
    const put = (side, at) =>
      button({
        text: `edit the ${side === "a" ? "first" : "second"}`,
        title: `Edit ${told.places[at][0]}`,
        class: "rg-link",
        click: () => this.tools.putAsInOther(side, told.labels[0]),
      });
    return html(
      "div",
      { class: "rg-difference" },
      this.row(told, () => this.tools.reveal(told.labels)),
      html("p", {}, "Put it where the other tree has it: ", html("span", {}, ["a", "b"].map(put))),
    );
  }

  script({ edits, editCount, scriptNote, chance }) {
    const rows = edits.map((edit, at) =>
      this.row(edit, () =>
        this.player.open ? this.player.jump(at + 1) : this.tools.reveal(edit.labels),
      ),
    );
    const more = unlisted(editCount - edits.length, "the comparison");
    return [quiet(scriptNote), chance && quiet(chance), rows, more];
  }

  conserved({ by, sentence, difference, units, count }) {
    const choices = Object.entries(CONSERVERS).map(([conserver, text]) => {
      const click = () => {
        this.conservedBy = conserver;
        this.tabs.conserved.focus(); // this button is about to be replaced
        this.choose("conserved");
      };
      return button({ text, "aria-pressed": String(conserver === by), click });
    });
    const chips = units.map(({ text, labels }) =>
      this.row({ sentence: text, labels }, () => this.tools.reveal(labels)),
    );
    return [
      html("div", { class: "rg-group is-choice" }, choices),
      html("p", { class: "rg-step" }, sentence),
      quiet(difference),
      html("div", { class: "rg-chips" }, chips),
      unlisted(count - units.length, "the comparison"),
    ];
  }

  steps({ position, steps, overview, reasons, reasonCount }) {
    const rows = reasons.map((it) => this.row(it, () => this.tools.reveal(it.labels)));
    const step = (at) => html("p", { class: "rg-step" }, steps[at]);
    return [
      position ? step(position - 1) : [quiet(overview), steps.map((_, at) => step(at))],
      rows,
      unlisted(reasonCount - reasons.length, "the comparison"),
      position > 0 && quiet(overview),
    ];
  }

  row({ sign, sentence, places, remarks, labels }, click) {
    const point = () => this.stage.mark({ pointed: labels });
    const rest = () => this.stage.mark({ pointed: this.resting });
    const events = { click, pointerenter: point, focus: point, pointerleave: rest, blur: rest };
    return html(
      "button",
      { type: "button", class: "rg-row-button", ...events },
      sign && drawSample(sign),
      html(
        "span",
        {},
        html(places ? "strong" : "span", {}, sentence),
        places?.map(([tree, place]) => html("p", {}, html("i", {}, `${tree}: `), place)),
        remarks?.map((remark) => html("p", { class: "rg-remark" }, remark)),
      ),
    );
  }

  remarks({ caveats, reasons, distances, strays }, kind) {
    if (kind === "exceptions" && caveats.length) {
      const notes = caveats.map((caveat) => html("p", { class: "rg-caveat" }, caveat));
      return [html("h4", {}, counted(caveats.length, "caveat")), notes];
    }
    if (kind !== "script" || !distances) return null;
    const all = strays && [html("b", {}, "With the strays"), ` ${range(strays.distance)} changes `];
    const isOfStructure = strays && !this.scene.showsStrays;
    return [
      strays && html("p", { "data-measure": "all" }, all, proof(strays, this.tools)),
      html("h4", {}, isOfStructure ? "Without the strays" : "Behind the numbers"),
      Object.entries(distances).map(([name, it]) => html("p", {}, html("b", {}, name), ` ${it}`)),
      reasons.map((reason) => html("p", {}, reason)),
    ];
  }
}

function quiet(text) {
  return html("p", { class: "rg-quiet" }, text);
}

function unlisted(count, where) {
  return count > 0 && quiet(`${count.toLocaleString("en")} more are in ${where}.`);
}
