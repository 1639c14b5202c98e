// What anywidget runs for a CohortView: the answer and its pictures, and under them the editor.

import { Cells } from "./cohort-cells.js";
import { HeatMap } from "./cohort-heat-map.js";
import { TreeMap } from "./cohort-map.js";
import { fill, html, svg } from "./dom.js";
import { mountEditor } from "./root.js";

export default {
  render({ model, el, signal }) {
    const { editor, kernel } = mountEditor(model, el, signal);
    const overview = JSON.parse(model.get("_overview"));
    const open = ([first, second]) => editor.tools.ask("open_pair", { first, second });
    const cells = new Cells(overview.cells);
    const maps = [
      overview.map && new TreeMap(overview, cells, open),
      new HeatMap(cells, overview.colours, open, signal),
    ].filter(Boolean);
    const panes = [overview.pictures.map(cohortPicture), maps].map(cohortTabs);
    editor.root.prepend(
      html(
        "section",
        { class: "rg-cohort" },
        cohortAnswer(overview, open),
        html("div", { class: "rg-cohort-panes" }, panes),
      ),
    );
    kernel.followTrait("_open_pair", (pair) => maps.forEach((map) => map.showOpen(pair)));
  },
};

function cohortAnswer(overview, open) {
  const clusters = overview.clusters.map(({ text, title, position, outline, number }) => {
    const mark = svg("path", { d: outline, fill: overview.colours[number] });
    const click = () => open([overview.centre, position]);
    return html("button", { title, click }, svg("svg", { width: 16, height: 16 }, mark), text);
  });
  return html(
    "header",
    {},
    overview.warnings.map((warning) => html("p", { class: "rg-cohort-warning" }, warning)),
    html("div", { class: "rg-cohort-title" }, html("h3", {}, overview.headline), clusters),
    html("p", {}, overview.answer),
    html(
      "details",
      {},
      html("summary", {}, "More, and what to know before you rely on this"),
      html("ul", {}, overview.details.map((line) => html("li", {}, line))),
    ),
  );
}

// As an image, the engine's picture can run nothing.
function cohortPicture({ title, svg: picture, caption }) {
  const src = `data:image/svg+xml,${encodeURIComponent(picture)}`;
  const frame = { class: "rg-cohort-figure is-scrolled", tabindex: 0 };
  return { title, caption, element: html("div", frame, html("img", { src, alt: title })) };
}

// Each page has a `title`, an `element`, a `caption`, and perhaps a `readout`.
function cohortTabs(pages) {
  const body = html("div");
  const readout = html("div", { class: "rg-readout", "aria-live": "polite" });
  const show = (page) => {
    fill(body, page.element, html("p", { class: "rg-cohort-caption" }, page.caption));
    fill(readout, page.readout);
    buttons.forEach((button, at) => button.setAttribute("aria-pressed", pages[at] === page));
  };
  const buttons = pages.map((page) => html("button", { click: () => show(page) }, page.title));
  show(pages[0]);
  const choice = html("div", { class: "rg-group is-choice" }, buttons);
  return html("div", {}, html("div", { class: "rg-cohort-bar" }, choice, readout), body);
}
