import type { Envelope } from "../dry-run/trace.js";
import type { LiveTrace } from "./live-trace.js";
import type { Payload } from "./payload.js";

export interface LiveRequest {
  readonly payload: Payload;
  readonly pipeRef: string;
  readonly inputs: Readonly<Record<string, Envelope>>;
  readonly trace: LiveTrace;
  /** Fires on a cancellation or at the time limit. */
  readonly signal: AbortSignal;
}

export interface Usage {
  readonly input_tokens: number;
  readonly output_tokens: number;
  readonly cost_usd?: number | undefined;
}

/** What a runner gave, before it is shaped as a dry run's result. */
export interface LiveAnswer {
  readonly memory: Readonly<Record<string, Envelope>>;
  /** Undefined where the output is absent. */
  readonly output: Envelope | undefined;
  readonly usage?: Usage | undefined;
  readonly modelCalls?: number | undefined;
  readonly runId?: string | undefined;
  /** The images and documents that it made, where they were kept. */
  readonly files?: readonly string[] | undefined;
}
