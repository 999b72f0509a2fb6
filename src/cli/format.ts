import { fstatSync, statSync } from "node:fs";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import type { Flags, FlagValues } from "./flags.js";

export type Format = "json" | "text";

export const FORMAT_FLAGS = {
  format: { takes: "value", description: "json or text; default text on a terminal, else json" },
  json: { takes: "switch", description: "Print JSON, on a terminal too" },
  text: { takes: "switch", description: "Print for a person, into a pipe too" },
} as const satisfies Flags;

/** Node's own answer loads its streams, which a pipe, a file and /dev/null need not pay for. */
export function isTerminal(descriptor: 0 | 1 | 2): boolean {
  if (process.platform !== "win32") {
    const stats = fstatSync(descriptor);
    if (!stats.isCharacterDevice() || stats.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev)
      return false;
  }
  return process.getBuiltinModule("node:tty").isatty(descriptor);
}

const byDefault = (): Format => (isTerminal(1) ? "text" : "json");

/** `hasOwnFormat`: the tool has an argument of that name, whose other values are not ours to judge. */
export function formatOf({ format, json, text }: FlagValues, hasOwnFormat = false): Format {
  const named = format === "json" || format === "text" ? format : undefined;
  if (format !== undefined && !named && !hasOwnFormat)
    throw argumentFailure(`There is no format '${format}'.`, "Give json or text.");
  const asked = new Set([json && "json", text && "text", !hasOwnFormat && named]);
  if (asked.has("json") && asked.has("text"))
    throw argumentFailure("The flags ask for both JSON and text.", "Leave one of them out.");
  return json ? "json" : text ? "text" : (named ?? byDefault());
}

/** For a command line whose flags could not be read. */
export function guessFormat(commandLine: readonly string[]): Format {
  const asksFor = (format: Format): boolean =>
    commandLine.some(
      (word, at) =>
        word === `--${format}` ||
        word === `--format=${format}` ||
        (word === format && commandLine[at - 1] === "--format"),
    );
  return asksFor("json") ? "json" : asksFor("text") ? "text" : byDefault();
}
