// Every edit, whether the pointer, a key or a button asks for it. The engine has the last word.

import { askForLabel } from "./dialogs.js";

const isNode = (box) => box.kind !== "fold" && box.name !== null;
const isBareRoot = (pane, box) => !box.size && pane.boxes.find((it) => it.name !== null) === box;

const DROP_ADVICE = "Drop it on a lit node, or go there and press Enter.";
const IN_PLAYER =
  "The player shows the trees part of the way through a script, so they cannot be edited. " +
  "Close it (Esc) to edit.";

const OWN_TREE = "A node stays in its own tree. Drop it there.";
const BY_NAME = "This takes one mutation, so take it by its name. A count such as +12 lists more.";

const otherNodes = (pane, source) => pane.boxes.filter((box) => isNode(box) && box !== source);
const swappable = (pane, source) =>
  isBareRoot(pane, source) ? [] : otherNodes(pane, source).filter((it) => !isBareRoot(pane, it));

// The edits that take something to a target, by their names in the engine. `targets` only says
// what to light up: a drop anywhere else gets the engine's reason. A `whole` one takes a node.
const DRAGS = {
  move: {
    whole: true,
    hint: "Choose a new parent for",
    targets(pane, source) {
      const below = new Set([source]);
      for (const box of pane.boxes) if (below.has(box.above)) below.add(box);
      return pane.boxes.filter((box) => isNode(box) && !below.has(box) && box !== source.above);
    },
  },
  move_alone: {
    hint: "Choose a new parent for",
    advice: "Only this mutation moves. To take its clone and its branch, drag the dot.",
    targets: (pane, source) => otherNodes(pane, source.size > 1 ? null : source),
  },
  swap: { hint: "Choose the label to swap with", targets: swappable },
  swap_nodes: { whole: true, hint: "Choose the node to swap with", targets: swappable },
  move_label: { hint: "Choose the clone that is to take", targets: otherNodes },
  place: {
    hint: "Choose where to insert",
    advice: "Drop it on a node's upper or lower half, or press Enter or Shift Enter.",
    targets: (pane, source) => DRAGS.move_alone.targets(pane, source),
  },
};

// What each tool does with a mutation's `name`, and with a node's `dot`.
export const TOOLS = {
  move: {
    text: "Move",
    key: "M",
    title: "Drag a name to move that mutation, or a dot to move its branch",
    name: "move_alone",
    dot: "move",
  },
  swap: {
    text: "Swap",
    key: "S",
    title: "Drag a label onto another to exchange them",
    name: "swap",
    dot: "swap_nodes",
  },
  move_label: {
    text: "To clone",
    key: "C",
    title: "Drag one mutation into another clone",
    name: "move_label",
  },
  place: {
    text: "Insert",
    key: "I",
    title: "Drag one mutation to just above or below a node; nothing else moves",
    name: "place",
  },
};

export class EditTools {
  constructor({ host, stage, root, say }) {
    Object.assign(this, { host, stage, root, say });
    this.tool = "move";
    this.gone = null; // why nothing can be asked any more
    this.locked = false; // while the player shows other trees than those that are edited
  }

  get carried() {
    return this.stage.marks.carried;
  }

  // Resolves to the engine's answer, or to undefined once its refusal is shown.
  ask(name, args) {
    this.say(this.gone);
    if (this.gone) return Promise.resolve();
    return this.host.ask(name, args).catch((error) => this.say(error.message));
  }

  // The names by which the engine knows a spot; or null, once it is said why there are none.
  named(spot) {
    const box = this.stage.boxOf(spot);
    if (this.gone) return this.refuse(this.gone);
    if (this.locked) return this.refuse(IN_PLAYER);
    if (!box || spot.ribbon) return this.refuse("Select a node first.");
    if (box.kind === "fold") return this.refuse("These nodes are folded. Open the fold first.");
    if (!isNode(box)) return this.refuse("This root was added for the comparison only.");
    const line = box.spots.find((it) => it.label !== null && it.label === spot.label);
    const whole = !line || Boolean(spot.whole);
    const label = line?.own ?? line?.label ?? box.name;
    const isOneLabel = Boolean(line) && (!whole || box.size === 1);
    return { node: box.name, label, mutation: line?.mutation ?? label, whole, isOneLabel };
  }

  refuse(reason) {
    this.say(reason);
    return null;
  }

  pickUp(spot, { tool = this.tool, dragged = false } = {}) {
    const from = this.named(spot);
    if (!from) return false;
    const box = this.stage.boxOf(spot);
    const { name: byName, dot: byDot } = TOOLS[tool];
    const operation = (from.whole && byDot) || (from.isOneLabel && byName);
    this.say(operation ? null : BY_NAME);
    if (!operation) return false;
    const { targets, hint, whole = false, advice = DROP_ADVICE } = DRAGS[operation];
    const branch = operation === "move" && box.children.length ? " and its branch" : "";
    const name = (whole ? box.caption : from.label) + branch;
    const carried = { spot, from, operation, whole, targets, hint, advice, name, dragged };
    this.stage.mark({ selected: spot, carried });
    return true;
  }

