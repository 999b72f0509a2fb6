import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median milliseconds of each kind of work. They take turns, so that a busy moment weighs on all alike. */
export async function sideBySide<Name extends string>(
  rounds: number,
  works: Record<Name, (round: number) => unknown>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<(round: number) => unknown>(works).map(([name, work]) => ({
    name,
    work,
    times: [] as number[],
  }));
  for (let round = 0; round <= rounds; round++) {
    for (const { work, times } of entries) times.push(await timed(() => work(round)));
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times.slice(1))])) as Record<Name, number>;
}

/** Resident megabytes: now, or at their peak where the system keeps it. */
export function memoryOf(pid: number, when: "now" | "peak"): number {
  const status = `/proc/${pid}/status`;
  const pattern = when === "now" ? /VmRSS:\s*(\d+)/ : /VmHWM:\s*(\d+)/;
  const kilobytes = existsSync(status)
    ? pattern.exec(readFileSync(status, "utf8"))?.[1]
    : execFileSync("ps", ["-o", "rss=", "-p", String(pid)]);
  return Number(kilobytes) / 1024;
}

export const figure = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(value >= 10 ? 3 : 2);
