import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Call {
  readonly tool: string;
  /** An object for a function, and text for a free-form tool. */
  readonly input: object | string;
}

export interface Model {
  readonly url: string;
  /** Has the model make these calls, one a turn, while `host` runs. Gives the body of each turn's request. */
  play(calls: readonly Call[], host: () => Promise<unknown>): Promise<string[]>;
  close(): void;
}

type Event = Readonly<Record<string, unknown>>;
type Dialect = (call: Call | undefined, id: string) => Event[];

const LAST_WORD = "Done.";

const anthropic: Dialect = (call, id) => {
  const usage = { input_tokens: 1, output_tokens: 1 };
  const [content_block, delta] = call
    ? [
        { type: "tool_use", id, name: call.tool, input: {} },
        { type: "input_json_delta", partial_json: JSON.stringify(call.input) },
      ]
    : [
        { type: "text", text: "" },
        { type: "text_delta", text: LAST_WORD },
      ];
  return [
    { type: "message_start", message: { id, type: "message", role: "assistant", model: "m", content: [], usage } },
    { type: "content_block_start", index: 0, content_block },
    { type: "content_block_delta", index: 0, delta },
    { type: "content_block_stop", index: 0 },
    { type: "message_delta", delta: { stop_reason: call ? "tool_use" : "end_turn" }, usage },
    { type: "message_stop" },
  ];
};

const openai: Dialect = (call, id) => {
  const item = call
    ? { type: "custom_tool_call", call_id: id, name: call.tool, input: call.input }
    : { type: "message", role: "assistant", id, content: [{ type: "output_text", text: LAST_WORD }] };
  return [
    { type: "response.created", response: { id } },
    { type: "response.output_item.done", item },
    { type: "response.completed", response: { id } },
  ];
};

const gemini: Dialect = (call) => {
  const part = call ? { functionCall: { name: call.tool, args: call.input } } : { text: LAST_WORD };
  return [{ candidates: [{ content: { role: "model", parts: [part] }, finishReason: "STOP" }] }];
};

const DIALECTS: readonly [ending: string, Dialect][] = [
  ["/messages", anthropic],
  ["/responses", openai],
  [":streamGenerateContent", gemini],
];

const streamed = (event: Event): string =>
  `${event.type ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`;

/** A scripted model on loopback, which speaks the streaming APIs of Anthropic, OpenAI and Gemini. */
export async function startModel(): Promise<Model> {
  let [script, turns]: [readonly Call[], string[]] = [[], []];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const [path = ""] = (request.url ?? "").split("?");
    const [, dialect] = DIALECTS.find(([ending]) => path.endsWith(ending)) ?? [];
    if (!dialect) return void response.writeHead(404).end();
    // A request with no tools is an aside, as for a title.
    const isTurn = (JSON.parse(body) as { tools?: unknown[] }).tools?.length;
    const call = isTurn ? script[turns.push(body) - 1] : undefined;
    response.writeHead(200, { "content-type": "text/event-stream" });
    response.end(dialect(call, `turn_${turns.length}`).map(streamed).join(""));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async play(calls, host) {
      [script, turns] = [calls, []];
      await host();
      return turns;
    },
    close: () => server.close().closeAllConnections(),
  };
}
