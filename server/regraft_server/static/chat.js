// The line to the chat's host: MCP Apps, which is JSON-RPC over postMessage.

const APPS_VERSION = "2026-01-26";
const REFUSED = "The host cannot do that.";
const NO_SUCH_METHOD = -32601;

export class Chat {
  // `heard` has a function for each method that the host may send.
  constructor(heard) {
    this.heard = { ping: () => {}, ...heard };
    this.waiting = new Map();
    this.sent = 0;
    this.can = {};
    this.context = {};
    addEventListener("message", ({ source, data }) => {
      if (source === parent && data?.jsonrpc === "2.0") this.receive(data);
    });
  }

  async connect(version) {
    const { hostCapabilities, hostContext } = await this.request("ui/initialize", {
      protocolVersion: APPS_VERSION,
      appInfo: { name: "regraft", version },
      appCapabilities: { availableDisplayModes: ["inline", "fullscreen"] },
    });
    this.can = hostCapabilities ?? {};
    this.context = hostContext ?? {};
    this.notify("ui/notifications/initialized", {});
  }

  request(method, params) {
    const id = ++this.sent;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      this.post({ id, method, params });
    });
  }

  notify(method, params) {
    this.post({ method, params });
  }

  post(message) {
    parent.postMessage({ jsonrpc: "2.0", ...message }, "*");
  }

  async receive({ id, method, params, result, error }) {
    if (method === undefined) {
      const request = this.waiting.get(id);
      this.waiting.delete(id);
      if (error) request?.reject(new Error(error.message));
      // One host answers a method that it lacks with a result that says so.
      else if (result?.status === "error") request?.reject(new Error(result.message ?? REFUSED));
      else request?.resolve(result);
    } else if (Object.hasOwn(this.heard, method)) {
      await this.heard[method](params ?? {});
      if (id !== undefined) this.post({ id, result: {} });
    } else if (id !== undefined) {
      this.post({ id, error: { code: NO_SUCH_METHOD, message: "Method not found" } });
    }
  }
}
