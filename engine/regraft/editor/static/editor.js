// The editor's parts, put together. It knows its surroundings only as a `host`:
//   signal                  aborts when the editor leaves the page
//   ask(name, arguments)    resolves to a request's reply, after any new scene has been shown
//   follow(show)            calls `show` with each scene
//   save({file, type, base64})  may resolve to a sentence for the user
//   height()                the pixels that the editor may take
//   fullScreen(on)          or null, where there is none
//   largestUpload, tooLarge  in bytes, and the advice for a larger file

import { showKeys } from "./dialogs.js";
import { clamp, html } from "./dom.js";
import { openLoadDialog, openSaveDialog } from "./files.js";
import { Finder } from "./finder.js";
import { EditTools } from "./edit-tools.js";
import { Headline } from "./headline.js";
import { KEY_GUIDE, followTreeKeys, onKeys } from "./keys.js";
import { Panel } from "./panel.js";
import { Player } from "./player.js";
import { followPointer } from "./pointer.js";
import { HEADER_PX, Stage } from "./stage.js";
import { Toolbar } from "./toolbar.js";
import { MARGIN } from "./viewport.js";
import { Why } from "./why.js";

const FRAME_MS = 800;
const TOAST_MS = 8000;
const STAGE_HEIGHTS = [300, 760];
const BORDERS_PX = 2;
const ROOM_TO_GROW_PX = 50;
const SCROLL_BAR_PX = 12;
const RESIZE_MS = 150;
const LISTS_AFTER_MS = 80;

export class Editor {
  constructor(host, element) {
    const root = element.appendChild(html("div", { class: "rg" }));
    Object.assign(this, { host, root });
    const stage = (this.stage = new Stage(host.signal));
    const say = (text) => this.say(text);
    const tools = (this.tools = new EditTools({ host, stage, root, say }));
    this.finder = new Finder(stage, tools);
    this.toolbar = new Toolbar({ stage, tools, finder: this.finder, commands: this.commands });
    this.headline = new Headline(tools);
    this.why = new Why(host, stage);
    this.player = new Player(tools, host.signal, () => this.draw());
    this.panel = new Panel(stage, tools, this.player);
    this.toast = html("p", { class: "rg-toast", role: "alert" });
    stage.element.append(this.toast);
    this.body = html(
      "div",
      { class: "rg-body" },
      stage.element,
      this.why.element,
      this.panel.element,
    );
    this.notice = html("p", { class: "rg-notice", role: "alert" });
    root.append(this.toolbar.element, this.notice, this.headline.element, this.body);

    stage.onMark = () => {
      if (this.heldBack && !tools.carried) return this.follow(this.heldBack);
      this.why.update();
      this.toolbar.showSelection();
    };
    stage.onResize = () => {
      if (!this.isSized) this.resize();
      if (this.isUntouched && this.scene) this.showFirstDifference();
      clearTimeout(this.resizeTimer);
      this.resizeTimer = setTimeout(() => this.tellRoom(), this.toldRoom ? RESIZE_MS : 0);
    };
    for (const sheet of Object.values(stage.sheets)) {
      followPointer(sheet, stage, tools);
      followTreeKeys(sheet, stage, tools);
    }
    this.isUntouched = true; // until then, the view may still follow the first answers
    const touch = () => (this.isUntouched = false);
    for (const name of ["pointerdown", "wheel", "keydown"]) {
      root.addEventListener(name, touch, { capture: true, passive: true });
    }
    onKeys(root, (key, event) => this.actionFor(key, event));
    host.follow((scene) => this.receive(scene));
  }

  setTheme(theme) {
    this.root.dataset.theme = theme;
  }

  setFullScreen(on) {
    this.root.classList.toggle("is-full", on);
  }

  // A line that stays until it is replaced. Once the host is `gone`, only Save still works.
  setNotice(text, { gone = false } = {}) {
    if (this.notice.textContent !== (text ?? "")) this.notice.textContent = text;
    this.tools.gone = gone ? text : null;
    this.root.classList.toggle("is-gone", gone);
  }

  // Not after edits, so that they never move what is around the editor.
  resize() {
    if (!this.scene) return;
    const tallest = Math.max(...Object.values(this.scene.figures).map(({ height }) => height));
    const wanted = tallest + HEADER_PX + 2 * MARGIN + ROOM_TO_GROW_PX;
    const height = clamp(wanted, STAGE_HEIGHTS[0], this.tallestStage);
    this.body.style.setProperty("--stage-height", `${height}px`);
    this.isSized = this.root.offsetWidth > 0; // a notebook builds it before it is on the page
    if (this.isSized) this.stage.onResize();
  }

  get tallestStage() {
    const around = [this.toolbar, this.headline, this.why].map((it) => it.element.offsetHeight);
    const taken = around.reduce((sum, height) => sum + height, BORDERS_PX);
    return clamp(this.host.height() - taken, ...STAGE_HEIGHTS);
  }

  // The engine lays the trees out for this room. It is told once of each size, or else two pages
  // on one state would never stop correcting each other.
  tellRoom() {
    const { clientWidth, clientHeight } = this.stage.element;
    if (!clientWidth || !this.scene || this.tools.gone || this.host.signal.aborted) return;
    const tallest = this.root.classList.contains("is-full") ? clientHeight : this.tallestStage;
    const width = clientWidth - 2 * MARGIN - SCROLL_BAR_PX;
    const height = Math.round(tallest) - HEADER_PX - 2 * MARGIN;
    if (this.toldRoom === `${width} ${height}`) return;
    this.toldRoom = `${width} ${height}`;
    this.host.ask("room", { width, height }).catch(() => (this.toldRoom = null));
  }

