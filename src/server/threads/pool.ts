import { LIMITS } from "../../runtime/limits.js";
import { cancelled } from "../../runtime/workspace/failures.js";
import type { CallRequest, ServerSettings } from "./messages.js";
import { type Call, CallThread, fail } from "./thread.js";

/** A thread that has been on one call for this long is not waited for. */
const PATIENCE_MS = 25;
/** After this long, a spare thread is started before any call needs it. */
const SPARE_AFTER_MS = 250;
const RETIRE_AFTER_MS = 30_000;

export interface StartedCall {
  /** The result of `tools/call`, as JSON. It never rejects. */
  readonly answer: Promise<string>;
  readonly cancel: () => void;
}

/**
 * Runs tool calls off the thread that speaks to the client. One warm thread serves them in order, and more are started
 * only while each is held by a long call.
 */
export class CallPool {
  private threads: CallThread[] = [];
  private readonly queue = new Set<Call>();
  private growth: NodeJS.Timeout | undefined;
  private retirement: NodeJS.Timeout | undefined;
  private readonly onRest: (() => void)[] = [];

  constructor(readonly settings: ServerSettings) {}

  /** Starts the first thread ahead of the first call. */
  prepare(): void {
    if (this.threads.length === 0) this.addThread();
  }

  /** Queues a call once its request is known, which can take a question to the client. */
  start(request: Promise<CallRequest>, progress: Call["progress"]): StartedCall {
    let call: Call | undefined;
    let isCancelled = false;
    const answer = new Promise<string>((settle) => {
      const enqueue = (known: CallRequest): void => {
        if (isCancelled) throw cancelled();
        call = { request: known, progress, settle };
        this.queue.add(call);
        this.schedule();
      };
      request.then(enqueue).catch((error) => fail({ settle }, error));
    });
    const cancel = (): void => {
      isCancelled = true;
      if (call) this.cancel(call);
    };
    return { answer, cancel };
  }

  /** Resolves once every call has been answered, or only waits on something outside. */
  atRest(): Promise<void> {
    return new Promise((resolve) => {
      this.onRest.push(resolve);
      this.schedule();
    });
  }

  private cancel(call: Call): void {
    if (this.queue.delete(call)) fail(call, cancelled());
    else for (const thread of this.threads) thread.cancel(call);
    this.schedule();
  }

  private addThread(): void {
    try {
      this.threads.push(new CallThread(this.settings, () => this.schedule()));
    } catch (error) {
      this.refuseQueue(error);
    }
  }

  /** For a thread that could not start. Where others run, the calls wait for one of those. */
  private refuseQueue(error: unknown): void {
    if (this.threads.length > 0) return;
    for (const call of this.queue) fail(call, error);
    this.queue.clear();
  }

  private freeThread(): CallThread | undefined {
    const idle = this.threads.find(({ isIdle }) => isIdle);
    if (idle || this.threads.length < LIMITS.threads) return idle;
    return this.threads.find(({ state, isComputing }) => state === "ready" && !isComputing);
  }

  private schedule(): void {
    const { fault } = this.threads.find((thread) => thread.fault !== undefined) ?? {};
    this.threads = this.threads.filter(({ state }) => state !== "ended");
    if (fault !== undefined) this.refuseQueue(fault);
    if (this.queue.size > 0) this.prepare();
    for (const call of this.queue) {
      const thread = this.freeThread();
      if (!thread) break;
      this.queue.delete(call);
      thread.take(call);
    }
    for (const thread of this.threads) thread.keepAlive(this.queue.size > 0);
    if (this.queue.size === 0 && !this.threads.some(({ isComputing }) => isComputing))
      for (const resolve of this.onRest.splice(0)) resolve();
    if (this.canGrow()) this.growth ??= setTimeout(() => this.grow(), PATIENCE_MS).unref();
    if (this.threads.length > 1) this.retirement ??= setTimeout(() => this.retire(), RETIRE_AFTER_MS).unref();
  }

  private canGrow(): boolean {
    const { threads } = this;
    const areAllHeld = threads.length > 0 && threads.every(({ state, isIdle }) => state === "ready" && !isIdle);
    return areAllHeld && threads.length < LIMITS.threads;
  }

  private grow(): void {
    this.growth = undefined;
    const since = performance.now() - (this.queue.size > 0 ? PATIENCE_MS : SPARE_AFTER_MS);
    if (this.canGrow() && this.threads.every(({ changedAt }) => changedAt <= since)) this.addThread();
    this.schedule();
  }

  /** Gives back the memory of spare threads. The first idle one stays. */
  private retire(): void {
    this.retirement = undefined;
    const since = performance.now() - RETIRE_AFTER_MS;
    const spares = this.threads.filter(({ isIdle }) => isIdle).slice(1);
    for (const spare of spares) if (spare.changedAt <= since) spare.end();
    this.schedule();
  }
}
