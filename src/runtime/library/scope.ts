import type { WiredStep } from "../../schemas/pipes/wiring.js";
import type { Pipe } from "./model.js";

const NOTHING: ReadonlyMap<string, never> = new Map<string, never>();

/**
 * The names in one controller: what each step sees, what it stores, and what is left for the caller.
 * A `Value` is whatever its user follows: a concept for the rules, a value for the dry run, a node for the graph.
 */
export class Scope<Value> {
  private readonly values = new Map<string, Value>();

  constructor(
    private readonly pipe: Pipe,
    private readonly input: (name: string) => Value | undefined = () => undefined,
  ) {}

  /** All that the steps have stored so far. */
  get stored(): ReadonlyMap<string, Value> {
    return this.values;
  }

  /** Of that, what the next step sees. */
  get visible(): ReadonlyMap<string, Value> {
    return this.pipe.wiring?.order === "in_turn" ? this.values : NOTHING;
  }

  /** Of that, what stays in the caller's memory. */
  get left(): ReadonlyMap<string, Value> {
    return this.pipe.wiring?.leavesStores ? this.values : NOTHING;
  }

  /** What the next step is passed under a name. */
  get(name: string): Value | undefined {
    return this.visible.get(name) ?? this.input(name);
  }

  /** Stores what a step's pipe has left, where they share memory, and then the step's own result. */
  keep(step: WiredStep, result: Value | undefined, left: Iterable<readonly [string, Value]> = []): void {
    if (step.sharesMemory) for (const [name, value] of left) this.values.set(name, value);
    if (step.result !== undefined && result !== undefined) this.values.set(step.result, result);
  }

  /** Stores a name that no step gives. */
  set(name: string, value: Value): void {
    this.values.set(name, value);
  }
}
