// The keyboard: all that the pointer can do.

import { ZOOM_STEP } from "./sheet.js";

const PAN_PX = 60;
const DIRECTIONS = { ArrowUp: [0, 1], ArrowDown: [0, -1], ArrowLeft: [1, 0], ArrowRight: [-1, 0] };

export const KEY_GUIDE = [
  ["↑ ↓ ← →", "Walk through a tree and the labels of a clone; Home goes to the root"],
  ["← →", "In the aligned view, cross to the other tree"],
  ["M", "Move the node with its branch: go to its new parent, then press Enter"],
  ["Enter", "Pick up one mutation with the chosen tool, as a drag of its name does"],
  ["S", "Swap the label: go to the other, then press Enter"],
  ["C", "Put the mutation into another clone: go there, then press Enter"],
  ["I", "Insert the mutation: go to a node, then Enter for above it or Shift Enter for below"],
  ["Esc", "Put it back"],
  ["A", "Add a node below"],
  ["R", "Rename the label"],
  ["Delete", "Delete the mutation; with Shift, its whole node. Children go to the parent"],
  ["F", "Fold or unfold what is below (or double-click)"],
  ["E", "List all the labels of a clone, or only a few"],
  ["V", "Switch between the aligned and the boxed view"],
  ["Ctrl Z", "Undo; with Shift, redo"],
  ["+ − 0", "Zoom in, zoom out, fit (or Ctrl and the wheel)"],
  ["Shift ↑ ↓ ← →", "Scroll (or drag the background)"],
  ["/", "Find a label; Enter goes to the next, Esc back to the tree"],
  ["[ ]", "Step back and on in the player"],
];

// Listens for the keys that `actionFor` has an action for, and keeps them from the notebook.
export function onKeys(element, actionFor) {
  element.addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const action = actionFor(key, event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
}

export function followTreeKeys(sheet, stage, tools) {
  const { canvas, viewport, sides } = sheet;

  function paneHere() {
    const side = stage.marks.selected?.side;
    return stage.panes[sides.includes(side) ? side : sides[0]];
  }

  // The selection in this tree: the label selected in the other, or else the root.
  function here(pane = paneHere()) {
    const { selected } = stage.marks;
    if (selected?.side === pane.side && !selected.ribbon) return selected;
    const box = pane.byLabel.get(selected?.label);
    return box ? pane.spot(box, selected.label) : pane.spot(pane.boxes[0]);
  }

  function enter(below) {
    if (stage.boxOf(here()).kind === "fold") tools.fold(here());
    else if (tools.carried) tools.drop({ ...here(), below });
    else tools.pickUp(here());
  }

  const onSelected = (action) => () => action(here());
  const actions = {
    Home: () => stage.select(paneHere().spot(paneHere().boxes[0])),
    m: onSelected((spot) => tools.pickUp({ ...spot, whole: true }, { tool: "move" })),
    s: onSelected((spot) => tools.pickUp(spot, { tool: "swap" })),
    c: onSelected((spot) => tools.pickUp(spot, { tool: "move_label" })),
    i: onSelected((spot) => tools.pickUp(spot, { tool: "place" })),
    a: onSelected((spot) => tools.add(spot)),
    r: onSelected((spot) => tools.rename(spot)),
    f: onSelected((spot) => tools.fold(spot)),
    e: onSelected((spot) => tools.expand(spot)),
    "+": () => viewport.zoom(ZOOM_STEP),
    "=": () => viewport.zoom(ZOOM_STEP),
    "-": () => viewport.zoom(1 / ZOOM_STEP),
    0: () => viewport.fit(),
  };

  onKeys(canvas, (key, { ctrlKey, metaKey, altKey, shiftKey }) => {
    if (ctrlKey || metaKey || altKey) return null;
    if (key === "Enter" || key === " ") return () => enter(shiftKey);
    if (key === "Delete" || key === "Backspace") {
      return onSelected((spot) => tools.remove(shiftKey ? { ...spot, whole: true } : spot));
    }
    if (!(key in DIRECTIONS)) return actions[key];
    if (shiftKey) return () => viewport.pan(...DIRECTIONS[key].map((way) => way * PAN_PX));
    if (sides.length === 1) return () => stage.select(neighbour(paneHere(), here(), key));
    const across = { ArrowLeft: stage.panes.a, ArrowRight: stage.panes.b }[key];
    return () => stage.select(across ? here(across) : nextInRows(paneHere(), here(), key));
  });
  canvas.addEventListener("keyup", ({ key }) => key === "Tab" && stage.select(here()));
}

// In the aligned view, up and down go through every label of one tree, from top to bottom.
function nextInRows(pane, spot, key) {
  const rows = pane.boxes.toSorted((one, other) => one.y - other.y);
  const spots = rows.flatMap((box) =>
    box.labels.length ? box.labels.map((label) => pane.spot(box, label)) : [pane.spot(box)],
  );
  const { key: row } = pane.boxOf(spot);
  const exact = spots.findIndex((it) => it.key === row && it.label === spot.label);
  const at = exact < 0 ? spots.findIndex((it) => it.key === row) : exact;
  return spots[at + (key === "ArrowUp" ? -1 : 1)] ?? spot;
}

// Up and down go through a clone's labels first. Left and right stay at one depth.
function neighbour(pane, spot, key) {
  const box = pane.boxOf(spot);
  const row = box.labels.indexOf(spot.label);
  if (key === "ArrowUp") {
    if (row > 0) return pane.spot(box, box.labels[row - 1]);
    const above = box.above;
    return above ? pane.spot(above, above.labels.at(-1)) : spot;
  }
  if (key === "ArrowDown") {
    if (row + 1 < box.labels.length) return pane.spot(box, box.labels[row + 1]);
    return box.children.length ? pane.spot(box.children[0]) : spot;
  }
  const level = pane.boxes.filter(({ depth }) => depth === box.depth);
  const beside = level[level.indexOf(box) + (key === "ArrowLeft" ? -1 : 1)];
  return beside ? pane.spot(beside) : spot;
}
