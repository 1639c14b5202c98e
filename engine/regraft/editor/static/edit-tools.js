// Every edit, whether the pointer, a key or a button asks for it. The engine has the last word.

import { askForLabel } from "./dialogs.js";

const isNode = (box) => box.kind !== "fold" && box.name !== null;
const isBareRoot = (pane, box) =>
  !box.labels.length && !box.hidden.length && pane.boxes.find((it) => it.name !== null) === box;

const DROP_ADVICE = "Drop it on a lit node, or go there and press Enter.";
const IN_PLAYER =
  "The player shows the trees part of the way through a script, so they cannot be edited. " +
  "Close it (Esc) to edit.";

// `targets` only says what to light up. A drop anywhere else gets the engine's reason.
export const TOOLS = {
  move: {
    text: "Move",
    key: "M",
    title: "Drag a node onto its new parent",
    hint: "Choose a new parent for",
    targets(pane, source) {
      const below = new Set([source]);
      for (const box of pane.boxes) if (below.has(box.above)) below.add(box);
      return pane.boxes.filter((box) => isNode(box) && !below.has(box) && box !== source.above);
    },
    request: (from, to) => ({ names: [from.node, to.node] }),
  },
  swap: {
    text: "Swap",
    key: "S",
    title: "Drag a label onto another to exchange them",
    hint: "Choose the label to swap with",
    targets: (pane, source) =>
      isBareRoot(pane, source)
        ? []
        : pane.boxes.filter((box) => isNode(box) && box !== source && !isBareRoot(pane, box)),
    request: (from, to) => ({ names: [from.label, to.label], nodes: [from.node, to.node] }),
  },
  move_label: {
    text: "To clone",
    key: "C",
    title: "Drag one mutation into another clone",
    hint: "Choose the clone that is to take",
    targets: (pane, source) =>
      source.labels.length ? pane.boxes.filter((box) => isNode(box) && box !== source) : [],
    request: (from, to) => ({ names: [from.label, to.node], nodes: [from.node, to.node] }),
  },
  place: {
    text: "Insert",
    key: "I",
    title: "Drag one mutation to just above or below a node; nothing else moves",
    hint: "Choose where to insert",
    advice: "Drop it on a node's upper or lower half, or press Enter or Shift Enter.",
    targets(pane, source) {
      const isAlone = source.labels.length + source.hidden.length < 2;
      const others = pane.boxes.filter((box) => isNode(box) && !(isAlone && box === source));
      return source.labels.length ? others : [];
    },
    request: (from, to, { below }) => ({
      operation: below ? "place_below" : "place_above",
      names: [from.label, to.node],
      nodes: [from.node, to.node],
    }),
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
    return { node: box.name, label: line?.mutation ?? line?.label ?? box.name };
  }

  refuse(reason) {
    this.say(reason);
    return null;
  }

  pickUp(spot, tool = this.tool, dragged = false) {
    const from = this.named(spot);
    if (!from) return false;
    this.say(null);
    const { targets, hint, advice = DROP_ADVICE } = TOOLS[tool];
    const box = this.stage.boxOf(spot);
    const more = box.labels.length + box.hidden.length - 1;
    const clone = more > 0 ? `${box.labels[0] ?? box.hidden[0]} +${more}` : from.label;
    const name = tool === "move" ? clone : from.label;
    const carried = { spot, from, tool, targets, hint, advice, name, dragged };
    this.stage.mark({ selected: { ...spot, whole: false }, carried });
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
    await this.deliver(carried, target);
    this.stage.mark({});
  }

  async deliver({ spot, from, tool }, target) {
    if (!target) return;
    const [source, aimed] = [spot, target].map((it) => this.stage.boxOf(it));
    const pane = this.stage.panes[spot.side];
    if (aimed === source && !TOOLS[tool].targets(pane, source).includes(source)) return;
    if (target.side !== spot.side) return this.say("A node stays in its own tree. Drop it there.");
    const to = this.named(target);
    if (!to) return;
    const request = { side: spot.side, operation: tool, ...TOOLS[tool].request(from, to, target) };
    if ((await this.ask("edit", request)) === false) this.say("It is there already.");
  }

  add(spot) {
    this.withNewLabel(spot, "add", "Add a node under", ({ node }, label) => [label, node]);
  }

  rename(spot) {
    this.withNewLabel(spot, "rename", "Rename", (old, label) => [old.label, label]);
  }

  withNewLabel(spot, operation, title, names) {
    const old = this.named(spot);
    if (!old) return;
    const { side } = spot;
    const value = operation === "rename" ? old.label : "";
    askForLabel(this.root, `${title} ${old.label}`, value, async (label) => {
      if (label === value && value) return;
      await this.host.ask("edit", { side, operation, names: names(old, label) });
      const box = this.stage.panes[side].byLabel.get(label);
      if (box) this.stage.select(this.stage.panes[side].spot(box, label));
    });
  }

  async remove(spot) {
    const old = this.named(spot);
    if (!old) return;
    const pane = this.stage.panes[spot.side];
    const { above } = this.stage.boxOf(spot);
    const done = await this.ask("edit", {
      side: spot.side,
      operation: "delete",
      names: [old.node],
    });
    if (done && above && pane.byKey.has(above.key)) this.stage.select(pane.spot(above));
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
    const folded = labels.filter((label) => this.stage.isFoldedAway(label));
    if (folded.length && !this.locked) await this.ask("reveal", { labels: folded });
    this.stage.bringIntoView(labels[0]);
  }
}
