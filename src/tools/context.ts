import { resolve } from "node:path";
import { createWorkspace } from "../runtime/create-workspace.js";
import type { Observer } from "../runtime/dry-run/trace.js";
import { cancelled } from "../runtime/workspace/failures.js";
import type { ToolContext } from "./tool.js";

/** What the operator or the calling program decides. */
export interface Settings {
  /** Where relative paths start. The default is the first root, else the working directory. */
  readonly base?: string | undefined;
  /** Confines reads and writes to these folders. The default is no confinement. */
  readonly roots?: readonly string[] | undefined;
  readonly readOnly?: boolean | undefined;
  /** Reads the March 2026 language unless a call says otherwise. */
  readonly legacy?: boolean | undefined;
  /** Gives short answers unless a call says otherwise. */
  readonly brief?: boolean | undefined;
  /** `pipelex` or a URL. Live runs are off without one. */
  readonly runner?: string | undefined;
  readonly observers?: readonly Observer[] | undefined;
  /** The default is the process's. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Cancels the call: it stops a live run or a fetch, and nothing is written after it. */
  readonly signal?: AbortSignal | undefined;
  readonly progress?: ((message: string) => void) | undefined;
}

const checkOf = (signal: AbortSignal | undefined) => (): void => {
  if (signal?.aborted) throw cancelled();
};

/** `checkCancelled` throws if the call has been cancelled. By default it asks the signal. */
export function createContext(settings: Settings, checkCancelled = checkOf(settings.signal)): ToolContext {
  const roots = settings.roots?.map((root) => resolve(root));
  const workspace = createWorkspace({
    base: resolve(settings.base ?? roots?.[0] ?? "."),
    roots,
    readOnly: settings.readOnly ?? false,
    env: settings.env ?? process.env,
    checkCancelled,
  });
  const { legacy = false, observers = [], brief, runner, signal, progress } = settings;
  return { workspace, legacy, brief, observers, runner, signal, progress };
}
