import { execa } from "execa";
import type { Workplace } from "./workplace.js";

const GRACE_MS = 1500;

/** Runs `pipelex-agent` in a process group of its own, which a cancellation, the time limit or our own exit ends. */
export async function spawnAgent(
  args: readonly string[],
  { cwd, env }: Workplace,
  signal: AbortSignal,
  onExit: () => void,
) {
  const hasGroups = process.platform !== "win32";
  // An open standard input would make it wait for inputs.
  const child = execa("pipelex-agent", args, {
    cwd,
    env,
    extendEnv: false,
    stdin: "ignore",
    detached: hasGroups,
    reject: false,
  });
  const kill = (how: NodeJS.Signals): void => {
    try {
      if (child.pid !== undefined) process.kill(hasGroups ? -child.pid : child.pid, how);
    } catch {
      // It has ended already.
    }
  };
  let force: NodeJS.Timeout | undefined;
  const stop = (): void => {
    kill("SIGTERM");
    force = setTimeout(() => kill("SIGKILL"), GRACE_MS);
  };
  const atExit = (): void => {
    kill("SIGKILL");
    onExit();
  };
  signal.addEventListener("abort", stop);
  process.once("exit", atExit);
  try {
    return await child;
  } finally {
    clearTimeout(force);
    signal.removeEventListener("abort", stop);
    process.off("exit", atExit);
  }
}

export type AgentExit = Awaited<ReturnType<typeof spawnAgent>>;
