// The page as an MCP App. It needs a handful of that protocol's messages, and its SDK is ten times the size of the page.
import { PRODUCT } from "../../../version.js";
import { CHART_KEY, type Chart } from "../chart.js";
import { button, html } from "./elements.js";
import { setTheme } from "./theme.js";
import { Viewer } from "./viewer.js";

const PROTOCOL_VERSION = "2026-01-26";
const HEIGHTS = { chart: 600, notice: 72 };
const METHOD_NOT_FOUND = -32601;

interface HostContext {
  readonly theme?: "light" | "dark";
  readonly displayMode?: string;
  readonly availableDisplayModes?: readonly string[];
  readonly containerDimensions?: { readonly maxHeight?: number };
}

interface ToolResult {
  readonly _meta?: { readonly [CHART_KEY]?: Chart };
  readonly structuredContent?: { readonly message?: string };
}

interface Message {
  readonly id?: string | number;
  readonly method?: string;
  readonly params?: HostContext & ToolResult;
  readonly result?: { readonly hostContext?: HostContext; readonly mode?: string };
}

const send = (message: object): void => parent.postMessage({ jsonrpc: "2.0", ...message }, "*");

class Chat {
  private context: HostContext = {};
  private height = HEIGHTS.notice;
  private readonly expand = button({ id: "expand" }, () => this.askForMode());

  receive({ id, method, params = {}, result }: Message): void {
    if (method === undefined && id === "initialize") {
      send({ method: "ui/notifications/initialized" });
      this.adapt(result?.hostContext ?? {});
    } else if (method === undefined) this.adapt({ displayMode: result?.mode ?? this.context.displayMode });
    else if (method === "ui/notifications/host-context-changed") this.adapt(params);
    else if (method === "ui/notifications/tool-result") this.show(params);
    else if (method === "ui/notifications/tool-cancelled") this.say("The call was cancelled.");
    else if (method === "ping" || method === "ui/resource-teardown") send({ id, result: {} });
    else if (id !== undefined) send({ id, error: { code: METHOD_NOT_FOUND, message: `Method not found: ${method}` } });
  }

  say(words: string): void {
    document.body.replaceChildren(html("p", { id: "notice" }, words));
  }

  private show({ _meta, structuredContent }: ToolResult): void {
    const chart = _meta?.[CHART_KEY];
    this.height = chart ? HEIGHTS.chart : HEIGHTS.notice;
    this.adapt({});
    if (!chart) {
      const { message = "it is too large for the chat, or the host did not pass it on." } = structuredContent ?? {};
      this.say(`There is no flowchart: ${message}`);
      return;
    }
    const viewer = new Viewer(chart);
    viewer.toolbar.append(this.expand);
    viewer.mount();
  }

  private adapt(change: HostContext): void {
    this.context = { ...this.context, ...change };
    if (change.theme) setTheme(change.theme);
    const { displayMode, availableDisplayModes, containerDimensions } = this.context;
    this.expand.hidden = !availableDisplayModes?.includes("fullscreen");
    this.expand.textContent = displayMode === "fullscreen" ? "Shrink" : "Expand";
    const height = Math.min(this.height, containerDimensions?.maxHeight ?? this.height);
    if (displayMode !== "fullscreen") send({ method: "ui/notifications/size-changed", params: { height } });
  }

  private askForMode(): void {
    const mode = this.context.displayMode === "fullscreen" ? "inline" : "fullscreen";
    send({ id: `mode ${performance.now()}`, method: "ui/request-display-mode", params: { mode } });
  }
}

export function joinChat(): void {
  const chat = new Chat();
  chat.say("Drawing the method…");
  addEventListener("message", ({ source, data }) => source === parent && data?.jsonrpc === "2.0" && chat.receive(data));
  const appCapabilities = { availableDisplayModes: ["inline", "fullscreen"] };
  const params = { protocolVersion: PROTOCOL_VERSION, appInfo: PRODUCT, appCapabilities };
  send({ id: "initialize", method: "ui/initialize", params });
}
