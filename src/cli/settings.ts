import { mkdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { eventLog } from "../runtime/runners/event-log.js";
import { onDisk } from "../runtime/workspace/failures.js";
import type { Settings } from "../tools/context.js";
import type { Flags, FlagValues } from "./flags.js";
import { FORMAT_FLAGS } from "./format.js";

/** The operator's flags, which `serve` and every command take. */
export const SETTING_FLAGS = {
  root: { takes: "list", description: "Read and write only under this folder" },
  read_only: { takes: "switch", description: "Write nothing" },
  legacy: { takes: "switch", description: "Read the March 2026 language" },
  runner: { takes: "value", description: "Allow live runs, through 'pipelex' or the URL of a runner" },
  observe: { takes: "value", description: "Append each run's events to events.jsonl in this folder" },
  ...FORMAT_FLAGS,
  log_level: { takes: "value", description: "Taken as mthds-agent takes it; nothing is logged" },
  help: { takes: "switch", description: "Show this help", aliases: ["-h"] },
} as const satisfies Flags;

export function settingFailure(message: string, hint: string): Failure {
  return new Failure({ errorType: "ArgumentError", domain: "config", message, hint });
}

export const textOf = (value: FlagValues[string] | undefined): string | undefined =>
  typeof value === "string" ? value : undefined;

export const listOf = (value: FlagValues[string] | undefined): string[] => (Array.isArray(value) ? value : []);

const LOG_LEVELS = ["debug", "verbose", "info", "warning", "error", "critical"];

export function settingsFrom(values: FlagValues): Settings {
  const roots = Array.isArray(values.root) ? values.root : undefined;
  const lost = roots?.find((root) => !statSync(root, { throwIfNoEntry: false })?.isDirectory());
  if (lost !== undefined)
    throw settingFailure(`The root '${lost}' is not a folder.`, "Give --root a folder that exists.");
  const runner = textOf(values.runner);
  if (runner !== undefined && runner !== "pipelex" && !(/^https?:\/\//.test(runner) && URL.canParse(runner))) {
    throw settingFailure(
      "--runner is neither 'pipelex' nor a URL.",
      "Give 'pipelex', or a URL such as http://127.0.0.1:8081.",
    );
  }
  if (runner?.startsWith("http") && new URL(runner).username + new URL(runner).password !== "") {
    throw settingFailure(
      "--runner holds credentials, which would show in process lists.",
      "Give the key in MTHDS_API_KEY.",
    );
  }
  if (!LOG_LEVELS.includes(textOf(values.log_level)?.toLowerCase() ?? "info"))
    throw argumentFailure("--log-level is no level.", `Give one of ${LOG_LEVELS.join(", ")}.`);
  const folder = textOf(values.observe);
  if (folder !== undefined && values.read_only)
    throw settingFailure("--observe writes a log, and --read-only writes nothing.", "Leave one of them out.");
  // An observer's faults never fail a run, so a folder that cannot be written must be found now.
  if (folder !== undefined) onDisk(folder, "written", () => mkdirSync(folder, { recursive: true }));
  return {
    roots,
    runner,
    observers: folder === undefined ? [] : [eventLog(resolve(folder))],
    readOnly: values.read_only === true,
    legacy: values.legacy === true,
  };
}
