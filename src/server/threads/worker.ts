import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { eventLog } from "../../runtime/runners/event-log.js";
import { cancelled } from "../../runtime/workspace/failures.js";
import { createContext } from "../../tools/context.js";
import { callTool } from "../../tools/dispatch.js";
import { loadTool } from "../../tools/table.js";
import type { ToolContext } from "../../tools/tool.js";
import { answerOf } from "../answer.js";
import { type FromThread, GATE, type ThreadData, type ToThread } from "./messages.js";

/** What runs inside a thread: the calls that come through `port`. */
export async function serveCalls(port: MessagePort, { settings, cancellations, gate }: ThreadData): Promise<void> {
  const observers = settings.observe === undefined ? [] : [eventLog(settings.observe)];
  const post = (message: FromThread): void => port.postMessage(message);
  // A cancellation can come before its call or after its answer, as each has its own port.
  const cancelledIds = new Set<number>();
  const controllers = new Map<number, AbortController>();

  function cancel(id: number): void {
    cancelledIds.add(id);
    controllers.get(id)?.abort();
  }

  /** Comes before anything that outlasts the call. From here on, the thread is not ended under it. */
  function shutGate(): void {
    if (Atomics.compareExchange(gate, 0, GATE.open, GATE.shut) === GATE.ended) throw cancelled();
    for (let next = receiveMessageOnPort(cancellations); next; next = receiveMessageOnPort(cancellations))
      cancel(next.message);
  }

  function contextOf({ id, roots, wantsProgress }: ToThread, toApp: ToolContext["toApp"]): ToolContext {
    const checkCancelled = (): void => {
      shutGate();
      if (cancelledIds.has(id)) throw cancelled();
    };
    const progress = wantsProgress ? (message: string) => post({ kind: "progress", id, message }) : undefined;
    return {
      ...createContext({ ...settings, roots, observers, progress }, checkCancelled),
      cutsResults: true,
      toApp,
      // A tool takes the signal to hand it to a program or a request, which ending the thread would leave running.
      get signal() {
        shutGate();
        post({ kind: "waiting", id });
        const controller = controllers.get(id) ?? new AbortController();
        controllers.set(id, controller);
        if (cancelledIds.has(id)) controller.abort();
        return controller.signal;
      },
    };
  }

  cancellations.on("message", cancel);
  port.on("message", async (call: ToThread) => {
    const { id, name, args } = call;
    let meta: object | undefined;
    const toApp = (given: object): void => {
      meta = given;
    };
    const result = await callTool(name, args, () => contextOf(call, call.hasApp ? toApp : undefined));
    controllers.delete(id);
    cancelledIds.delete(id);
    post({ kind: "answer", id, json: answerOf(result, meta) });
  });
  // Most tools share this one's code.
  await loadTool("validate");
  post({ kind: "ready" });
}
