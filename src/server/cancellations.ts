import type { IncomingMessage } from "node:http";
import type { RequestId } from "@modelcontextprotocol/sdk/types.js";

export const SESSION_HEADER = "mcp-session-id";

/** A cancellation can overtake a large request, as each has its own connection. So many are remembered. */
const MOST_EARLY = 1000;

/**
 * Over HTTP a cancellation comes in a request of its own, and every client counts its ids from the same start. Clients
 * are told apart by the session id that `initialize` gave them, which is only a label: nothing is kept under it.
 */
export class Cancellations {
  private readonly running = new Map<string, Set<() => void>>();
  private readonly early = new Set<string>();

  /** Calls `stop` if the request is cancelled, at once if it has been. Gives the function that forgets it. */
  watch(request: IncomingMessage, id: RequestId, stop: () => void): () => void {
    const key = keyOf(request, id);
    if (this.early.delete(key)) stop();
    const stops = this.running.get(key) ?? new Set();
    this.running.set(key, stops.add(stop));
    return () => {
      stops.delete(stop);
      if (stops.size === 0) this.running.delete(key);
    };
  }

  cancel(request: IncomingMessage, id: RequestId): void {
    const key = keyOf(request, id);
    const [stop, ...others] = this.running.get(key) ?? [];
    // Of two unlabelled clients with one id, either may be meant, and the other's call must not be lost.
    if (others.length === 0) stop?.();
    if (stop || !request.headers[SESSION_HEADER]) return;
    const [oldest] = this.early.add(key);
    if (oldest !== undefined && this.early.size > MOST_EARLY) this.early.delete(oldest);
  }
}

function keyOf({ headers, socket }: IncomingMessage, id: RequestId): string {
  return JSON.stringify([headers[SESSION_HEADER] || socket.remoteAddress, id]);
}
