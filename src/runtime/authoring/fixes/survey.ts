import type { WiredStep } from "../../../schemas/pipes/wiring.js";
import type { CheckedMethod } from "../../check-method.js";
import type { Flow } from "../../concepts/concept.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Bundle } from "../../documents/model.js";
import type { Call, Pipe } from "../../library/model.js";
import { calleeOfStep, flowOfStep, placeOfStep, stepsOf } from "../../library/steps.js";
import { LIMITS } from "../../limits.js";
import type { Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";

export interface Site {
  readonly caller: Pipe;
  readonly call: Call;
}

/** A step that stores a name. */
export interface Store {
  readonly index: number;
  /** Undefined for a binding, or a pipe that is not known. */
  readonly flow: Flow | undefined;
  /** The step's own `result`; undefined where a pipe inside stores the name. */
  readonly place: Place | undefined;
}

export function groupBy<Key, Item>(entries: Iterable<readonly [Key, Item]>): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const [key, item] of entries) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  return groups;
}

export const isSameFlow = (a: Flow, b: Flow): boolean => a.concept === b.concept && a.multiplicity === b.multiplicity;

/** What fixes ask of a whole method. Each index is made once, so that many fixes cost no more than one each. */
export class Survey {
  readonly pipes: readonly Pipe[];
  private readonly bundles: ReadonlyMap<SourceFile, Bundle>;
  private readonly memos = new Map<unknown, Map<unknown, unknown>>();

  constructor(readonly method: CheckedMethod) {
    this.pipes = [...method.library.pipes.values()];
    this.bundles = new Map(method.library.bundles.map((bundle) => [bundle.file, bundle]));
  }

  /** Works something out once for each key. `purpose` keeps one caller's answers from another's. */
  memo<Value>(purpose: string, key: unknown, make: () => Value): Value {
    const memos = this.memos.get(purpose) ?? new Map<unknown, unknown>();
    this.memos.set(purpose, memos);
    if (!memos.has(key)) memos.set(key, make());
    return memos.get(key) as Value;
  }

  bundleOf(file: SourceFile): Bundle | undefined {
    return this.bundles.get(file);
  }

  pipeAt({ file, path }: Place): Pipe | undefined {
    const pipe =
      path[0] === "pipe" ? this.method.library.pipes.get(`${this.bundles.get(file)?.domain}.${path[1]}`) : undefined;
    return pipe?.bundle.file === file ? pipe : undefined;
  }

  errorsOf(pipe: Pipe | undefined): readonly Diagnostic[] {
    const byPipe = this.memo("errors", 0, () =>
      groupBy(this.method.errors.map((error) => [this.pipeAt(error.place), error] as const)),
    );
    return (pipe && byPipe.get(pipe)) ?? [];
  }

  sitesOf(pipe: Pipe): readonly Site[] {
    const byTarget = this.memo("sites", 0, () =>
      groupBy(this.pipes.flatMap((caller) => caller.calls.map((call) => [call.target, { caller, call }] as const))),
    );
    return byTarget.get(pipe) ?? [];
  }

  /** By name, the steps of a controller that store it. */
  storesOf(pipe: Pipe, depth = 0): ReadonlyMap<string, readonly Store[]> {
    const entries = (step: WiredStep, index: number): [string, Store][] => {
      const callee = calleeOfStep(pipe, step);
      const isShared = callee?.wiring?.leavesStores && step.sharesMemory && depth < LIMITS.pipeDepth;
      const left = [...(isShared ? this.storesOf(callee, depth + 1) : [])].map(([name, stores]): [string, Store] => [
        name,
        { index, flow: stores.at(-1)?.flow, place: undefined },
      ]);
      if (step.result === undefined) return left;
      const own = { index, flow: callee && flowOfStep(step, callee), place: placeOfStep(pipe, step, "result") };
      return [...left, [step.result, own]];
    };
    return this.memo("stores", pipe, () => groupBy(stepsOf(pipe).flatMap(entries)));
  }

  /** What every caller has under a name when it calls the pipe, if they all have the same. */
  supplied(pipe: Pipe, name: string, depth = 0): Flow | undefined {
    return this.memo(`supplied ${name}`, pipe, () => {
      const [first, ...others] =
        depth > LIMITS.pipeDepth ? [] : this.sitesOf(pipe).map((site) => this.heldAt(site, name, depth));
      return first && !first.concept.broken && others.every((flow) => flow && isSameFlow(flow, first))
        ? first
        : undefined;
    });
  }

  private heldAt({ caller, call }: Site, name: string, depth: number): Flow | undefined {
    const { batch_over: list, batch_as: item, path } = call.step;
    const sought = name === item && list !== undefined ? list : name;
    const stores = caller.wiring?.order === "in_turn" ? this.storesOf(caller).get(sought) : undefined;
    const stored = stores?.findLast(({ index }) => index < Number(path[1]));
    const flow = stored ? stored.flow : (caller.inputs.get(sought) ?? this.supplied(caller, sought, depth + 1));
    return flow && name === item ? { concept: flow.concept, multiplicity: "single" } : flow;
  }
}
