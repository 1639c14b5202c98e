// A chat host for the tests: the official AppBridge, a strict frame, and a real MCP client.
// `quirks` makes it differ as real hosts do.

import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import {
  AppBridge,
  PostMessageTransport,
  RESOURCE_MIME_TYPE,
  getToolUiResourceUri,
  isToolVisibilityModelOnly,
} from "@modelcontextprotocol/ext-apps/app-bridge";

const ME = { name: "test-chat", version: "1" };
// The extension's default for a page that declares no domains.
const POLICY =
  "default-src 'none'; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'; " +
  "img-src 'self' data:; media-src 'self' data:; connect-src 'none'";

window.chat = {
  pages: [],

  async connect(url, mode) {
    const extensions = { "io.modelcontextprotocol/ui": { mimeTypes: [RESOURCE_MIME_TYPE] } };
    this.client = new Client(ME, { capabilities: { extensions }, versionNegotiation: { mode } });
    await this.client.connect(new StreamableHTTPClientTransport(new URL(url)));
    this.tools = Object.fromEntries((await this.client.listTools()).tools.map((t) => [t.name, t]));
  },

  call(name, args) {
    return this.client.callTool({ name, arguments: args });
  },

  // Shows the page of a tool's result. Returns its place in `pages`, which records what it did.
  async show({ name, args, result, can, context, quirks }) {
    const uri = getToolUiResourceUri(this.tools[name]);
    const [{ text, mimeType }] = (await this.client.readResource({ uri })).contents;
    if (mimeType !== RESOURCE_MIME_TYPE) throw new Error(`The page is ${mimeType}.`);
    const frame = document.body.appendChild(document.createElement("iframe"));
    frame.sandbox = quirks.nested ? "allow-scripts allow-same-origin" : "allow-scripts";
    const passed = (which, whole) =>
      quirks.dropsMeta?.includes(which) ? { ...whole, _meta: undefined } : whole;
    const capabilities = { serverTools: {}, ...can };
    const bridge = new AppBridge(null, ME, capabilities, { hostContext: context });
    const page = { bridge, calls: [], told: "", downloads: [], viewState: null, tallest: 0 };
    frame.id = `page-${this.pages.length}`;

    bridge.oncalltool = async (params) => {
      if (isToolVisibilityModelOnly(this.tools[params.name])) throw new Error("Not for pages.");
      if (this.offline) throw new Error("The server is not connected");
      const call = { request: params.arguments.request, done: false };
      page.calls.push(call);
      return passed("later", await this.client.callTool(params).finally(() => (call.done = true)));
    };
    const keep = (note) => async (params) => note(params) && {};
    if (quirks.feignsSuccess) {
      bridge.onupdatemodelcontext = async () => ({ status: "error" });
    } else if (can.updateModelContext) {
      bridge.onupdatemodelcontext = keep(({ content }) => (page.told = content[0].text));
    }
    if (can.downloadFile) {
      bridge.ondownloadfile = keep(({ contents }) => page.downloads.push(contents[0].resource));
    }
    if (can.viewState) bridge.onsetviewstate = keep(({ state }) => (page.viewState = state));
    bridge.onrequestdisplaymode = async ({ mode }) => ({ mode: (page.mode = mode) });
    bridge.onsizechange = ({ height }) => {
      page.tallest = Math.max(page.tallest, height);
      frame.style.height = `${height}px`;
    };
    bridge.oninitialized = async () => {
      await bridge.sendToolInput({ arguments: args });
      await bridge.sendToolResult(passed("first", result));
    };
    await bridge.connect(new PostMessageTransport(frame.contentWindow, frame.contentWindow));
    const policy = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
    const html = text.replace("<meta", () => `${policy}<meta`);
    if (quirks.nested) {
      bridge.onsandboxready = () =>
        bridge.sendSandboxResourceReady({ html, sandbox: "allow-scripts" });
      frame.src = `http://localhost:${location.port}/sandbox.html`; // this site, as another origin
    } else {
      frame.srcdoc = html;
    }
    return this.pages.push(page) - 1;
  },
};
