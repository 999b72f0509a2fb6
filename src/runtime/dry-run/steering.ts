import type { Multiplicity } from "../../schemas/names.js";
import type { Concept, Flow } from "../concepts/concept.js";
import { type Content, type Contents, holdsMoreThan, type Stuff } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { limitFailure } from "../diagnostics/failure.js";
import type { Pipe } from "../library/model.js";
import { askedMultiplicity } from "../library/steps.js";
import { LIMITS } from "../limits.js";
import { type Held, isStuff, type Outcome, type Request } from "./run.js";

/** A caller's answer for a pipe. `own` is what the pipe made by itself, and `wanted` the count that this call asks for. */
export type Answer = (own: Stuff | undefined, wanted: Multiplicity) => Held;

/** What a caller says of a dry run's made-up values. */
export interface Steering {
  readonly mocks: Mocks;
  /** By pipe, its answer to every call. */
  readonly outputs: ReadonlyMap<Pipe, Answer>;
  /** By pipe, its answers to its first calls, which serve before `outputs`. */
  readonly calls: ReadonlyMap<Pipe, readonly Answer[]>;
}

/** Mocks whose lists are of a caller's length. Lists within lists multiply, so each value is held to a limit. */
class SizedMocks extends Mocks {
  private readonly checked = new WeakSet<Contents>();

  override stuff(flow: Flow, listSize: number): Stuff {
    const stuff = super.stuff(flow, listSize);
    this.check(stuff.content);
    return stuff;
  }

  override content(concept: Concept): Content {
    return this.check(super.content(concept));
  }

  private check<Made extends Contents>(made: Made): Made {
    const most = 10 * LIMITS.conceptValues;
    if (!this.checked.has(made) && holdsMoreThan(made, most))
      throw limitFailure(`A made-up value with mock_items = ${this.items}`, `${most} parts`);
    this.checked.add(made);
    return made;
  }
}

export const mocksOf = (items: number | undefined): Mocks =>
  items === undefined ? new Mocks() : new SizedMocks(0, items);

/** Some pipes give what they declare, whatever their caller asks for. */
function countOf({ output }: Pipe, request: Request, own: Stuff | undefined): Multiplicity {
  const asked = askedMultiplicity(request, output.multiplicity);
  return !own || Array.isArray(own.content) === (asked !== "single") ? asked : output.multiplicity;
}

/** The outcome with the answer in place of its output, also under the name that a last step stored that output. */
export function answered(pipe: Pipe, request: Request, outcome: Outcome, answer: Answer): Outcome {
  const { output: replaced, stores = new Map() } = outcome;
  const own = isStuff(replaced) ? replaced : undefined;
  const output = answer(own, countOf(pipe, request, own));
  return {
    ...outcome,
    output,
    stores: new Map([...stores].map(([name, held]) => [name, held === replaced ? output : held])),
  };
}
