import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Provider {
  readonly url: string;
  calls: number;
  /** How many callers went away before their answer. */
  hangUps: number;
  close(): void;
}

export const GREETING = "A greeting from the provider.";
export const CARD = { title: "Tea", score: 4 };

/** Stands in for OpenAI's Responses API, on loopback. A prompt that holds `REFUSE_429` gets that status, and one with `STALL` no answer. */
export async function startProvider(): Promise<Provider> {
  const server = createServer(async (request, response) => {
    const body = await text(request);
    provider.calls++;
    response.on("close", () => !response.writableEnded && provider.hangUps++);
    if (body.includes("STALL")) return;
    const status = Number(/REFUSE_(\d{3})/.exec(body)?.[1] ?? 200);
    const { model, tools } = JSON.parse(body) as { model: string; tools?: { name: string }[] };
    const [tool] = tools ?? [];
    const output = tool
      ? {
          type: "function_call",
          id: "f",
          call_id: "c",
          name: tool.name,
          arguments: JSON.stringify(CARD),
          status: "completed",
        }
      : {
          type: "message",
          id: "m",
          role: "assistant",
          status: "completed",
          content: [{ type: "output_text", text: GREETING, annotations: [] }],
        };
    const usage = {
      input_tokens: 20,
      output_tokens: 10,
      total_tokens: 30,
      input_tokens_details: { cached_tokens: 0 },
      output_tokens_details: { reasoning_tokens: 0 },
    };
    const answer =
      status === 200
        ? { id: "r", object: "response", created_at: 0, status: "completed", model, output: [output], usage }
        : { error: { message: "Refused" } };
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const provider: Provider = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`,
    calls: 0,
    hangUps: 0,
    close: () => server.close().closeAllConnections(),
  };
  return provider;
}
