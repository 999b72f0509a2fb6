import type { CaseFields } from "../../schemas/test-case.js";
import { isTable, type TomlPath } from "../../schemas/toml.js";
import type { Slot } from "../concepts/concept.js";
import { Misfit } from "../concepts/conform.js";
import { type Data, type Stuff, toData, toJson } from "../concepts/data.js";
import { Failure } from "../diagnostics/failure.js";
import { type DryRunResult, dryRun } from "../dry-run/dry-run.js";
import type { Frame, Held, Memory } from "../dry-run/run.js";
import { mocksOf } from "../dry-run/steering.js";
import type { DryStep } from "../dry-run/trace.js";
import { Completion } from "../inputs/partial-answer.js";
import { readInputs, ValueReader } from "../inputs/read-inputs.js";
import { readMocks } from "../inputs/read-mocks.js";
import { isEnvelope } from "../inputs/read-value.js";
import { tablesIn } from "../inputs/tables/reference.js";
import { findPipe } from "../library/find-pipe.js";
import type { Library, Pipe } from "../library/model.js";
import type { Deck } from "../models/deck.js";
import type { Workspace } from "../workspace/workspace.js";
import { withNulls } from "./cases.js";

/** A valid method, and where it stands. */
export interface Subject {
  readonly library: Library;
  readonly deck: Deck;
  readonly workspace: Workspace;
}

export type Setup = Omit<CaseFields, "name" | "generated" | "expect">;

/** One run of one pipe that was not skipped. */
export interface Visit {
  readonly inputs: ReadonlyMap<string, Stuff>;
  readonly prompts: Readonly<Record<string, string>>;
  readonly models: readonly string[];
}

export interface Performance extends DryRunResult {
  readonly entry: Pipe;
  /** The pipes that ran, in the order that they began. */
  readonly steps: readonly Pipe[];
  readonly visits: ReadonlyMap<Pipe, readonly Visit[]>;
  /** The inputs, the named results and `output`. */
  readonly memory: Memory;
}

/** A case's setup does not fit the method, at this key. */
export class Refusal {
  constructor(
    readonly path: TomlPath,
    readonly failure: Failure,
  ) {}
}

const refusalAt = (path: TomlPath, error: unknown): unknown =>
  error instanceof Failure ? new Refusal(path, error) : error;

function at<Result>(path: TomlPath, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw refusalAt(path, error);
  }
}

/** An input's keys must be fields, as a mock's must. With `mock_inputs`, those that it leaves out are made up. */
function completed(name: string, value: unknown, slot: Slot | undefined, setup: Setup, faults: ValueReader): unknown {
  const data = toData(value);
  if (!slot || slot.concept.native !== undefined || [data].flat().some(isEnvelope) || tablesIn(value, slot))
    return value;
  const completion = new Completion(mocksOf(setup.mock_items), true);
  const whole = (item: Data, ...index: number[]): Data =>
    completion.whole(item, slot.concept, undefined, [name, ...index]);
  try {
    const filled = Array.isArray(data) ? data.map((item, index) => whole(item, index)) : whole(data);
    return setup.mock_inputs ? toJson(filled) : value;
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    faults.refuse("input.invalid", error.path, error.problem);
    return value;
  }
}

async function inputsOf(entry: Pipe, setup: Setup, subject: Subject, base: string): Promise<Map<string, Held>> {
  const given = Object.entries(withNulls(setup.inputs ?? {}) ?? {});
  const unset = given.filter(([name, value]) => value === null && entry.inputs.get(name)?.presence === "optional");
  const faults = new ValueReader("Input", base, subject);
  const values = given
    .filter((one) => !unset.includes(one))
    .map(([name, value]) => [name, completed(name, value, entry.inputs.get(name), setup, faults)]);
  // A slip in the case is not the method's refusal, so it is placed where no `error` can expect it.
  at([], () => faults.finish("Give only fields of the input's concept."));
  const context = { ...subject, mockItems: setup.mock_items };
  const memory = await readInputs(
    entry,
    { values: Object.fromEntries(values), base },
    context,
    setup.mock_inputs ?? false,
  ).catch((error: unknown) => Promise.reject(refusalAt(["inputs"], error)));
  for (const [name] of unset) memory.set(name, { absent: "not_provided" });
  return memory;
}

function steeringOf(setup: Setup, subject: Subject, base: string) {
  const [outputs, calls] = [setup.mock_outputs, setup.mock_calls]
    .map((table) => withNulls(table))
    .map((table) => (isTable(table) ? table : undefined));
  const context = { ...subject, base, isStrict: true };
  const { mock_items } = setup;
  const ofCalls = at(["mock_calls"], () => readMocks({ mock_calls: calls, mock_items }, context));
  return {
    ...at(["mock_outputs"], () => readMocks({ mock_outputs: outputs, mock_items }, context)),
    calls: ofCalls.calls,
  };
}

/** Dry-runs a case's setup. Relative paths start from `base`. Throws a `Refusal`. */
export async function perform(setup: Setup, subject: Subject, base: string): Promise<Performance> {
  const { library, deck } = subject;
  const entry = at(["pipe"], () => findPipe(library, setup.pipe));
  const inputs = await inputsOf(entry, setup, subject, base);
  const steering = steeringOf(setup, subject, base);
  const begun: [Frame, DryStep][] = [];
  const result = at([], () =>
    dryRun(entry, inputs, { steering, deck, withPrompts: true, onBegin: (...call) => begun.push(call) }),
  );
  const visits = new Map<Pipe, Visit[]>();
  for (const [{ pipe, inputs: seen }, { prompts = {}, model, model_to_structure }] of begun) {
    const visit = { inputs: seen, prompts, models: [model ?? [], model_to_structure ?? []].flat() };
    if (!visits.get(pipe)?.push(visit)) visits.set(pipe, [visit]);
  }
  const { output, stores = [] } = result.outcome ?? {};
  const memory = new Map([...inputs, ...stores, ...(output ? [["output", output] as const] : [])]);
  return { ...result, entry, steps: begun.map(([{ pipe }]) => pipe), visits, memory };
}
