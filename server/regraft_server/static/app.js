// The editor in a chat: what it asks of its host is done through MCP Apps.

import { Chat } from "./chat.js";
import { Editor } from "./editor.js";
import { Remote, textOf } from "./remote.js";

const TALLEST_PX = 760;
const OVERDUE_MS = 3000;
const UPLOAD_BYTES = 8 * 2 ** 20; // as base64, this still fits in one request
const WAITING = "Waiting for regraft's server…";
const NOT_COMPARED = "The trees were not compared.";
const UNTOLD = "The assistant cannot see your edits here. To discuss them, give it";

class ChatHost {
  constructor(page) {
    this.page = page;
    this.status = page.querySelector("[role=status]");
    this.notices = {};
    this.ending = new AbortController();
    this.signal = this.ending.signal;
    this.largestUpload = UPLOAD_BYTES;
    this.tooLarge = "Put it in a folder that the assistant may read, and ask it to compare it.";
    this.chat = new Chat({
      "ui/notifications/tool-result": (result) => this.begin(result),
      "ui/notifications/tool-cancelled": () => this.say({ trouble: "The call was cancelled." }),
      "ui/notifications/host-context-changed": (changes) => this.adapt(changes),
      "ui/resource-teardown": () => this.end(),
    });
    this.remote = new Remote(this.chat, {
      scene: (scene) => this.show(scene),
      tell: (text, handle) => this.tell(text, handle),
      trouble: (trouble) => this.say({ trouble }),
      lost: (lost) => this.say({ lost }),
    });
  }

  async connect() {
    await this.chat.connect(this.page.dataset.version);
    this.adapt({});
    new ResizeObserver(() => this.reportSize()).observe(this.page);
  }

  reportSize() {
    if (this.chat.context.displayMode === "fullscreen") return;
    const height = Math.ceil(this.page.getBoundingClientRect().height);
    this.chat.notify("ui/notifications/size-changed", { height });
  }

  async begin(result) {
    if (this.begun) return;
    if (result.isError) return this.say({ trouble: `${NOT_COMPARED} ${textOf(result)}` });
    this.begun = true;
    await this.remote.start(result).catch((error) => this.say({ trouble: error.message }));
  }

  async end() {
    await this.remote.close();
    this.ending.abort();
  }

  show(scene) {
    if (this.editor) return this.draw(scene);
    this.status.remove();
    this.editor = new Editor(this, this.page);
    this.adapt({});
    this.say({});
    this.reportSize(); // a frame that is out of sight hears of no resizing
  }

  // Of several notices, the gravest is shown.
  say(news) {
    const { lost, waiting, trouble, untold } = Object.assign(this.notices, news);
    const text = lost ?? waiting ?? trouble ?? untold;
    if (this.editor) this.editor.setNotice(text, { gone: Boolean(lost) });
    else if (text) this.status.textContent = text;
  }

  adapt(changes) {
    const { theme, displayMode } = Object.assign(this.chat.context, changes);
    const scheme = theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
    document.documentElement.style.colorScheme = scheme;
    // What does not fit in the host's greatest height scrolls here, lest the host cut it off.
    const room = this.chat.context.containerDimensions;
    const most = displayMode === "fullscreen" ? undefined : (room?.height ?? room?.maxHeight);
    this.page.style.maxHeight = most === undefined ? "" : `${Math.floor(most)}px`;
    this.editor?.setTheme(scheme);
    this.editor?.setFullScreen(displayMode === "fullscreen");
    this.editor?.resize();
  }

  async tell(text, handle) {
    const untold = `${UNTOLD} ${handle}`;
    // Only the capability is tested: one host takes text without listing it there.
    if (!this.chat.can.updateModelContext) return this.say({ untold });
    try {
      await this.chat.request("ui/update-model-context", { content: [{ type: "text", text }] });
      return this.say({ untold: null });
    } catch {
      return this.say({ untold });
    }
  }

  // What follows is what the editor asks of any host.

  follow(draw) {
    this.draw = draw;
    draw(this.remote.scene);
  }

  async ask(name, args) {
    const toRoot = name.startsWith("save_") && !this.chat.can.downloadFile;
    const overdue = setTimeout(() => this.say({ waiting: WAITING }), OVERDUE_MS);
    if (name === "edit") this.say({ trouble: null });
    try {
      return await this.remote.ask(name, args, toRoot ? { save: true } : {});
    } finally {
      clearTimeout(overdue);
      this.say({ waiting: null });
    }
  }

  async save({ file, type, base64, saved }) {
    if (saved) return `Saved as ${saved}`;
    if (!this.chat.can.downloadFile) throw new Error("This host cannot download files.");
    const resource = { uri: `file:///${encodeURIComponent(file)}`, mimeType: type, blob: base64 };
    const contents = [{ type: "resource", resource }];
    const { isError } = await this.chat.request("ui/download-file", { contents });
    if (isError) throw new Error("The host did not download the file.");
    return undefined;
  }

  height() {
    const { displayMode, containerDimensions: room } = this.chat.context;
    if (displayMode === "fullscreen") return room?.height ?? innerHeight;
    return room?.height ?? Math.min(room?.maxHeight ?? TALLEST_PX, TALLEST_PX);
  }

  get fullScreen() {
    if (!this.chat.context.availableDisplayModes?.includes("fullscreen")) return null;
    return async (on) => {
      const wanted = { mode: on ? "fullscreen" : "inline" };
      const { mode } = await this.chat.request("ui/request-display-mode", wanted);
      this.adapt({ displayMode: mode });
    };
  }
}

new ChatHost(document.querySelector("main")).connect();
