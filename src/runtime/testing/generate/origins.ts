import type { WiredStep } from "../../../schemas/pipes/wiring.js";
import type { Slot } from "../../concepts/concept.js";
import type { Pipe } from "../../library/model.js";
import { Scope } from "../../library/scope.js";
import { calleeOfStep, rootOf, stepsOf } from "../../library/steps.js";
import { LIMITS } from "../../limits.js";

/** What a case can set: an input of the pipe that it runs, or the answer of a pipe whose output is made up. */
export interface Source {
  /** The input's name, or the pipe. */
  readonly of: string | Pipe;
  readonly slot: Slot;
}

/** Where a value comes from. */
export interface Origin {
  readonly sources: ReadonlySet<Source>;
  /** The pipes that compute it on the way, and the dotted paths that pick it out. */
  readonly ways: ReadonlySet<Pipe | string>;
}

function joined(origins: readonly (Origin | undefined)[], ...ways: (Pipe | string)[]): Origin {
  return {
    sources: new Set(origins.flatMap((origin) => [...(origin?.sources ?? [])])),
    ways: new Set([...ways, ...origins.flatMap((origin) => [...(origin?.ways ?? [])])]),
  };
}

type Reader = (name: string) => Origin | undefined;

/** Follows the values of one entry pipe down every outcome, to learn what each condition's expression hangs on. */
export class Origins {
  readonly ofConditions = new Map<Pipe, Origin>();
  private readonly sources = new Map<string | Pipe, Source>();
  private calls = 0;

  constructor(entry: Pipe) {
    this.follow(entry, (name) => {
      const slot = entry.inputs.get(name);
      return slot && this.originOf(name, slot);
    });
  }

  private originOf(of: string | Pipe, slot: Slot): Origin {
    const source = this.sources.get(of) ?? { of, slot };
    this.sources.set(of, source);
    return { sources: new Set([source]), ways: new Set() };
  }

  private follow(pipe: Pipe, outer: Reader): { output: Origin; left?: ReadonlyMap<string, Origin> } {
    const { wiring, inputs, traits, templates } = pipe;
    const isComputed = traits.reader === "template";
    if (isComputed) return { output: joined([...inputs.keys()].map(outer), pipe) };
    if (!wiring || ++this.calls > LIMITS.dryRunSteps) return { output: this.originOf(pipe, pipe.output) };

    if (wiring.order === "one_of") {
      const read = templates.flatMap(({ template }) => template.reads.map(({ path }) => outer(path[0])));
      this.ofConditions.set(pipe, joined([this.ofConditions.get(pipe), ...read], pipe));
    }
    const scope = new Scope<Origin>(pipe, outer);
    const outputs = stepsOf(pipe).map((step) => {
      const { output, left = [] } = this.followStep(pipe, step, (name) => scope.get(name));
      // Any outcome may be the one that stores a name.
      const kept = [...left].map(([name, origin]) =>
        wiring.order === "one_of"
          ? ([name, joined([origin, scope.stored.get(name)])] as const)
          : ([name, origin] as const),
      );
      scope.keep(step, output, kept);
      return output;
    });
    return { output: joined(wiring.order === "in_turn" ? outputs.slice(-1) : outputs), left: scope.left };
  }

  private followStep(pipe: Pipe, step: WiredStep, read: Reader): ReturnType<Origins["follow"]> {
    const path = step.from ?? step.batch_over;
    const picked = path === undefined ? undefined : joined([read(rootOf(path))], path);
    const callee = calleeOfStep(pipe, step);
    if (!callee) return { output: joined([picked]) };
    const followed = this.follow(callee, (name) => (name === step.batch_as ? picked : read(name)));
    return picked ? { output: joined([followed.output, picked]) } : followed;
  }
}
