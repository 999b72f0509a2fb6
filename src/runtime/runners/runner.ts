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
  /** Extracted by a model that counts pages and not tokens. */
  readonly pages?: number | undefined;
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
  /** The files that it made, where they were kept. */
  readonly files?: readonly string[] | undefined;
  readonly notes: readonly string[];
}

/** A run that has no result yet. */
export interface PendingRun {
  readonly runId: string;
  readonly state: string;
  /** How many seconds the runner asks us to wait before the next question. */
  readonly retryAfter: number | undefined;
  /** The runner cannot reach its back end, so `state` is the last that it knew. */
  readonly degraded: boolean | undefined;
}
