import { statSync } from "node:fs";
import { Failure } from "../runtime/diagnostics/failure.js";
import type { Settings } from "../tools/context.js";
import type { Flags, FlagValues } from "./flags.js";

/** The operator's flags, which `serve` and every command take. */
export const SETTING_FLAGS = {
  root: { takes: "list", description: "Read and write only under this folder" },
  read_only: { takes: "switch", description: "Write nothing" },
  legacy: { takes: "switch", description: "Read the March 2026 language" },
  runner: { takes: "value", description: "Allow live runs, through 'pipelex' or the URL of a runner" },
  help: { takes: "switch", description: "Show this help", aliases: ["-h"] },
} as const satisfies Flags;

export function settingFailure(message: string, hint: string): Failure {
  return new Failure({ errorType: "ArgumentError", domain: "config", message, hint });
}

export const textOf = (value: FlagValues[string] | undefined): string | undefined =>
  typeof value === "string" ? value : undefined;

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
  return { roots, runner, readOnly: values.read_only === true, legacy: values.legacy === true };
}
