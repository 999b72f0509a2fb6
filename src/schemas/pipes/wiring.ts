import type { TomlPath } from "../toml.js";
import type { Step } from "./common.js";

/** One thing that a controller does, in a step's terms whatever it was written as: a step, a branch, a batch or an outcome. */
export interface WiredStep extends Readonly<Step> {
  /** Where it is written in its pipe. */
  readonly path: TomlPath;
  /** Where its keys are written, if not under `path`. */
  readonly keyPaths?: Readonly<Partial<Record<keyof Step, TomlPath>>>;
  /** What the pipe that it calls stores is stored here too. */
  readonly sharesMemory: boolean;
}

/** What a controller passes to the pipes that it calls, and what it stores. `Scope`, in the library, acts on it. */
export interface Wiring {
  /** Only a step that runs `in_turn` sees what earlier ones stored. Every step sees the controller's inputs. */
  readonly order: "in_turn" | "at_once" | "for_each" | "one_of";
  readonly steps: readonly WiredStep[];
  /** What it has stored stays in its caller's memory. */
  readonly leavesStores: boolean;
}
