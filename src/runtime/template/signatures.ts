import { countOf } from "../text/wording.js";
import { fail } from "./fault.js";
import type { Named, Value } from "./value.js";

/** How many arguments a Python built-in takes, and the few that it takes by name, in their order. */
export interface Signature {
  readonly least: number;
  readonly most: number;
  readonly keywords?: readonly string[];
}

export const NO_ARGUMENTS: Signature = { least: 0, most: 0 };
export const ONE_ARGUMENT: Signature = { least: 1, most: 1 };

/** Gives the arguments in their order, with None for one that is skipped, or fails as Python would. */
export function argumentsFor(
  callee: string,
  { least, most, keywords = [] }: Signature,
  positional: readonly Value[],
  named: Named,
): readonly Value[] {
  const args = [...positional];
  for (const [name, value] of named) {
    const at = keywords.indexOf(name);
    if (at < 0) fail(`${callee} takes no argument by the name '${name}'`);
    if (at < positional.length) fail(`${callee} is given its argument '${name}' twice`);
    args[at] = value;
  }
  if (args.length > most)
    fail(`${callee} takes ${most === 0 ? "no argument" : `at most ${countOf(most, "argument")}`}`);
  if (args.length < least) fail(`${callee} needs ${countOf(least, "argument")}`);
  return Array.from(args, (value) => value ?? null);
}
