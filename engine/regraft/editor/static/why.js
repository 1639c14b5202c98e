// The strip under the trees: why the label in hand has its fate, or else the key to the marks.

import { button } from "./buttons.js";
import { fill, html } from "./dom.js";
import { drawSample } from "./drawing.js";

// The host is not asked about labels that the pointer only passes, nor while a drop is drawn.
const LINGER_MS = 80;
const MOST_NAMED = 8;
const ADVICE = "Point at a name for why. Drag a name to move a mutation, or a dot for its branch.";
const PLAYER_ADVICE = "Esc closes the player.";

export class Why {
  constructor(host, stage) {
    Object.assign(this, { host, stage, answers: new Map(), asked: new Set() });
    this.legend = html("p", { class: "rg-legend" });
    this.reasons = html("div", { class: "rg-reasons", "aria-live": "polite" });
    const click = () => this.element.classList.replace("is-cut", "is-open");
    const more = button({ text: "More", class: "rg-link", click });
    this.element = html("div", { class: "rg-why" }, this.legend, this.reasons, more);
  }

  // `frame` is what the player shows, or null while the trees can be edited.
  narrate(frame, legend) {
    const advice = frame ? (frame.sentence ?? PLAYER_ADVICE) : ADVICE;
    const key = this.stage.conserved && html("span", { class: "rg-conserved" }, "conserved");
    const told = JSON.stringify([legend, advice, Boolean(key)]);
    if (told !== this.told) {
      this.told = told;
      fill(this.legend, key, legend.map(drawSample), html("span", {}, advice));
    }
    // The labels in a frame have other marks, and so other reasons.
    this.step = frame?.kind === "steps" ? frame.position : null;
  }

  follow({ revision, result, marksScript, conserved }) {
    const marked = [marksScript, conserved?.by].join();
    if (revision === this.revision && marked === this.marked) return;
    Object.assign(this, { revision, marked, compared: result !== null });
    this.answers.clear();
    this.asked.clear();
  }

  update() {
    clearTimeout(this.timer);
    const { hovered, selected, carried } = this.stage.marks;
    const spot = hovered ?? selected;
    const box = this.stage.boxOf(spot);
    if (carried) return this.write(this.carrying(carried, spot));
    if (!box) return this.write(null);
    const ribbon = this.stage.ribbonOf(spot);
    if (!ribbon && box.kind === "fold" && spot.label === null) {
      return this.write([html("p", {}, html("strong", {}, "Folded: "), listed(box.hidden))]);
    }
    const label = ribbon?.labels[0] ?? spot.label ?? box.hidden[0] ?? box.name ?? "";
    const question = JSON.stringify({ label, step: this.step });
    const [fate = label, ...more] = this.answers.get(question) ?? [];
    const isClone = !ribbon && box.size > 1 && (spot.whole || spot.label === null);
    if (isClone) return this.write(aboutClone(box));
    this.write([
      ribbon?.labels.length > 1 && html("p", {}, `This ribbon: ${listed(ribbon.labels)}`),
      html("p", { class: "rg-fate" }, fate),
      more.map((it) => html("p", {}, it)),
    ]);
    if (this.compared && !this.asked.has(question)) {
      this.timer = setTimeout(() => this.ask(question), LINGER_MS);
    }
  }

  // A screen reader reads out every change, so the same words are not written twice.
  write(content) {
    const fresh = content && html("div", {}, content);
    const old = this.reasons.firstChild;
    if (fresh ? old?.isEqualNode(fresh) : !old) return;
    fill(this.reasons, fresh);
    this.element.classList.remove("is-open", "is-cut");
    // Measured with the next frame, or the page would be laid out twice for each drop.
    requestAnimationFrame(() => {
      const { scrollHeight, clientHeight } = this.reasons;
      this.element.classList.toggle("is-cut", scrollHeight > clientHeight + 1);
    });
  }

  async ask(question) {
    this.asked.add(question);
    const reply = await this.host.ask("why", JSON.parse(question)).catch(() => null);
    if (!reply || reply.revision !== this.revision) return;
    this.answers.set(question, reply.sentences);
    this.update();
  }

  carrying({ hint, advice, name, spot, operation }, aim) {
    const box = this.stage.boxOf(aim);
    const target = box && box !== this.stage.boxOf(spot) && box.caption;
    const side = operation === "place" ? `just ${aim?.below ? "below" : "above"} ` : "";
    return [
      html("p", { class: "rg-fate" }, `${hint} ${name}`, target ? `: ${side}${target}` : "."),
      html("p", {}, advice, " Esc puts it back."),
    ];
  }
}

// The engine's `title` has its shares and its labels, where they are not all spelt out.
function aboutClone({ caption, labels, hidden, title }) {
  const held = title?.split("\n").join(" · ") ?? listed([...labels, ...hidden]);
  return [
    html("p", { class: "rg-fate" }, `Drag to move ${caption} with its branch.`),
    html("p", {}, held),
  ];
}

function listed(labels) {
  return labels.slice(0, MOST_NAMED).join(", ") + (labels.length > MOST_NAMED ? ", and more" : "");
}
