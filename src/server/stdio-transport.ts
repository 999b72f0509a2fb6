import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { ErrorCode, type JSONRPCMessage, type Request, type RequestId } from "@modelcontextprotocol/sdk/types.js";
import { LIMITS } from "../runtime/limits.js";
import { isTable } from "../schemas/toml.js";
import { lineReader } from "./lines.js";
import { cancelledBy, isRequestId, refusalOfParams } from "./screen.js";
import type { StartCall } from "./tools.js";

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
 * One message a line. The SDK's own transport copies all that it holds of a line for each chunk of it, and drops a
 * request with malformed parameters in silence. Tool calls go round the SDK: that pays for the trip to their thread, and
 * their results, which are JSON already, go out as they are, however large.
 */
export class StdioTransport implements Transport {
  onmessage?: (message: JSONRPCMessage) => void;
  onclose?: () => void;
  /** What cancels each call under way. */
  private readonly calls = new Map<RequestId, () => void>();
  private isClosed = false;

  constructor(private readonly startCall: StartCall) {}

  async start(): Promise<void> {
    // Each message has a turn of its own, so that the SDK has dealt with one before the next goes round it.
    const onLine = (line: string): void => void setImmediate(() => this.receive(parse(line)));
    process.stdin.on("data", lineReader(LIMITS.messageBytes, onLine, refuseLongMessage));
  }

  async send(message: JSONRPCMessage): Promise<void> {
    write(JSON.stringify(message));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const id of this.calls.keys()) this.cancel(id);
    process.stdin.destroy();
    this.onclose?.();
  }

  private receive(message: unknown): void {
    if (this.isClosed || !isTable(message)) return;
    const [refusal, cancelledId] = [refusalOfParams(message), cancelledBy(message)];
    if (refusal) void this.send(refusal);
    else if (cancelledId !== undefined) this.cancel(cancelledId);
    else if (message.method === "tools/call" && isRequestId(message.id))
      void this.call(message.id, message.params as Request["params"]);
    // The SDK checks each message's shape as it sorts it.
    else this.onmessage?.(message as JSONRPCMessage);
  }

  private async call(id: RequestId, params: Request["params"]): Promise<void> {
    let isWanted = true;
    const { answer, cancel } = this.startCall(params, async (note) => {
      if (isWanted) await this.send({ jsonrpc: "2.0", ...note });
    });
    this.calls.set(id, () => {
      isWanted = false;
      cancel();
    });
    const json = await answer;
    if (!isWanted) return;
    this.calls.delete(id);
    write(`{"result":${json},"jsonrpc":"2.0","id":${JSON.stringify(id)}}`);
  }

  private cancel(id: RequestId): void {
    this.calls.get(id)?.();
    this.calls.delete(id);
  }
}
