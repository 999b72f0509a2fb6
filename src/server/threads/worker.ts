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
  const controllers = new Map<number, AbortController>();
  const post = (message: FromThread): void => port.postMessage(message);
  // A cancellation can overtake its call, as each has its own port.
  const early = new Set<number>();
  let lastId = 0;
  const cancel = (id: number): void => (id > lastId ? void early.add(id) : controllers.get(id)?.abort());

  /** Comes before anything that outlasts the call. From here on, the thread is not ended under it. */
  function shutGate(): void {
    if (Atomics.compareExchange(gate, 0, GATE.open, GATE.shut) === GATE.ended) throw cancelled();
    for (let next = receiveMessageOnPort(cancellations); next; next = receiveMessageOnPort(cancellations))
      cancel(next.message);
  }

  function contextOf(
    { id, roots, wantsProgress }: ToThread,
    controller: AbortController,
    toApp: ToolContext["toApp"],
  ): ToolContext {
    const checkCancelled = (): void => {
      shutGate();
      if (controller.signal.aborted) throw cancelled();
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
        return controller.signal;
      },
    };
  }

  cancellations.on("message", cancel);
  port.on("message", async (call: ToThread) => {
    const { id, name, args } = call;
    const controller = new AbortController();
    lastId = id;
    controllers.set(id, controller);
    if (early.delete(id)) controller.abort();
    let meta: object | undefined;
    const toApp = (given: object): void => {
      meta = given;
    };
    const result = await callTool(name, args, () => contextOf(call, controller, call.hasApp ? toApp : undefined));
    controllers.delete(id);
    post({ kind: "answer", id, json: answerOf(result, meta) });
  });
  // Most tools share this one's code.
  await loadTool("validate");
  post({ kind: "ready" });
}
