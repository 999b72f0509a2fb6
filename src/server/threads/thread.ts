import { MessageChannel, Worker } from "node:worker_threads";
import { Failure, limitFailure } from "../../runtime/diagnostics/failure.js";
import { LIMITS } from "../../runtime/limits.js";
import { cancelled } from "../../runtime/workspace/failures.js";
import { failureResult } from "../../tools/dispatch.js";
import { answerOf } from "../answer.js";
import {
  type CallRequest,
  type FromThread,
  GATE,
  type ServerSettings,
  type ThreadData,
  type ToThread,
} from "./messages.js";

/** A small call ends by itself within this, and its thread stays warm. */
const END_AFTER_MS = 100;

/**
 * V8 lets a heap grow fourfold between full collections unless its limit is under 2 GiB, and a server keeps almost
 * nothing from one call to the next. Node's `--max-old-space-size` takes the place of this limit.
 */
const HEAP = { maxOldGenerationSizeMb: 1536, maxYoungGenerationSizeMb: 24 };

export interface Call {
  readonly request: CallRequest;
  readonly progress: ((message: string) => void) | undefined;
  /** Takes the result of `tools/call`, as JSON. */
  readonly settle: (json: string) => void;
}

export const fail = (call: Pick<Call, "settle">, error: unknown): void => call.settle(answerOf(failureResult(error)));

function outOfMemory(): Failure {
  const { fields } = limitFailure("The call", "the server's memory");
  return new Failure({ ...fields, hint: `${fields.hint} The operator raises it with Node's --max-old-space-size.` });
}

/** A worker thread and the calls that it holds, as the main thread sees them. */
export class CallThread {
  state: "starting" | "ready" | "ended" = "starting";
  /** Why it could not start. */
  fault: unknown;
  /** When it last took a call or answered one. */
  changedAt = performance.now();
  private lastId = 0;
  private readonly calls = new Map<number, Call>();
  private readonly waiting = new Set<number>();
  private readonly gate = new Int32Array(new SharedArrayBuffer(4));
  private readonly cancellations = new MessageChannel();
  private readonly worker: Worker;

  constructor(
    settings: ServerSettings,
    private readonly onChange: () => void,
  ) {
    const workerData: ThreadData = { settings, gate: this.gate, cancellations: this.cancellations.port2 };
    this.worker = new Worker(new URL("thread.js", import.meta.url), {
      workerData,
      transferList: [workerData.cancellations],
      resourceLimits: HEAP,
    });
    this.worker.on("message", (message: FromThread) => this.receive(message));
    this.worker.on("error", (error: NodeJS.ErrnoException) =>
      this.end(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? outOfMemory() : error),
    );
    this.worker.on("exit", (code) => this.end(new Error(`a thread ended with code ${code}`)));
    this.worker.unref();
  }

  get isIdle(): boolean {
    return this.state === "ready" && this.calls.size === 0;
  }

  /** Whether a call keeps it from taking up another. One that waits on a runner or on git does not. */
  get isComputing(): boolean {
    return this.calls.size > this.waiting.size;
  }

  /** Only a thread that has work, or is wanted for some, keeps the process alive. */
  keepAlive(isWanted: boolean): void {
    if (isWanted || this.calls.size > 0) this.worker.ref();
    else this.worker.unref();
  }

  take(call: Call): void {
    const message: ToThread = { ...call.request, id: ++this.lastId, wantsProgress: call.progress !== undefined };
    if (this.calls.size === 0) Atomics.store(this.gate, 0, GATE.open);
    try {
      this.worker.postMessage(message);
    } catch {
      // JSON that is parsed can be copied, unless it overflows the stack.
      fail(call, limitFailure("The nesting of the arguments", String(LIMITS.nesting)));
      return;
    }
    this.calls.set(message.id, call);
    this.changedAt = performance.now();
  }

  /** The call stops before it writes. If it only computes, it is stopped outright, with its thread. */
  cancel(call: Call): void {
    const [id] = [...this.calls].find(([, held]) => held === call) ?? [];
    if (id === undefined) return;
    this.cancellations.port1.postMessage(id);
    setTimeout(() => {
      if (this.calls.has(id) && Atomics.compareExchange(this.gate, 0, GATE.open, GATE.ended) === GATE.open)
        this.end(cancelled());
    }, END_AFTER_MS).unref();
  }

  end(fault?: unknown): void {
    if (this.state === "ended") return;
    this.fault = this.state === "starting" ? fault : undefined;
    this.state = "ended";
    void this.worker.terminate();
    for (const call of this.calls.values()) fail(call, fault);
    this.calls.clear();
    this.waiting.clear();
    this.onChange();
  }

  private receive(message: FromThread): void {
    if (this.state === "ended") return;
    if (message.kind === "progress") {
      this.calls.get(message.id)?.progress?.(message.message);
      return;
    }
    if (message.kind === "ready") this.state = "ready";
    else if (message.kind === "waiting") {
      if (this.calls.has(message.id)) this.waiting.add(message.id);
    } else {
      this.calls.get(message.id)?.settle(message.json);
      this.calls.delete(message.id);
      this.waiting.delete(message.id);
    }
    this.changedAt = performance.now();
    this.onChange();
  }
}
