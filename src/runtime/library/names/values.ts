import type { WiredStep } from "../../../schemas/pipes/wiring.js";
import { LIMITS } from "../../limits.js";
import { keyWithin, type Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import type { Pipe } from "../model.js";
import { Scope } from "../scope.js";
import { calleeOfStep, placeOfStep, rootOf, stepMultiplicity, stepsOf } from "../steps.js";
import type { Fields } from "./fields.js";
import { type Home, Name, spanIn, type UseKind } from "./name.js";
import {
  anyOf,
  isShapeless,
  listOf,
  type Part,
  recordOf,
  type Shapes,
  shapesOfFlow,
  UNKNOWN,
  unlisted,
} from "./shapes.js";

/** The names of one pipe's values. One that is stored twice, or stored over an input, is one name. */
class PipeNames implements Home {
  readonly holds = "values";
  readonly declared = new Set<string>();
  readonly byText = new Map<string, Name>();

  constructor(
    readonly owner: string,
    readonly isForeign: boolean,
  ) {}

  named(text: string): Name {
    const name = this.byText.get(text) ?? new Name(text, this);
    this.byText.set(text, name);
    return name;
  }

  declare(text: string): Name {
    this.declared.add(text);
    return this.named(text);
  }
}

/** One pipe, with its steps followed. */
export interface Traced {
  readonly names: PipeNames;
  /** Its steps' results: `names` itself, unless they are neither seen by a step nor left for its caller. */
  readonly results: PipeNames;
  readonly inputs: ReadonlyMap<string, Shapes>;
  readonly scope: Scope<Shapes>;
  output: Shapes;
}

/** Links the names under which pipes pass values to each other, and follows what each holds. */
export class Values {
  private readonly traced = new Map<Pipe, Traced>();
  private depth = 0;

  constructor(
    private readonly fields: Fields,
    private readonly ownFiles: ReadonlySet<SourceFile>,
  ) {}

  of(pipe: Pipe): Traced {
    const known = this.traced.get(pipe);
    if (known) return known;
    const traced = this.declare(pipe);
    this.traced.set(pipe, traced);
    // A method that nests deeper is invalid, and must only not fill the stack.
    if (++this.depth <= 2 * LIMITS.pipeDepth) this.followSteps(pipe, traced);
    this.depth--;
    return traced;
  }

  /** Notes that a place reads a dotted path, and gives what is at its end. */
  readPath(pipe: Pipe, path: string, kind: UseKind, place: Place): Shapes {
    const { names, scope } = this.of(pipe);
    const root = rootOf(path);
    names.named(root).uses.push({ kind, place: spanIn(place, 0, root) });
    return this.fields.follow(scope.get(root) ?? UNKNOWN, path, kind, place);
  }

  private declare(pipe: Pipe): Traced {
    const newNames = (): PipeNames => new PipeNames(`pipe '${pipe.code}'`, !this.ownFiles.has(pipe.bundle.file));
    const names = newNames();
    const inputs = new Map<string, Shapes>();
    for (const [written, slot] of pipe.inputs) {
      // A dotted name is reported as a bad name, and then stands for its root.
      const text = rootOf(written);
      names
        .declare(text)
        .uses.push({ kind: "input", place: spanIn(keyWithin(pipe.place, "inputs", written), 0, text) });
      inputs.set(text, isShapeless(slot.concept) ? [{ kind: "given", shapes: [] }] : shapesOfFlow(slot));
    }
    const results = pipe.wiring?.leavesStores === false ? newNames() : names;
    return {
      names,
      results,
      inputs,
      scope: new Scope(pipe, (name) => inputs.get(name)),
      output: shapesOfFlow(pipe.output),
    };
  }

  private followSteps(pipe: Pipe, traced: Traced): void {
    const { wiring, output } = pipe;
    if (!wiring) return;
    const branches = new Map<string, Part>();
    const outputs = stepsOf(pipe).map((step) => {
      const { shapes, left } = this.followStep(pipe, traced, step);
      traced.scope.keep(step, shapes, left);
      if (step.result === undefined) return shapes;
      const name = traced.results.declare(step.result);
      name.uses.push({ kind: "result", place: spanIn(placeOfStep(pipe, step, "result"), 0, step.result) });
      branches.set(step.result, { name, shapes });
      return shapes;
    });
    if (wiring.order === "at_once") {
      for (const [text, { name }] of branches) if (name) this.fields.of(output.concept).get(text)?.link(name);
      if (isShapeless(output.concept)) traced.output = recordOf(branches);
      return;
    }
    const given = wiring.order === "in_turn" ? (outputs.at(-1) ?? []) : anyOf(outputs);
    if (isShapeless(output.concept)) traced.output = given;
    else this.fields.standIn(given, output.concept);
  }

  private followStep(
    pipe: Pipe,
    { names, scope }: Traced,
    step: WiredStep,
  ): { shapes: Shapes; left?: ReadonlyMap<string, Shapes> } {
    const { from, batch_over: list, batch_as: item } = step;
    if (from !== undefined) return { shapes: this.readPath(pipe, from, "binding", placeOfStep(pipe, step, "from")) };
    const items = list === undefined ? [] : this.readPath(pipe, list, "batch", placeOfStep(pipe, step, "batch_over"));
    if (item !== undefined)
      names.declare(item).uses.push({ kind: "batch", place: spanIn(placeOfStep(pipe, step, "batch_as"), 0, item) });
    const callee = calleeOfStep(pipe, step);
    if (!callee) return { shapes: UNKNOWN };

    const inner = this.of(callee);
    for (const [text, taken] of inner.inputs) {
      names.named(text).link(inner.names.named(text));
      this.pass((text === item ? unlisted(items) : scope.get(text)) ?? UNKNOWN, taken);
    }
    const { left } = inner.scope;
    if (step.sharesMemory) for (const text of left.keys()) names.declare(text).link(inner.results.named(text));
    const becomesList = callee.output.multiplicity === "single" && stepMultiplicity(step, "single") !== "single";
    return { shapes: becomesList || list !== undefined ? listOf(inner.output) : inner.output, left };
  }

  private pass(given: Shapes, taken: Shapes): void {
    const [first] = taken;
    if (first?.kind === "given") first.shapes.push(...given);
    else for (const shape of unlisted(taken)) if (shape.kind === "concept") this.fields.standIn(given, shape.concept);
  }
}
