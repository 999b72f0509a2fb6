import { Failure } from "../diagnostics/failure.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import type { Library, Pipe } from "./model.js";

function refusal(code: string, message: string, hint: string): Failure {
  return new Failure({ errorType: "ArgumentError", domain: "input", message, hint, details: { code } });
}

/** The pipe that a caller names by code or by reference; with no name, the main pipe. */
export function findPipe({ pipes, mainPipe }: Library, name: string | undefined): Pipe {
  const named =
    name === undefined ? (mainPipe ?? (pipes.size === 1 ? [...pipes.values()][0] : undefined)) : pipes.get(name);
  if (named) return named;
  const choices = `The pipes are ${listNames(pipes.keys())}.`;
  if (name === undefined)
    throw refusal("request.pipe_unspecified", "The method has no one main_pipe.", `Name one with 'pipe'. ${choices}`);

  const all = [...pipes.values()].filter(({ code }) => code === name);
  const own = all.filter(({ ref }) => !ref.includes("->"));
  const matches = own.length > 0 ? own : all;
  const [only] = matches;
  if (only && matches.length === 1) return only;
  if (only)
    throw refusal(
      "method.ref_ambiguous",
      `Several pipes are called '${name}'.`,
      `Name ${listNames(
        matches.map(({ ref }) => ref),
        "or",
      )}.`,
    );
  const near = nearestNames(
    name,
    [...pipes.values()].map((pipe) => (name.includes(".") ? pipe.ref : pipe.code)),
  );
  throw refusal(
    "request.pipe_not_found",
    `There is no pipe '${name.slice(0, 200)}'.`,
    near.length > 0 ? `Did you mean ${listNames(near, "or")}?` : choices,
  );
}

/** The pipes given and all that they call, each once. */
export function reachableFrom(starts: Iterable<Pipe>): Set<Pipe> {
  const reached = new Set(starts);
  for (const pipe of reached) for (const { target } of pipe.calls) if (target) reached.add(target);
  return reached;
}
