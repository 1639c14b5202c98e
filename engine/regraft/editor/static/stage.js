// The trees, side by side or aligned, and all that is marked on them.

import { html } from "./dom.js";
import { isBox } from "./drawing.js";
import { Pane } from "./pane.js";
import { Sheet } from "./sheet.js";
import { LEGIBLE } from "./viewport.js";

const EDIT_MS = 320;
// An edit leaves the scale alone while the tree fills about as much of its sheet as it should.
const [UNDERFILL, OVERFILL] = [0.85, 1.015];
export const HEADER_PX = 36;
const NARROW_PX = 460;

export class Stage {
  constructor(signal) {
    this.panes = { a: new Pane("a"), b: new Pane("b") };
    this.sheets = { a: new Sheet(["a"]), b: new Sheet(["b"]), both: new Sheet(["a", "b"]) };
    this.shown = [];
    this.element = html("div", { class: "rg-stage" });
    // `pointed` is what a list or the player speaks of; `carried` is set by the EditTools.
    this.marks = { hovered: null, selected: null, carried: null, pointed: [], matches: [] };
    this.conserved = null; // the labels and the whole boxes to mark as such
    this.painted = [];
    this.onMark = this.onResize = () => {};
    const resizes = new ResizeObserver(() => {
      this.measure();
      this.frame(false);
      this.onResize();
    });
    resizes.observe(this.element);
    signal.addEventListener("abort", () => resizes.disconnect());
  }

  get both() {
    return Object.values(this.panes);
  }

  // `figures` has "a" and "b", or "both". With `anew`, the view starts over on other trees.
  show(figures, { anew = false, milliseconds = EDIT_MS } = {}) {
    const sheets = Object.keys(figures).map((name) => this.sheets[name]);
    const switched = sheets[0] !== this.shown[0];
    const watched = this.isInView(this.marks.selected) && this.marks.selected;
    if (switched) this.switchTo(sheets);
    for (const [name, figure] of Object.entries(figures)) this.sheets[name].take(figure);
    for (const pane of this.both) pane.index(this.sheets[figures.both ? "both" : pane.side]);
    const afresh = anew || switched;
    if (afresh) {
      this.unframed = true;
      this.measure();
    }
    this.frame(!afresh);
    for (const sheet of sheets) sheet.settle(afresh ? 0 : milliseconds);
    if (afresh) this.frame(false);
    else if (this.boxOf(watched)) this.bringSpotIntoView(watched);
    const kept = (spot) => (this.boxOf(spot) ? spot : null);
    this.mark({ hovered: kept(this.marks.hovered), selected: kept(this.marks.selected) });
  }

  // The focus must not fall into what is around the editor, where keys mean other things.
  switchTo(sheets) {
    const hadFocus = this.shown.some(({ element }) => element.matches(":focus-within"));
    for (const { element } of this.shown) element.remove();
    this.element.prepend(...sheets.map(({ element }) => element));
    if (hadFocus) sheets[0].canvas.focus({ preventScroll: true });
    this.shown = sheets;
  }

