// The editor's state, which the server keeps under a handle. The page keeps a way back to it.

const TOOL = "editor_request";
const PAGE_KEY = "regraft/editor";
const HEAD_START_MS = 100; // a burst of edits starts only the last search
const EXPIRED = "Your earlier edits have expired. These are the first trees.";
const LOST =
  "The server no longer has these trees. Ask the assistant to compare them again, " +
  "and a new editor will open.";

export const textOf = (result) => result.content?.find((block) => block.type === "text")?.text;

const handleIn = (result) => (result.structuredContent ?? JSON.parse(textOf(result))).handle;

// What the server has for the page: under `_meta`, or else, if asked for `inline`, in the answer.
function newsIn(result) {
  const news = result._meta?.[PAGE_KEY] ?? result.structuredContent?.page;
  const last = result.content?.findLast((block) => block.type === "text")?.text;
  return news ?? (last?.startsWith("{") ? JSON.parse(last).page : undefined);
}

class Expired extends Error {}

export class Remote {
  // `on` hears of a new `scene`, of what to `tell` the model, of `trouble`, and of being `lost`.
  constructor(chat, on) {
    Object.assign(this, { chat, on });
    this.queue = Promise.resolve();
    this.serial = 0;
  }

  // A first scene comes with the result, so the page shows it even if the server has gone.
  async start(result) {
    this.origin = handleIn(result);
    const { scene, backup } = result._meta?.[PAGE_KEY] ?? {};
    this.inline = !result._meta?.[PAGE_KEY]; // this host may drop every `_meta`
    const earlier = this.chat.context.viewState;
    this.backup = backup;
    if (scene) this.show(scene);
    if (earlier?.handle) {
      Object.assign(this, { handle: earlier.handle, serial: -1, changed: true });
      this.backup = earlier.backup;
      this.firstBackup = backup;
    }
    if (this.handle || !scene) await this.ask("open");
  }

  // Requests leave one at a time, so that they take effect in the order of the user's actions.
  ask(name, args = {}, more = {}) {
    const answer = this.queue.then(async () => {
      try {
        if (this.handle) return await this.call(this.handle, name, args, more);
      } catch (error) {
        if (!(error instanceof Expired)) throw error;
      }
      await this.reopen();
      return name === "open" ? null : this.call(this.handle, name, args, more);
    });
    this.queue = answer.catch(() => {});
    return answer;
  }

  async reopen() {
    const { revision, room, view } = this.scene ?? {};
    const [width, height] = room ?? [];
    const looks = this.handle && room && { room: { width, height }, view: { view } };
    const open = (handle, backup) => this.call(handle, "open", { backup, revision, ...looks });
    if (this.changed && this.backup) return open(undefined, this.backup);
    // Going back to the first trees would throw away the edits that are on show.
    if (!this.changed || this.serial < 0) {
      if (this.changed) this.on.trouble(EXPIRED);
      try {
        return await open(this.origin);
      } catch (error) {
        if (!(error instanceof Expired)) throw error;
      }
      const backup = this.backup ?? this.firstBackup;
      if (backup) return open(undefined, backup);
    }
    this.on.lost(LOST);
    throw new Error(LOST);
  }

  async call(handle, request, args, more = {}) {
    const sent = { handle, request, arguments: JSON.stringify(args), seen: this.serial, ...more };
    if (this.inline) sent.inline = true;
    let result;
    try {
      result = await this.chat.request("tools/call", { name: TOOL, arguments: sent });
    } catch (error) {
      throw new Error(`regraft's server did not answer (${error.message}). Try again.`, {
        cause: error,
      });
    }
    const news = newsIn(result);
    if (result.isError) throw new (news?.expired ? Expired : Error)(textOf(result));
    if (!news) return this.withoutMeta(result, sent);
    const isNew = request === "open";
    if (isNew || (handle === this.handle && news.serial > this.serial)) this.take(news);
    return news.reply;
  }

  // The request has been carried out, so only the state is asked for again.
  async withoutMeta(result, { request, inline }) {
    if (inline) throw new Error("This host does not pass regraft's pictures on to the editor.");
    this.inline = true;
    await this.call(handleIn(result), "open", {});
    if (request.startsWith("save_")) throw new Error("The file did not arrive. Save it again.");
    return null;
  }

  take({ handle, serial, scene, told, backup }) {
    Object.assign(this, { handle, serial });
    if (backup !== undefined) this.backup = backup;
    this.show(scene);
    if (told) {
      this.changed = true;
      this.on.tell(told, handle);
      this.remember();
    }
  }

  show(scene) {
    this.scene = scene;
    this.on.scene(scene);
    this.searchSoon();
  }

  // So that the edits are still there when the chat is opened again.
  remember() {
    const { maxBytes, readOnly } = this.chat.can.viewState ?? {};
    if (!maxBytes || readOnly) return;
    const { handle, backup } = this;
    const fits = new Blob([JSON.stringify({ handle, backup })]).size <= maxBytes;
    const state = fits ? { handle, backup } : { handle };
    this.chat.request("ui/set-view-state", { state }).catch(() => {});
  }

  searchSoon() {
    clearTimeout(this.searchTimer);
    if (this.scene.searching && this.handle && !this.searching && !this.closed) {
      this.searchTimer = setTimeout(() => this.search(), HEAD_START_MS);
    }
  }

  // The server cannot push a scene, so this call stays open. An edit or a stop ends it early.
  async search() {
    const before = this.scene;
    this.searching = true;
    try {
      await this.call(this.handle, "search", {});
    } catch (error) {
      if (!(error instanceof Expired)) this.on.trouble(error.message);
      await this.ask(error instanceof Expired ? "open" : "stop").catch(() => {});
    }
    this.searching = false;
    if (this.scene !== before) this.searchSoon();
  }

  async close() {
    this.closed = true;
    clearTimeout(this.searchTimer);
    if (this.searching) await this.call(this.handle, "stop", {}).catch(() => {});
  }
}
