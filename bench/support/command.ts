import { accessSync, constants } from "node:fs";
import { resolve } from "node:path";
import { InvalidArgumentError } from "commander";

/** A fault that the user can mend, shown without a stack. */
export class UsageError extends Error {}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number of at least ${least}.`);
  };
}

/** npm runs a script in the project's root, and keeps the user's own folder in INIT_CWD. */
export const userPath = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

export function executable(text: string): string {
  const path = userPath(text);
  try {
    accessSync(path, constants.X_OK);
  } catch {
    throw new InvalidArgumentError(`There is no program at ${path}.`);
  }
  return path;
}

/** Exits 0 when `main` says that all is well, 1 when it says not, and 2 when it could not tell. */
export async function runMain(main: () => Promise<boolean>): Promise<void> {
  // An ordinary exit removes the scratch folders and ends the children; a signal's default action does not.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(2));
  try {
    process.exitCode = (await main()) ? 0 : 1;
  } catch (error) {
    console.error(error instanceof UsageError ? error.message : error);
    process.exit(2);
  }
}
