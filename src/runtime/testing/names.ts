import { Failure } from "../diagnostics/failure.js";
import { findPipe } from "../library/find-pipe.js";
import type { Library, Pipe } from "../library/model.js";

const known = new WeakMap<Library, Map<string, Pipe | undefined>>();

/** The pipe that a case's name for it means, if there is just one. */
export function pipeNamed(library: Library, name: string): Pipe | undefined {
  const pipes = known.get(library) ?? new Map<string, Pipe | undefined>();
  known.set(library, pipes);
  if (pipes.has(name)) return pipes.get(name);
  try {
    pipes.set(name, findPipe(library, name));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    pipes.set(name, undefined);
  }
  return pipes.get(name);
}

/** Its code, or its whole reference where the code is not enough. */
export const nameOf = (pipe: Pipe, library: Library): string =>
  pipeNamed(library, pipe.code) === pipe ? pipe.code : pipe.ref;