  // Trees are loaded in pairs, so the other tree comes next.
  get nextToLoad() {
    return this.stage.marks.selected?.side ?? (this.lastLoaded === "a" ? "b" : "a");
  }

  get commands() {
    const { root, host, tools } = this;
    return {
      undo: () => tools.ask("undo"),
      redo: () => tools.ask("redo"),
      reset: () => tools.ask("reset"),
      load: () => openLoadDialog(root, host, this.nextToLoad, (side) => (this.lastLoaded = side)),
      save: () => openSaveDialog(root, host, tools.gone && this.scene.keepsake),
      fullScreen: host.fullScreen && (() => host.fullScreen(!root.classList.contains("is-full"))),
      view: async (view) => {
        if (this.player.open) this.player.close();
        await tools.ask("view", { view });
      },
      help: () => showKeys(root, KEY_GUIDE),
    };
  }

  actionFor(key, { target, ctrlKey, metaKey, shiftKey }) {
    if (target.matches("input[type=text], select")) return null;
    const { undo, redo, help, view } = this.commands;
    if (ctrlKey || metaKey) return { z: shiftKey ? redo : undo, y: redo }[key];
    return {
      Escape: () => this.backOut(),
      "/": () => this.finder.input.focus(),
      "?": help,
      v: () => view(this.scene.view === "aligned" ? "boxed" : "aligned"),
      "[": () => this.player.step(-1),
      "]": () => this.player.step(1),
    }[key];
  }

  backOut() {
    this.say(null);
    if (this.tools.carried) this.tools.putBack();
    else if (this.player.open) this.player.close();
    else this.stage.mark({ selected: null });
  }

  say(text) {
    clearTimeout(this.toastTimer);
    this.toast.textContent = text;
    if (text) this.toastTimer = setTimeout(() => this.say(null), TOAST_MS);
  }

  // A better script shifts the boxes. In the middle of a drag, that could change the target.
  receive(scene) {
    const { changes, revision } = this.heldBack ?? this.scene ?? {};
    const isAnswer = scene.changes === changes && scene.revision !== revision;
    if (isAnswer && this.tools.carried?.dragged) this.heldBack = scene;
    else this.follow(scene);
  }

  follow(scene) {
    this.heldBack = null;
    const layout = (it) => [it?.loads, it?.view, it?.room].join();
    const isLaidOutAnew = layout(scene) !== layout(this.scene);
    if (scene.revision !== this.scene?.revision) this.headline.show(scene);
    this.scene = scene;
    if (isLaidOutAnew) this.resize();
    this.why.follow(scene);
    this.player.follow(scene);
    this.toolbar.showHistory(scene);
    this.draw();
    Object.assign(this.root.dataset, { changes: scene.changes, room: scene.room });
  }

  // What differs may lie far down a tall tree.
  showFirstDifference() {
    const { stage } = this;
    const labels = (this.scene.result?.exceptions ?? []).map((it) => it.labels[0]);
    const isSeen = (label) => {
      const box = stage.panes.a.byLabel.get(label);
      return box && stage.panes.a.shows(box, label);
    };
    if (labels.length && !labels.some(isSeen)) stage.bringIntoView(labels[0]);
  }

  draw() {
    const { scene, stage } = this;
    const { frame } = this.player;
    const subject = [scene.loads, frame?.kind].join();
    const anew = subject !== this.subject;
    const isOtherTrees = scene.loads !== this.loads;
    Object.assign(this, { subject, loads: scene.loads });
    this.tools.locked = frame !== null;
    if (anew) Object.assign(stage.marks, { carried: null, hovered: null, selected: null });
    const { figures, legend } = frame ?? scene;
    stage.conserved = frame ? null : scene.conserved;
    this.why.narrate(frame, legend);
    stage.marks.pointed = frame?.labels ?? [];
    stage.show(figures, { anew, milliseconds: frame ? FRAME_MS : undefined });
    if (!frame && (isOtherTrees || this.isUntouched)) this.showFirstDifference();
    for (const sheet of stage.shown) sheet.describe((side) => heading(side, scene, frame));
    this.toolbar.showView(frame ? "boxed" : scene.view, scene.result !== null);
    if (frame?.labels.length) stage.bringIntoView(frame.labels[0]);
    this.finder.follow(scene);
    this.showPanel(frame);
  }

  // After an edit the trees and the figures come first, and the lists once those are on screen.
  showPanel(frame) {
    const show = () => this.panel.show(this.scene, this.player.frame);
    const { changes } = this.panel.scene ?? this.scene;
    if (!frame && changes !== this.scene.changes) setTimeout(show, LISTS_AFTER_MS);
    else show();
  }
}

function heading(side, { trees }, frame) {
  const { name, edited } = trees[side];
  if (!frame) return { ...trees[side], tag: edited && "edited" };
  const done = `after ${frame.kind === "steps" ? "step" : "edit"} ${frame.position}`;
  return { name, details: "as prepared", tag: side === "a" && frame.position > 0 && done };
}
