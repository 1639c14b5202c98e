// One figure under its headings: a tree of boxes, or both trees aligned.

import { button } from "./buttons.js";
import { counted, fill, html } from "./dom.js";
import { Drawing, isBox } from "./drawing.js";
import { Motion } from "./motion.js";
import { Viewport } from "./viewport.js";

export const TITLES = { a: "First tree", b: "Second tree" };
export const ZOOM_STEP = 1.3;
const MOST_ANIMATED = 700;

export class Sheet {
  constructor(sides) {
    Object.assign(this, { sides, parts: [], motion: new Motion(), drawing: new Drawing() });
    const title = sides.length > 1 ? "Both trees" : TITLES[sides[0]];
    const label = `${title}. Arrow keys walk through it, and ? lists the other keys.`;
    const attributes = { tabindex: 0, role: "application", "aria-label": label };
    this.canvas = html("div", { class: "rg-canvas", ...attributes });
    this.viewport = new Viewport(this.canvas, this.drawing);
    const zoom = (factor) => () => this.viewport.zoom(factor);
    const zooming = html(
      "div",
      { class: "rg-zoom" },
      button({ symbol: "minus", title: "Zoom out", key: "-", click: zoom(1 / ZOOM_STEP) }),
      button({ symbol: "add", title: "Zoom in", key: "+", click: zoom(ZOOM_STEP) }),
      button({ symbol: "fit", title: "Fit", key: "0", click: () => this.viewport.fit() }),
    );
    this.headings = sides.map((side) => html("div", { class: "rg-heading", "data-side": side }));
    const header = html("header", {}, this.headings[0], zooming, this.headings[1]);
    // Scroll bars may not show until they are used.
    const down = () => this.viewport.pan(0, -0.8 * this.viewport.size[1]);
    const more = button({ text: "More below", class: "rg-more", tabindex: -1, click: down });
    this.element = html("section", { class: "rg-sheet" }, header, this.canvas, more);
  }

  describe(headingOf) {
    this.sides.forEach((side, at) => {
      const { name, details, clones, tag } = headingOf(side);
      const place = side === "a" ? "first" : "second"; // as the script's sentences call it
      const all = [details, place !== name && place, clones && counted(clones, "clone")];
      const more = all.filter(Boolean).join(" · ");
      fill(
        this.headings[at],
        html(
          "div",
          {},
          html("strong", { title: `${TITLES[side]}: ${name}` }, name),
          tag && html("span", { class: "rg-tag" }, tag),
        ),
        html("span", { class: "rg-details", title: more }, more),
      );
    });
  }

  // Takes a new figure. `settle` then shows it, once the stage has chosen the scale.
  take(figure) {
    this.before = { view: this.viewport.view, byKey: this.byKey ?? new Map() };
    this.parts = this.drawing.update(figure, this.sides.length > 1);
    this.byKey = new Map(this.parts.map((part) => [part.key, part]));
    this.byElement = new Map(this.parts.map((part) => [part.element, part]));
    this.viewport.extent = { width: figure.width, height: figure.height };
    this.drawing.place(0);
  }

  // What was there before glides from where it was.
  settle(milliseconds) {
    const { view, byKey } = this.before;
    const kept = this.parts.filter((it) => byKey.has(it.key) && (isBox(it) || !it.member.isNew));
    if (this.viewport.scrolled.some(Boolean)) this.holdStill(kept.filter(isBox));
    const now = this.viewport.view;
    for (const part of kept) {
      const old = byKey.get(part.key);
      part.start = ["x", "y"].map((axis, at) => {
        const onCanvas = view[axis] + (old[axis] + old.offset[at]) * view.scale;
        return (onCanvas - now[axis]) / now.scale - part[axis];
      });
    }
    const moves = kept.some(({ start }) => Math.hypot(...start) > 0.5);
    const time = moves && this.parts.length <= MOST_ANIMATED ? milliseconds : 0;
    this.motion.run(time, (left) => this.drawing.place(left));
  }

  // Scrolls by as much as an edit has shifted most of what was in view.
  holdStill(boxes) {
    const { view, byKey } = this.before;
    const seen = boxes.filter(({ key }) => this.viewport.shows(byKey.get(key), view));
    const drift = ["x", "y"].map((axis) => {
      const shifts = seen.map((box) => box[axis] - byKey.get(box.key)[axis]);
      return shifts.sort((one, other) => one - other)[shifts.length >> 1] ?? 0;
    });
    this.viewport.pan(...drift.map((by) => -by * this.viewport.scale));
  }

  partAt(element) {
    return this.byElement?.get(element?.closest(".rg-box, .rg-ribbon"));
  }
}
