import { type CheckedMethod, checkMethod } from "../check-method.js";
import { Failure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import type { MethodTree } from "../documents/sources.js";
import type { Deck } from "../models/deck.js";
import type { Workspace } from "../workspace/workspace.js";

export interface Scope {
  readonly workspace: Workspace;
  readonly deck: Deck;
}

/** One way to take some bundles as a method. */
export interface Reading {
  /** Its folder, or its bundle where that stands alone or shares its folder with other methods. */
  readonly path: string;
  read(): { readonly tree: MethodTree; readonly libraries?: readonly MethodTree[] };
}

export interface Loaded {
  readonly path: string;
  /** Undefined where it could not even be loaded. */
  readonly method: CheckedMethod | undefined;
  readonly problem: string | undefined;
  /** What is wrong in its folder, where the method is valid without the rest of it. */
  readonly problemNearby?: string | undefined;
}

/** A method that was found. It is read each time that it is asked about. */
export interface Found {
  readonly path: string;
  readonly isCached: boolean;
  load(): Loaded;
}

function firstProblem({ errors: [error] }: CheckedMethod): string | undefined {
  if (!error) return undefined;
  const { location, message } = itemOf(error);
  return `${error.place.file.name}:${location.line}: ${message}`;
}

function judge({ path, read }: Reading, { deck }: Scope): Loaded {
  try {
    const { tree, libraries = [] } = read();
    const method = checkMethod({ tree, entry: undefined, libraries, inputsFile: () => undefined }, { deck });
    return { path, method, problem: firstProblem(method) };
  } catch (error) {
    if (error instanceof Failure) return { path, method: undefined, problem: error.message };
    throw error;
  }
}

export interface Readings {
  readonly usual: Reading;
  /** With more bundles, which may declare what it lacks. */
  readonly wider?: readonly Reading[];
  /** Its main bundle alone, in case the fault is another's. */
  readonly alone?: Reading | undefined;
}

/** The method is the first of its readings that is valid, else the usual one. */
export function found({ usual, wider = [], alone }: Readings, scope: Scope, isCached = false): Found {
  const load = (): Loaded => {
    const first = judge(usual, scope);
    if (first.problem === undefined) return first;
    for (const reading of [...wider, ...(alone ? [alone] : [])]) {
      const other = judge(reading, scope);
      if (other.problem === undefined) return reading === alone ? { ...other, problemNearby: first.problem } : other;
    }
    return first;
  };
  return { path: usual.path, isCached, load };
}

/** Reads the method once. A plain listing does without, as holding every method costs it time and memory. */
export function remembered(one: Found): Found {
  let loaded: Loaded | undefined;
  return { ...one, load: () => (loaded ??= one.load()) };
}