  // Wide trees of boxes that do not fit side by side lie one above the other.
  measure() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!this.shown.length || !width) return;
    const scaleIn = (size) => Math.min(...this.shown.map((it) => it.viewport.scaleToFit(size)));
    const beside = scaleIn([width / 2, height - HEADER_PX]);
    const stacked = scaleIn([width, height / 2 - HEADER_PX]);
    const stacks = width < NARROW_PX || (beside < 0.9 && stacked > 1.2 * beside && stacked > 0.6);
    this.element.classList.toggle("is-stacked", stacks && this.shown.length > 1);
    for (const { viewport } of this.shown) viewport.measure();
  }

  // Trees are shown at one scale, and whole if they can be read so. Otherwise they scroll.
  frame(steadily) {
    if (!this.shown[0]?.viewport.size[0]) return;
    const best = Math.max(LEGIBLE, Math.min(...this.shown.map((it) => it.viewport.scaleToFit())));
    for (const { viewport, parts, sides } of this.shown) {
      viewport.zoomed &&= !this.unframed;
      const { scale, zoomed } = viewport;
      const steady = steadily && scale < best * OVERFILL && scale > best * UNDERFILL;
      viewport.rescale(zoomed || steady ? scale : best);
      if (!this.unframed) continue;
      const root = parts.find(isBox);
      const across = sides.length > 1 ? 0 : root.x + root.width / 2;
      viewport.put([across, 0], [viewport.size[0] / 2, viewport.size[1]]);
    }
    this.unframed = false;
  }

  boxOf(spot) {
    return spot && this.panes[spot.side].boxOf(spot);
  }

  // A ribbon stands for its row in the first tree, and names itself.
  spotAt(element) {
    const part = this.shown.map((sheet) => sheet.partAt(element)).find(Boolean);
    if (!part) return null;
    if (!isBox(part)) return { side: "a", key: part.links[0], label: null, ribbon: part.key };
    const { label } = element.dataset;
    return { ...this.panes[part.side].spot(part, label), whole: label === undefined };
  }

  ribbonOf(spot) {
    return spot?.ribbon && this.panes.a.sheet.byKey.get(spot.ribbon);
  }

  select(spot) {
    this.mark({ selected: spot, hovered: null });
    this.bringSpotIntoView(spot);
  }

  bringSpotIntoView(spot) {
    this.panes[spot.side].bringIntoView(this.boxOf(spot), spot.label);
  }

  isInView(spot) {
    const box = this.boxOf(spot);
    return Boolean(box) && this.panes[spot.side].shows(box, spot.label);
  }

  isFoldedAway(label) {
    return this.both.some((pane) => pane.byLabel.get(label)?.hidden.includes(label));
  }

  // On one sheet, `side` has the last word if both places do not fit.
  bringIntoView(label, side = "a") {
    for (const pane of side === "a" ? this.both.reverse() : this.both) {
      if (pane.byLabel.has(label)) pane.bringIntoView(pane.byLabel.get(label), label);
    }
  }

  mark(changes) {
    const { hovered, selected, carried, pointed, matches } = Object.assign(this.marks, changes);
    for (const [element, name] of this.painted.splice(0)) element.classList.remove(name);
    const labelOf = (spot) => (spot?.whole && this.ribbonsOf(spot).length ? null : spot?.label);
    const spoken = carried ? [] : [labelOf(hovered), labelOf(selected), ...pointed];
    for (const pane of this.both) {
      if (this.conserved && !carried) this.paintConserved(pane, this.conserved);
      this.paintLabels(pane, matches, "is-match");
      this.paintLabels(pane, spoken, "is-lit");
    }
    if (carried) this.paintCarried(carried, hovered ?? selected);
    else {
      const listed = pointed.flatMap((label) => this.ribbonsOfLabel(label));
      this.paintRibbons(hovered || !listed.length ? this.ribbonsOf(hovered ?? selected) : listed);
      if (hovered ? this.ribbonsOf(hovered).length : listed.length) {
        this.paint([this.panes.a.sheet.canvas], "is-pointing");
      }
      if (selected && !selected.ribbon) this.paintSpot(selected, "is-selected");
    }
    this.onMark();
  }

  ribbonsOf(spot) {
    const box = this.boxOf(spot);
    if (!box) return [];
    if (spot.ribbon) return [this.ribbonOf(spot)].filter(Boolean);
    if (!spot.whole && spot.label !== null) return this.ribbonsOfLabel(spot.label);
    return box.links.map((key) => this.panes.a.sheet.byKey.get(key));
  }

  ribbonsOfLabel(label) {
    const [left, right] = this.both.map((pane) => pane.byLabel.get(label)?.links ?? []);
    const between = left.filter((key) => right.includes(key));
    const ribbons = between.map((key) => this.panes.a.sheet.byKey.get(key));
    const naming = ribbons.filter(({ labels }) => labels.includes(label));
    return naming.length ? naming : ribbons;
  }

  paintRibbons(ribbons) {
    for (const { element, links } of ribbons) {
      this.paint([element], "is-lit");
      this.paint(
        links.map((key) => this.panes.a.sheet.byKey.get(key).element),
        "is-partner",
      );
    }
  }

  paintCarried({ spot, operation, whole, targets }, aim) {
    const [pane, box] = [this.panes[spot.side], this.boxOf(spot)];
    if (!box) return;
    const legal = targets(pane, box);
    this.paint([pane.sheet.canvas], "is-carrying");
    this.paint(
      legal.map(({ element }) => element),
      "is-legal",
    );
    this.paint(whole ? [box.element] : pane.elementsOf(box, spot.label), "is-carried");
    this.paint([box.element], "is-source");
    const aimed = !aim?.ribbon && this.boxOf(aim);
    if (!aimed || (aimed === box && !legal.includes(box))) return;
    if (!legal.includes(aimed)) return this.paint([aimed.element], "is-refused");
    this.paint([aimed.element], "is-target");
    if (operation === "place") this.paint([aimed.element], aim.below ? "is-below" : "is-above");
    if (operation === "swap") this.paintSpot(aim, "is-lit");
  }

  paintConserved(pane, { boxes, labels }) {
    const [whole, named] = [new Set(boxes), new Set(labels)];
    for (const box of pane.boxes) {
      const marked = whole.has(box.key) ? [box] : box.spots.filter(({ label }) => named.has(label));
      this.paint(
        marked.map(({ element }) => element),
        "is-conserved",
      );
    }
  }

  paintLabels(pane, labels, name) {
    for (const label of labels) {
      const box = pane.byLabel.get(label);
      if (box) this.paint(pane.elementsOf(box, label), name);
    }
  }

  paintSpot(spot, name) {
    const label = spot.whole ? null : spot.label;
    this.paint(this.panes[spot.side].elementsOf(this.boxOf(spot), label), name);
  }

  paint(elements, name) {
    for (const element of elements) {
      element.classList.add(name);
      this.painted.push([element, name]);
    }
  }
}
