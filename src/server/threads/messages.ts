import type { MessagePort } from "node:worker_threads";
import type { Settings } from "../../tools/context.js";

/** The operator's settings, as plain data that can cross to a thread. */
export interface ServerSettings extends Omit<Settings, "observers" | "signal" | "progress"> {
  /** The folder of the event log. */
  readonly observe?: string | undefined;
}

export interface ThreadData {
  readonly settings: ServerSettings;
  /** Brings the ids of cancelled calls. It is a port of its own, so that a busy thread can look into it. */
  readonly cancellations: MessagePort;
  /** One `GATE` value, which both sides change atomically. */
  readonly gate: Int32Array;
}

export const GATE = {
  /** The call has only computed so far, so ending its thread loses nothing. */
  open: 0,
  /** It has begun to write, or may have started a program. It must stop by itself. */
  shut: 1,
  /** The thread is being ended, and must begin nothing. */
  ended: 2,
} as const;

export interface CallRequest {
  readonly name: string;
  readonly args: unknown;
  readonly roots: readonly string[];
  /** The host shows the flowchart in its chat. */
  readonly hasApp?: boolean;
}

export type ToThread = CallRequest & { readonly id: number; readonly wantsProgress: boolean };

export type FromThread =
  | { readonly kind: "ready" }
  /** The call waits on another program or the network, and stops by itself when it is cancelled. */
  | { readonly kind: "waiting"; readonly id: number }
  | { readonly kind: "progress"; readonly id: number; readonly message: string }
  | { readonly kind: "answer"; readonly id: number; readonly json: string };