  putBack() {
    if (this.carried) this.stage.mark({ carried: null });
  }

  // The marks of the drag stay until the answer comes, so that the tree is painted only once.
  async drop(target) {
    const { carried } = this;
    const selected = this.stage.boxOf(carried.spot) ? carried.spot : null;
    Object.assign(this.stage.marks, { carried: null, hovered: null, selected });
    const changed = await this.deliver(carried, target);
    if (changed && this.stage.boxOf(selected)) this.stage.select(selected);
    else this.stage.mark({});
  }

  // Resolves to whether the tree has changed.
  async deliver({ spot, from, operation, targets }, target) {
    if (!target) return false;
    const [source, aimed] = [spot, target].map((it) => this.stage.boxOf(it));
    const pane = this.stage.panes[spot.side];
    if (aimed === source && !targets(pane, source).includes(source)) return false;
    if (target.side !== spot.side) return this.refuse(OWN_TREE);
    const to = this.named(target);
    if (!to) return false;
    if (operation === "swap" && !to.isOneLabel && aimed.size) return this.refuse(BY_NAME);
    const placing = target.below ? "place_below" : "place_above";
    const changed = await this.ask("edit", {
      side: spot.side,
      operation: operation === "place" ? placing : operation,
      names: [from.label, to.label],
      nodes: [from.node, to.node],
    });
    if (changed === false) this.say("It is there already.");
    return changed;
  }

  add(spot) {
    const parent = this.named(spot);
    if (!parent) return;
    const title = `Add a node under ${this.stage.boxOf(spot).caption}`;
    this.withNewLabel(spot.side, title, "", (label) => ({
      operation: "add",
      names: [label, parent.label],
      nodes: [label, parent.node],
    }));
  }

  rename(spot) {
    const old = this.named(spot);
    if (!old) return;
    if (!old.isOneLabel) return this.say(BY_NAME);
    // A loss goes by its mutation's name, which changes wherever it stands.
    const { mutation } = old;
    this.withNewLabel(spot.side, `Rename ${mutation}`, mutation, (label) => ({
      operation: "rename",
      names: [mutation, label],
    }));
  }

  withNewLabel(side, title, value, editFor) {
    askForLabel(this.root, title, value, async (label) => {
      if (label === value && value) return;
      await this.host.ask("edit", { side, ...editFor(label) });
      const box = this.stage.panes[side].byLabel.get(label);
      if (box) this.stage.select(this.stage.panes[side].spot(box, label));
    });
  }

  // Just what is highlighted goes: one mutation, or a whole node.
  async remove(spot) {
    const old = this.named(spot);
    if (!old) return;
    const pane = this.stage.panes[spot.side];
    const { above, key } = this.stage.boxOf(spot);
    const operation = old.whole ? "delete" : "delete_label";
    const edit = { side: spot.side, operation, names: [old.label], nodes: [old.node] };
    const done = await this.ask("edit", edit);
    const nearest = pane.byKey.get(key) ?? pane.byKey.get(above?.key);
    if (done && nearest) this.stage.select(pane.spot(nearest));
  }

  // `label` names one of the listed differences, and `side` the tree that is to give way.
  async putAsInOther(side, label) {
    if (this.locked) return this.say(IN_PLAYER);
    if (await this.ask("put_as_in_other", { side, label })) this.stage.bringIntoView(label, side);
  }

  // Opens a fold; or else folds, or unfolds, all that is below a node.
  fold(spot) {
    const box = this.stage.boxOf(spot);
    const isFold = box?.kind === "fold" && !this.locked;
    if (!isFold && !this.named(spot)) return;
    const [below, ...beside] = box.children;
    const isShut = below?.kind === "fold" && !beside.length && !below.children.length;
    const { side } = spot;
    if (isFold || isShut) this.ask("unfold", { side, node: (isFold ? box : below).name });
    else if (below) this.ask("fold", { side, node: box.name });
  }

  // Lists all the labels of a clone, or only a few again.
  expand(spot) {
    if (this.named(spot))
      this.ask("expand", { side: spot.side, node: this.stage.boxOf(spot).name });
  }

  // Draws these labels in both trees, and goes to the first.
  async reveal(labels) {
    const isFolded = labels.some((label) => this.stage.isFoldedAway(label));
    if (isFolded && !this.locked) await this.ask("reveal", { labels });
    this.stage.bringIntoView(labels[0]);
  }
}
