import { type Diagnostic, isError } from "./diagnostics/diagnostic.js";
import type { MethodSources } from "./documents/sources.js";
import { rehearse } from "./dry-run/rehearsal.js";
import { findHazards } from "./hazards/index.js";
import { buildLibrary } from "./library/build.js";
import { findPipe, reachableFrom } from "./library/find-pipe.js";
import type { Library, Pipe } from "./library/model.js";
import type { Deck } from "./models/deck.js";
import type { CallOrder } from "./rules/call-order.js";
import { applyRules } from "./rules/index.js";
import { warnOfPackages } from "./rules/packages.js";
import { checkPythonFiles } from "./rules/python.js";
import { warnOfSetup } from "./rules/setup.js";
import { warnOfUnused } from "./rules/unused.js";
import type { SourceFile } from "./text/source.js";

export interface CheckOptions {
  readonly deck: Deck;
  /** Dry-runs only this pipe and what it calls. A fault that shows without running still counts, wherever it is. */
  readonly pipe?: string | undefined;
  /** Dry-runs the libraries' pipes too. */
  readonly all?: boolean | undefined;
}

export interface CheckedMethod {
  readonly sources: MethodSources;
  readonly library: Library;
  readonly deck: Deck;
  /** The pipes that the verdict is about. */
  readonly pipes: readonly Pipe[];
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

/** Keeps each fault once, however many pipes and mocks lead to it. */
class Findings {
  readonly all: Diagnostic[] = [];
  private readonly seen = new Map<SourceFile, Set<string>>();

  readonly report = (diagnostic: Diagnostic): void => {
    const { kind, params, place } = diagnostic;
    const seen = this.seen.get(place.file) ?? new Set<string>();
    this.seen.set(place.file, seen);
    // A template's fault is its place; elsewhere, one place can have several of a kind.
    const key = `${kind.severity} ${kind.errorType}  ${place.path.join("\0")} ${place.position?.line} ${place.span?.start ?? kind.message(params)}`;
    if (seen.size < seen.add(key).size) this.all.push(diagnostic);
  };
}

function pipesInScope(sources: MethodSources, library: Library, { pipe, all }: CheckOptions, isValid: boolean): Pipe[] {
  const every = [...library.pipes.values()];
  if (pipe !== undefined && isValid) return [findPipe(library, pipe)];
  if (pipe !== undefined) return every.filter(({ code, ref }) => pipe === code || pipe === ref);
  const { tree, entry } = sources;
  if (all) return every.filter(({ ref }) => !ref.includes("->"));
  return every.filter((one) => (entry && !tree.manifest ? one.bundle.file === entry : one.tree === tree));
}

/** The pipes that can be dry-run without tripping over a fault that is reported already. */
function rehearsable({ pipes, bottomless }: CallOrder, errors: readonly Diagnostic[]): Pipe[] {
  const faulty = new Map<SourceFile, Set<unknown>>();
  for (const { place } of errors)
    faulty.set(place.file, (faulty.get(place.file) ?? new Set()).add(place.path[0] === "pipe" && place.path[1]));
  const sound = new Set<Pipe>();
  return pipes.filter((pipe) => {
    const slots = [...pipe.inputs.values(), pipe.output];
    const isClean = !faulty.get(pipe.bundle.file)?.has(pipe.code) && !slots.some(({ concept }) => concept.broken);
    const callsAreSound = pipe.calls.every(({ target }) => target && sound.has(target));
    if (isClean && callsAreSound && !bottomless.has(pipe)) sound.add(pipe);
    // An operator's templates are worth rendering whatever else is wrong with it.
    const callsNothing = !pipe.wiring || (pipe.wiring.order === "one_of" && pipe.calls.length === 0);
    const fillsBrokenOutput = pipe.traits.reader === "template" && pipe.output.concept.broken;
    return sound.has(pipe) || (callsNothing && !pipe.malformed && !fillsBrokenOutput);
  });
}

/** Finds every fault of a method: in its files, its references, its rules, and then in a dry run of each pipe. */
export function checkMethod(sources: MethodSources, options: CheckOptions): CheckedMethod {
  const { all, report } = new Findings();
  const { deck } = options;
  const library = buildLibrary(sources, report);
  for (const tree of [sources.tree, ...sources.libraries, ...library.dependencies])
    checkPythonFiles(library, tree, report);
  warnOfPackages(library, sources.tree, report);
  const order = applyRules(library, { report, deck });

  const staticErrors = all.filter(isError);
  const pipes = pipesInScope(sources, library, options, staticErrors.length === 0);
  const reached = reachableFrom(pipes);
  rehearse(
    rehearsable(order, staticErrors).filter((pipe) => reached.has(pipe)),
    report,
  );

  const errors = all.filter(isError);
  if (errors.length === 0) warnOfUnused(library, sources, report);
  warnOfSetup(library, sources.tree, deck, report);
  return { sources, library, deck, pipes, errors, warnings: all.filter((diagnostic) => !isError(diagnostic)) };
}

const hazards = new WeakMap<readonly Pipe[], readonly Diagnostic[]>();

/** The method's warnings with its hazards, which are looked for only when they are to be shown. */
export function warningsWithHazards({ library, pipes, errors, warnings }: CheckedMethod): readonly Diagnostic[] {
  if (errors.length > 0) return warnings;
  const found = hazards.get(pipes) ?? findHazards(library, pipes);
  hazards.set(pipes, found);
  return [...warnings, ...found];
}
