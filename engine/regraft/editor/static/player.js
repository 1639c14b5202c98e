// Steps through the script ("script") or the paper's four steps ("steps"), frame by frame.

import { button } from "./buttons.js";
import { clamp, fill, html, setAttributes } from "./dom.js";

const PAUSE_MS = { script: 1500, steps: 3000 };

export class Player {
  // `onFrame` hears of each new frame, and of null when the player closes.
  constructor(tools, signal, onFrame) {
    Object.assign(this, { tools, onFrame, kind: "script", frame: null, position: 0, turn: 0 });
    this.back = button({
      symbol: "back",
      title: "Step back",
      key: "[",
      click: () => this.step(-1),
    });
    this.on = button({ symbol: "forward", title: "Step on", key: "]", click: () => this.step(1) });
    this.toggle = button({ class: "rg-primary", click: () => this.playOrPause() });
    this.slider = html("input", {
      type: "range",
      min: 0,
      "aria-label": "Position in the player",
      input: () => this.jump(Number(this.slider.value)),
    });
    this.counter = html("span", { class: "rg-counter" });
    this.exit = button({ symbol: "close", title: "Close the player", click: () => this.close() });
    const { toggle, back, on, slider, counter, exit } = this;
    this.element = html("div", { class: "rg-player" }, toggle, back, on, slider, counter, exit);
    signal.addEventListener("abort", () => this.pause());
  }

  get length() {
    if (!this.scene.result) return 0;
    return this.kind === "steps" ? 4 : this.scene.result.editCount;
  }

  // Other trees close the player. A better script for the same trees starts it over.
  follow(scene) {
    const before = this.scene;
    this.scene = scene;
    if (before && scene.changes !== before.changes) this.shut();
    else if (this.open && scene.revision !== before.revision) {
      this.jump(this.kind === "steps" ? this.position : 0);
    }
    this.showControls();
  }

  choose(kind) {
    if (kind === "script") return this.close();
    this.kind = kind;
    this.jump(1);
  }

  close() {
    this.shut();
    this.showControls();
    this.onFrame(null);
  }

  shut() {
    this.pause();
    Object.assign(this, { kind: "script", open: false, frame: null, position: 0 });
    this.turn += 1;
  }

  step(by) {
    if (this.length) this.jump(this.position + by);
  }

  jump(position) {
    this.pause();
    return this.load(position);
  }

  async load(wanted) {
    const turn = ++this.turn;
    const [kind, position] = [this.kind, clamp(wanted, 0, this.length)];
    Object.assign(this, { position, open: true });
    this.showControls();
    const frame = await this.tools.ask("frame", { kind, position });
    if (!frame && !this.frame) this.close();
    if (!frame || turn !== this.turn || frame.revision !== this.scene.revision) return;
    // The nodes must be seen where they start, or their first move would not be seen.
    if (this.frame?.kind !== kind && position === 1) {
      const start = await this.tools.ask("frame", { kind, position: 0 });
      if (!start || turn !== this.turn) return;
      this.onFrame((this.frame = { ...start, kind, position: 0 }));
    }
    this.onFrame((this.frame = { ...frame, kind, position }));
    if (!this.playing) return;
    if (position === this.length) this.pause();
    else this.timer = setTimeout(() => this.load(position + 1), PAUSE_MS[kind]);
    this.showControls();
  }

  playOrPause() {
    if (this.playing) {
      this.pause();
      return this.showControls();
    }
    this.playing = true;
    this.load(this.position === this.length ? 0 : this.position + 1);
  }

  pause() {
    clearTimeout(this.timer);
    this.playing = false;
  }

  showControls() {
    const { position, length, playing } = this;
    const face = button({ symbol: playing ? "pause" : "play", title: playing ? "Pause" : "Play" });
    setAttributes(this.toggle, { title: face.title, "aria-label": face.title, disabled: !length });
    fill(this.toggle, ...face.children);
    // A disabled button would lose the focus, and the keys would then go to the notebook.
    this.back.setAttribute("aria-disabled", position === 0);
    this.on.setAttribute("aria-disabled", position === length);
    this.exit.setAttribute("aria-disabled", !this.open);
    Object.assign(this.slider, { max: length, disabled: !length }).value = position;
    this.counter.textContent = `${position}/${length}`;
  }
}
