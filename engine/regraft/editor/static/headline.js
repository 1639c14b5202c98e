// The answer in words, its two figures, how far they are proved, and what could overturn it.

import { button, icon } from "./buttons.js";
import { fill, html } from "./dom.js";

const LONGER_SEARCH_S = 60;
const FIGURES = {
  agreement: ["Agree on", "The most shared mutations of which no two are in conflict"],
  rearrangement: ["Changes", "The fewest edits that turn one tree into the other"],
  structure: ["Clone changes", "The structure distance: the fewest edits without the strays"],
  strays: ["Strays", "Shared mutations that the trees assign to different clones"],
  cells: ["Cells disputed", "Tumour cells of one tree that cannot occur in the other"],
};

export class Headline {
  constructor(tools) {
    this.tools = tools;
    this.element = html("div", { class: "rg-headline", role: "status" });
  }

  show({ result, problem, respelling }) {
    const trouble = problem && html("p", { class: "rg-summary is-problem" }, problem);
    const warnings = this.warnings(result?.warnings ?? [], respelling);
    if (!result) return fill(this.element, trouble, warnings);
    const { distance, agreed, shared, strays, disputed, grade, headline, details } = result;
    const small = (text) => html("small", {}, text);
    const changes = [range(distance), proof(result, this.tools)];
    const figures = strays
      ? [
          figure("structure", ...changes),
          figure("strays", strays.share),
        ]
      : [
          figure("agreement", range(agreed), small(`of ${range([shared])}`)),
          figure("rearrangement", ...changes),
        ];
    const most = disputed?.isLargest && small("up to ");
    fill(
      this.element,
      html(
        "div",
        { class: "rg-summary", "data-grade": grade },
        html("h3", {}, headline),
        html("p", {}, details),
      ),
      figures,
      disputed && figure("cells", [most, disputed.share]),
      warnings,
      trouble,
    );
  }

  warnings(sentences, respelling) {
    if (!sentences.length && !respelling) return null;
    const click = () => this.tools.ask("respell", { rename: respelling.rename });
    const apply = respelling && { text: respelling.action, title: respelling.effect, click };
    return html(
      "div",
      { class: "rg-warnings" },
      icon("warning"),
      html("p", {}, sentences.join(" ") || respelling.effect),
      apply && button({ ...apply, class: "rg-primary" }),
    );
  }
}

// The badge beside a distance, and what can be done about it.
export function proof({ exact, searching, stopped }, tools) {
  if (exact) return html("span", { class: "rg-proof is-proved" }, icon("proved"), "proved");
  if (searching) {
    return [
      html("span", { class: "rg-proof is-searching" }, "searching"),
      button({ text: "Stop", class: "rg-link", click: () => tools.ask("stop") }),
    ];
  }
  const click = () => tools.ask("search_again", { seconds: LONGER_SEARCH_S });
  return [
    html("span", { class: "rg-proof is-open" }, "not proved"),
    stopped !== "model-size" &&
      button({ text: `Search for ${LONGER_SEARCH_S} s`, class: "rg-link", click }),
  ];
}

export function range(bounds) {
  return [...new Set(bounds)].map((count) => count.toLocaleString("en")).join("–");
}

function figure(measure, value, beside) {
  const [name, title] = FIGURES[measure];
  return html(
    "div",
    { class: "rg-figure", "data-measure": measure, title },
    html("span", { class: "rg-caption" }, name),
    html("div", {}, html("b", {}, value), beside),
  );
}
