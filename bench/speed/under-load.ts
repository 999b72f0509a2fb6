import { setTimeout as sleep } from "node:timers/promises";
import { writeFiles } from "../support/folders.js";
import { type Server, startServer } from "../support/server.js";
import { figure, median, timed } from "./measure.js";
import { longMethod, typicalBundle } from "./methods.js";
import { row } from "./table.js";

const MOST_PING_MS = 100;
const PAUSE_MS = 20;

/** The times of pings and of small calls, sent in turn for as long as one `fix` takes. */
async function besideFix(server: Server, path: string): Promise<{ pings: number[]; calls: number[] }> {
  let isOver = false;
  const repeat = async (work: (round: number) => Promise<unknown>): Promise<number[]> => {
    const times: number[] = [];
    for (; !isOver; await sleep(PAUSE_MS)) times.push(await timed(() => work(times.length)));
    return times;
  };
  const [fixed, pings, calls] = await Promise.all([
    server.call("fix", { path, unsafe: true }).finally(() => {
      isOver = true;
    }),
    repeat(() => server.client.ping()),
    repeat((round) => server.call("validate", { content: typicalBundle(round) })),
  ]);
  if (!fixed.success) throw new Error(`fix failed: ${fixed.message}`);
  return { pings, calls };
}

export async function underLoad(): Promise<void> {
  const loads: Record<string, Record<string, string>> = {
    "10,000 pipes are being fixed": { "bundle.mthds": longMethod(10_000, true) },
    // The lock is waited for until it is stale.
    "a folder's lock is awaited": { "bundle.mthds": longMethod(3, true), ".mthds-mcp-lock": "" },
  };
  const spread = (times: number[]): string =>
    `${figure(median(times))} ms; the slowest ${figure(Math.max(...times))} ms`;
  for (const [load, files] of Object.entries(loads)) {
    const server = await startServer();
    await server.call("validate", { content: typicalBundle(0) });
    writeFiles(server.root, files);
    const { pings, calls } = await besideFix(server, "bundle.mthds");
    await server.stop();
    row(`\`ping\` while ${load}`, spread(pings), `at most ${MOST_PING_MS} ms`, Math.max(...pings) <= MOST_PING_MS);
    row("A small `validate` meanwhile", spread(calls));
  }
}
