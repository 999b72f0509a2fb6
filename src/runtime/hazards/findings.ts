import { toJson } from "../concepts/data.js";
import { NATIVE_CONCEPTS } from "../concepts/natives.js";
import { limitPassed } from "../diagnostics/catalogue/files.js";
import {
  type Cause,
  impossibleOutcomes,
  mayFailLive,
  type OutcomeGap,
  printsLack,
  printsObject,
} from "../diagnostics/catalogue/hazards.js";
import { conditionRefused, forcedAbsent } from "../diagnostics/catalogue/operators.js";
import { missingAttachment } from "../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { isPipeOf, type Library, type Pipe } from "../library/model.js";
import { placeIn } from "../library/templates.js";
import { textOf } from "../template/print.js";
import { type Place, within } from "../text/place.js";
import { exampleOf } from "./example.js";
import { reachOf } from "./outcomes.js";
import type { Change, Trial } from "./search.js";
import type { Event } from "./trial.js";
import { choicesOf, Length, questionOf, type Variable } from "./variables.js";

/** A mock leaves some of these unset that a live run fills, so only a change can show that one is missing. */
const RUNTIME_FIELDS: ReadonlySet<string> = new Set(
  NATIVE_CONCEPTS.flatMap(({ fields }) =>
    [...fields.values()].filter(({ required }) => !required).map(({ name }) => name),
  ),
);

function causeOf({ variable: { source, path }, setting }: Change): Cause {
  const { input, pipe, slot } = source;
  const fields = slot.concept.native === "Text" ? [] : path;
  const where = {
    pipe: input === undefined ? pipe.code : undefined,
    path: [...(input === undefined ? [] : [input]), ...fields].join("."),
  };
  if (setting instanceof Length) return { ...where, is: "length", value: String(setting.items) };
  if (setting === null) return { ...where, is: path.length > 0 ? "unset" : "absent", value: "" };
  return { ...where, is: "value", value: JSON.stringify(toJson(setting)) };
}

/** A later change to a variable takes the place of an earlier one. */
const causesOf = ({ changes }: Trial): Cause[] =>
  changes.filter((change) => changes.findLast(({ variable }) => variable === change.variable) === change).map(causeOf);

/** How a pipe's templates spell the variable that was changed last. */
function readIn({ templates, inputs }: Pipe, { changes }: Trial): string | undefined {
  const { variable } = changes.at(-1) ?? {};
  if (variable?.path.length === 0) return [...inputs].find(([, { multiplicity }]) => multiplicity === "list")?.[0];
  const name = variable?.path.at(-1) ?? "";
  const { path } =
    templates.flatMap(({ template }) => template.reads).find((read) => read.path.includes(name, 1)) ?? {};
  return path?.slice(0, path.indexOf(name, 1) + 1).join(".") ?? (name && `….${name}`);
}

/** Turns what trials come upon into warnings, one for each place. */
export class Findings {
  readonly warnings: Diagnostic[] = [];
  private readonly places = new Set<string>();
  /** By condition, the variables that its expression has read. */
  private readonly deciding = new Map<Pipe, Set<Variable>>();
  private readonly unmatched = new Set<Pipe>();

  constructor(private readonly library: Library) {}

  add(trial: Trial): void {
    for (const event of trial.events) {
      if (event.kind === "lack") this.addLack(event, trial);
      else if (event.kind === "crash" && this.isFirstAt(event.pipe, event.warning.place))
        this.warnings.push(event.warning);
      else if (event.kind === "read" && event.pipe.wiring?.order === "one_of")
        this.deciding.set(event.pipe, (this.deciding.get(event.pipe) ?? new Set()).add(event.variable));
    }
    if (trial.failure) this.addFailure(trial.failure, trial);
  }

  /** After the trials. A condition that fails for want of an outcome has been told all this. */
  addImpossibleOutcomes(pipe: Pipe): void {
    if (!isPipeOf(pipe, "PipeCondition") || this.unmatched.has(pipe)) return;
    const reach = this.reachOf(pipe);
    if (reach.impossible.length > 0)
      this.warnings.push(impossibleOutcomes.at(within(pipe.place, "outcomes"), { pipe: pipe.code, ...reach }));
  }

