// One tree's boxes or rows on a sheet. A `spot` is {side, key, label}: a place that outlasts a
// redrawing. It is `whole` if it means the clone more than the label.

import { isBox } from "./drawing.js";

export class Pane {
  constructor(side) {
    Object.assign(this, { side, boxes: [], byKey: new Map(), byLabel: new Map() });
  }

  index(sheet) {
    this.sheet = sheet;
    this.boxes = sheet.parts.filter((part) => isBox(part) && part.side === this.side);
    this.byKey = new Map(this.boxes.map((box) => [box.key, box]));
    this.byLabel = new Map();
    for (const box of this.boxes) {
      box.labels = [...new Set(box.spots.map((spot) => spot.label))].filter((it) => it !== null);
      box.size = box.labels.length + box.hidden.length;
      box.above = this.byKey.get(box.parent);
      box.children = [];
      box.depth = box.above ? box.above.depth + 1 : 0;
      box.above?.children.push(box);
      for (const label of [...box.hidden, ...box.labels]) this.byLabel.set(label, box);
    }
  }

  spot(box, label = box.labels[0] ?? null) {
    return { side: this.side, key: box.key, label };
  }

  boxOf({ key, label }) {
    const box = this.byKey.get(key);
    return label === null || box?.labels.includes(label) ? box : this.byLabel.get(label);
  }

  // What to light for a label: its place in a clone, or else the whole box.
  elementsOf(box, label) {
    const spots = box.spots.filter((spot) => spot.label === label);
    const isPart = label !== null && spots.length > 0 && box.size > 1;
    return (isPart ? spots : [box]).map(({ element }) => element);
  }

  bringIntoView(box, label) {
    this.sheet.viewport.bringIntoView(areaOf(box, label));
  }

  shows(box, label) {
    return this.sheet.viewport.shows(areaOf(box, label));
  }
}

// That of a label; or else of the box's first line.
function areaOf(box, label) {
  const spot = box.spots.find((it) => it.label === label) ?? { ...box, x: 0, y: 0, height: 14 };
  return { ...spot, x: box.x + spot.x, y: box.y + spot.y };
}
