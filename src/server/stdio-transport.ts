import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { ErrorCode, type JSONRPCMessage } from "@modelcontextprotocol/sdk/types.js";
import { LIMITS } from "../runtime/limits.js";
import { isTable } from "../schemas/toml.js";
import { WrittenResult } from "./answer.js";
import { lineReader } from "./lines.js";
import { cancelledBy, refusalOfParams } from "./screen.js";

/** The SDK ignores the cancellation of a request whose id is 0, so it is shown this one. */
const ZERO = "\0zero";

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

const write = (json: string): void => void process.stdout.write(`${json}\n`);

function refuseLongMessage(): void {
  const message = `The request passes the limit of ${LIMITS.messageBytes / 2 ** 20} MiB.`;
  write(JSON.stringify({ jsonrpc: "2.0", id: null, error: { code: ErrorCode.InvalidRequest, message } }));
}

/**
 * One message a line. The SDK's own transport copies all that it holds of a line for each chunk of it, drops a request
 * with malformed parameters in silence, and cannot send a result that is JSON already.
 */
export class StdioTransport implements Transport {
  onmessage?: (message: JSONRPCMessage) => void;
  onclose?: () => void;

  async start(): Promise<void> {
    process.stdin.on(
      "data",
      lineReader(LIMITS.messageBytes, (line) => this.receive(parse(line)), refuseLongMessage),
    );
  }

  async send(sent: JSONRPCMessage): Promise<void> {
    const message = "id" in sent && sent.id === ZERO ? { ...sent, id: 0 } : sent;
    if ("result" in message && message.result instanceof WrittenResult)
      write(`{"result":${message.result.json},"jsonrpc":"2.0","id":${JSON.stringify(message.id)}}`);
    else write(JSON.stringify(message));
  }

  async close(): Promise<void> {
    process.stdin.destroy();
    this.onclose?.();
  }

  private receive(message: unknown): void {
    const refusal = refusalOfParams(message);
    if (refusal) write(JSON.stringify(refusal));
    if (refusal || !isTable(message)) return;
    if (message.id === 0 && "method" in message) message.id = ZERO;
    if (cancelledBy(message) === 0) message.params = { requestId: ZERO };
    // The SDK checks each message's shape as it sorts it.
    this.onmessage?.(message as JSONRPCMessage);
  }
}
