// The engine's figure as SVG elements. Every mark is the engine's; only what is pointed at is ours.

import { fill, setIfChanged, svg } from "./dom.js";
import { Layer } from "./layer.js";

const HALO = 3;
const RIBBON_GRIP = 7;
const OVERHANG = 80;
const DOT = { cy: -2, r: 3 };
const BOXES = new Set(["node", "fold", "empty", "added-root"]);

export const isBox = (part) => BOXES.has(part.kind);

export class Drawing {
  constructor() {
    this.layer = new Layer();
    this.element = this.layer.element;
    this.parts = [];
    this.area = [0, 0, 0, 0];
  }

  // Returns the parts, each with its `element`, and each of its spots with its own.
  update({ parts, font }, inRows) {
    for (const [name, value] of Object.entries(font)) setIfChanged(this.element, name, `${value}`);
    this.layer.redraw(() => {
      this.parts = parts.map((part) => {
        const { key, width, height, elements, spots = [], title } = part;
        const description = [key, width, height, elements, spots, title];
        const member = this.layer.take(description, () => drawPart(part, inRows));
        const drawn = spots.map((spot, at) => ({ ...spot, element: member.spots[at] }));
        return { ...part, spots: drawn, member, element: member.element };
      });
    });
    return this.parts;
  }

  // `left` is the share of a glide still to go. Parts with a `start` move, and new lines fade in.
  place(left) {
    for (const part of this.parts) {
      const [across, down] = (part.offset = part.start?.map((by) => by * left) ?? [0, 0]);
      const [x, y] = [part.x + across, part.y + down];
      part.member.bounds = [x, y, x + part.width, y + part.height];
      setIfChanged(part.element, "transform", `translate(${x} ${y})`);
      const opacity = part.start ? 1 : (1 - left) ** 3;
      if (!isBox(part)) setIfChanged(part.element, "opacity", `${opacity}`);
    }
    this.layer.showWithin(this.area);
  }

  showWithin([left, top, right, bottom]) {
    this.area = [left - OVERHANG, top - OVERHANG, right + OVERHANG, bottom + OVERHANG];
    this.layer.showWithin(this.area);
  }
}

// One mark on its own, as in a legend or a list.
export function drawSample({ width, height, top, font, elements }) {
  const attributes = { class: "rg-sample", width, height, viewBox: `0 ${top} ${width} ${height}` };
  return svg("svg", { ...attributes, ...font }, elements.map(drawElement));
}

function drawElement([tag, attributes, text]) {
  return svg(tag, attributes, text);
}

// Only what can be lit is made at once. The marks wait until the part is in view.
function drawPart(part, inRows) {
  const { kind, side, name, width, height, elements, title } = part;
  const marks = () => [title && svg("title", {}, title), elements.map(drawElement)];
  const group = (attributes, children, spots = []) => {
    const element = svg("g", attributes);
    return { element, spots, finish: () => fill(element, children()) };
  };
  if (kind === "ribbon") {
    const { d, "stroke-width": thickness = 1 } = elements.at(-1)[1];
    const along = (name, width) => svg("path", { class: name, d, "stroke-width": width });
    return group({ class: "rg-ribbon" }, () => [
      along("rg-glow", Number(thickness) + 3),
      marks(),
      along("rg-grip", Math.max(RIBBON_GRIP, Number(thickness))),
    ]);
  }
  if (!isBox(part)) return group({ class: `rg-${kind}` }, marks);
  const spots = part.spots.map(({ label, x, y, width, height }) => {
    const name = label === null ? "rg-spot is-count" : "rg-spot";
    return svg("rect", { class: name, "data-label": label, x, y, width, height, rx: 3 });
  });
  const halo = inRows ? 0 : HALO;
  // A row has its dot from the engine. A box needs one too, by which to take its branch.
  const needsDot = !inRows && kind === "node";
  const dot = needsDot && svg("circle", { class: "rg-dot", cx: width / 2, ...DOT });
  const around = { x: -HALO, y: -halo, width: width + 2 * HALO, height: height + 2 * halo };
  return group(
    { class: `rg-box is-${kind}`, "data-side": side, "data-name": kind !== "fold" && name },
    () => [svg("rect", { class: "rg-halo", rx: 6, ...around }), marks(), spots, dot],
    spots,
  );
}
