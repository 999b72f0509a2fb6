import { parseArgs } from "node:util";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { didYouMean } from "../tools/arguments.js";
import { adviceOnFlag } from "./other-programs.js";

export interface Flag {
  /** `switch` takes no value, and `--no-name` turns it off. `list` may be repeated. */
  readonly takes: "switch" | "value" | "list";
  readonly description: string;
  /** Other spellings, with their dashes. */
  readonly aliases?: readonly string[];
}

/** By name in snake case: `dry_run` is typed `--dry-run`. */
export type Flags = Readonly<Record<string, Flag>>;
export type FlagValues = Record<string, string | boolean | string[]>;

export const spellingOf = (name: string): string => `--${name.replaceAll("_", "-")}`;

function spellingsOf(flags: Flags): Map<string, { name: string; flag: Flag; on: boolean }> {
  const spellings = new Map<string, { name: string; flag: Flag; on: boolean }>();
  for (const [name, flag] of Object.entries(flags)) {
    for (const spelling of [spellingOf(name), ...(flag.aliases ?? [])])
      spellings.set(spelling, { name, flag, on: true });
    if (flag.takes === "switch") spellings.set(spellingOf(`no_${name}`), { name, flag, on: false });
  }
  return spellings;
}

/** Splits a command's words into flags and the rest. An unknown flag is an error, never dropped. */
export function readFlags(
  command: string,
  args: readonly string[],
  flags: Flags,
): { values: FlagValues; words: string[] } {
  const spellings = spellingsOf(flags);
  const options = Object.fromEntries(
    [...spellings].map(([spelling, { flag }]) => [
      spelling.replace(/^--?/, ""),
      { type: flag.takes === "switch" ? ("boolean" as const) : ("string" as const) },
    ]),
  );
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const seeHelp = `Run 'mthds-mcp ${command} --help' for its flags.`;
  const values: FlagValues = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { rawName, value } = token;
    const known = spellings.get(rawName);
    if (!known) {
      const instead = adviceOnFlag(command, rawName) ?? didYouMean(rawName, spellings.keys());
      throw argumentFailure(`${command} has no flag ${rawName}.`, instead + seeHelp);
    }
    const { name, flag, on } = known;
    const earlier = values[name];
    if (flag.takes === "switch") {
      if (value !== undefined && value !== "true" && value !== "false") {
        throw argumentFailure(`${rawName} takes no value.`, seeHelp);
      }
      values[name] = value === "false" ? !on : on;
    } else if (value === undefined || (!token.inlineValue && /^--[a-z][a-z-]*$/.test(value))) {
      // Taking the next flag as the value could swallow --dry-run.
      throw argumentFailure(`${rawName} needs a value.`, seeHelp);
    } else if (flag.takes === "list") {
      values[name] = Array.isArray(earlier) ? [...earlier, value] : [value];
    } else if (earlier !== undefined) {
      throw argumentFailure(`${rawName} is given twice.`, "Give it once.");
    } else {
      values[name] = value;
    }
  }
  return { values, words: positionals };
}

export function refuseWords(command: string, [word]: readonly string[]): void {
  if (word !== undefined)
    throw argumentFailure(
      `${command} does not know what to do with '${word}'.`,
      `Run 'mthds-mcp ${command} --help' for what it takes.`,
    );
}