  private reachOf(pipe: Pipe & Pipe<"PipeCondition">): Omit<OutcomeGap, "value"> {
    const judged = (field: string): string[] | undefined => {
      const variables = [...(this.deciding.get(pipe) ?? [])].filter(({ path }) => path.at(-1) === field);
      const choices = variables.map((variable) => (questionOf(variable) ? choicesOf(variable) : undefined));
      return choices.length > 0 && choices.every(Boolean) ? choices.flatMap((own) => own ?? []).map(textOf) : undefined;
    };
    return { keys: [...(pipe.blueprint.outcomes?.keys() ?? [])], ...reachOf(pipe, judged) };
  }

  /** A dependency's faults are not the author's to mend. */
  private isFirstAt(pipe: Pipe, { path, span }: Place): boolean {
    return (
      !pipe.ref.includes("->") && this.places.size < this.places.add([pipe.ref, ...path, span?.start].join(" ")).size
    );
  }

  private addLack({ pipe, template, what, span }: Event & { kind: "lack" }, trial: Trial): void {
    const { syntax, source } = template.template;
    const written = syntax?.writtenSpan(span) ?? span;
    const isChanged = trial.changes.some(({ setting }) => setting === null || setting instanceof Length);
    const isRuntimes = what === "none" && RUNTIME_FIELDS.has(source.slice(written.start, written.end));
    const isMocksFault = !isChanged && (what === "blank" || isRuntimes);
    const place = placeIn(template, written);
    const isObject = what === "generator" || what === "method";
    // An expression that gives None fails, which is said instead.
    if ((pipe.wiring && !isObject) || isMocksFault || !this.isFirstAt(pipe, place)) return;
    if (isObject) {
      this.warnings.push(printsObject.at(place, { pipe: pipe.code, key: template.key, what }));
      return;
    }
    this.warnings.push(
      printsLack.at(place, {
        pipe: pipe.code,
        key: template.key,
        what,
        causes: causesOf(trial),
        read: readIn(pipe, trial),
      }),
    );
  }

  /** Whether the author has asked for this failure, or the caller would meet it before anything is spent on a model. */
  private isMeant(
    { fault, decision, pipe }: NonNullable<Trial["failure"]>,
    { changes, given }: Trial,
    gap: OutcomeGap | undefined,
  ): boolean {
    if (forcedAbsent.is(fault) || limitPassed.is(fault)) return true;
    const isOfInput = (variable: Variable | undefined): boolean => variable?.source.input !== undefined;
    if (missingAttachment.is(fault))
      return isOfInput(changes.at(-1)?.variable) && changes.at(-1)?.variable.path.length === 0;
    if (!gap) return false;
    // To fail on a caller's unknown word is to check an input.
    const read = [...(this.deciding.get(pipe) ?? [])];
    const isFreeInput = (variable: Variable): boolean => isOfInput(variable) && !choicesOf(variable);
    // A value that a binding or a template has made does not tell where it came from.
    const isCallers =
      read.length > 0
        ? read.every(isFreeInput)
        : [...given.keys()].every(({ input }) => input !== undefined) &&
          changes.every(({ variable }) => isFreeInput(variable));
    const checksInput = !gap.values && gap.impossible.length === 0 && isCallers;
    return decision?.key !== undefined || checksInput;
  }

  private addFailure(failure: NonNullable<Trial["failure"]>, trial: Trial): void {
    const { pipe, fault } = failure;
    const gap =
      conditionRefused.is(fault) && isPipeOf(pipe, "PipeCondition")
        ? { value: fault.params.value, ...this.reachOf(pipe) }
        : undefined;
    const place = gap ? within(pipe.place, "outcomes") : fault.place;
    if (this.isMeant(failure, trial, gap) || !this.isFirstAt(pipe, place)) return;
    const example = exampleOf(trial, this.library);
    if (!example) return;
    if (gap) this.unmatched.add(pipe);
    this.warnings.push(
      mayFailLive.at(place, {
        pipe: pipe.code,
        causes: causesOf(trial),
        fault,
        read: readIn(pipe, trial),
        gap,
        example,
      }),
    );
  }
}
