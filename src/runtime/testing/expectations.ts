import { isDeepStrictEqual } from "node:util";
import { modelChoicesOf } from "../../schemas/pipe.js";
import { modelReferenceOf } from "../../schemas/pipes/common.js";
import type { Expectations } from "../../schemas/test-case.js";
import type { TomlPath, TomlTable } from "../../schemas/toml.js";
import { writePath } from "../concepts/conform.js";
import { toData, toJson } from "../concepts/data.js";
import { Failure } from "../diagnostics/failure.js";
import { valueAt } from "../documents/check-shape.js";
import { isStuff } from "../dry-run/run.js";
import { findPipe, reachableFrom } from "../library/find-pipe.js";
import type { Pipe } from "../library/model.js";
import { stepsOf } from "../library/steps.js";
import { resolveModel } from "../models/resolve.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { countOf } from "../text/wording.js";
import { untruthOf } from "./assertions.js";
import type { TestCase } from "./cases.js";
import { changedPrompts, missingWords } from "./expect-prompts.js";
import { changedWiring } from "./expect-wiring.js";
import type { Miss } from "./miss.js";
import { nameOf, pipeNamed } from "./names.js";
import { differenceOf } from "./output-match.js";
import type { Performance, Subject, Visit } from "./perform.js";

/** What `models` says of a pipe that names none, whatever the deck's default is. */
export const DEFAULT_MODEL = "default";

/** A pipe's keys that choose a model, as they are written. */
export function modelKeysOf({ blueprint, bundle, place }: Pipe): TomlTable {
  return Object.fromEntries(
    modelChoicesOf(blueprint).map(([key]) => [key, valueAt(bundle.data, [...place.path, key])]),
  ) as TomlTable;
}

/** Holds one run to what its case expects. */
class Judgement {
  readonly misses: Miss[] = [];
  private readonly expect: Expectations;

  constructor(
    private readonly testCase: TestCase,
    private readonly run: Performance,
    private readonly subject: Subject,
  ) {
    this.expect = testCase.expect;
  }

  private at(...path: TomlPath): Place {
    return within(this.testCase.place, "expect", ...path);
  }

  private ranNames(steps: Iterable<Pipe> = this.run.visits.keys()): string[] {
    return [...steps].map((pipe) => nameOf(pipe, this.subject.library));
  }

  /** A name that is no pipe's is a miss: else `not_ran` would pass on a slip. */
  private pipeAt(name: string, place: Place): Pipe | undefined {
    try {
      return findPipe(this.subject.library, name);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.misses.push({
        place,
        message: `${error.message} ${error.fields.hint}`,
        expected: name,
        actual: this.ranNames(),
      });
      return undefined;
    }
  }

  private visitsAt(name: string, place: Place): [Pipe, readonly Visit[]] | undefined {
    const pipe = this.pipeAt(name, place);
    const visits = pipe && this.run.visits.get(pipe);
    if (pipe && visits) return [pipe, visits];
    if (pipe) this.misses.push({ place, message: `'${name}' did not run.`, expected: name, actual: this.ranNames() });
    return undefined;
  }

  ran(): void {
    for (const [index, name] of (this.expect.ran ?? []).entries()) this.visitsAt(name, this.at("ran", index));
    for (const [index, name] of (this.expect.not_ran ?? []).entries()) {
      const place = this.at("not_ran", index);
      const pipe = this.pipeAt(name, place);
      if (pipe && this.run.visits.has(pipe))
        this.misses.push({ place, message: `'${name}' ran.`, expected: `no ${name}`, actual: this.ranNames() });
    }
  }

  /** A list may leave out the pipe that the case runs, or every controller. False where they differ. */
  steps(): boolean {
    const { steps: expected } = this.expect;
    if (!expected) return true;
    const named = expected.map((name) => pipeNamed(this.subject.library, name));
    const { entry, steps } = this.run;
    const hasControllers = named.some((pipe) => !pipe || pipe.wiring);
    const all = entry.wiring && named[0] !== entry && named[0] === steps[1] ? steps.slice(1) : steps;
    const taken = hasControllers ? all : steps.filter(({ wiring }) => !wiring);
    const index = taken.findIndex((pipe, at) => pipe !== named[at]);
    if (index < 0 && taken.length === named.length) return true;
    const actual = this.ranNames(taken);
    const at = index < 0 ? taken.length : index;
    const [is, due] = [actual[at], expected[at]].map((name) => (name === undefined ? "the end" : `'${name}'`));
    const message = `Step ${at + 1} is ${is}, where ${due} is expected.`;
    this.misses.push({ place: this.at("steps", at), message, expected, actual, isComparable: true });
    return false;
  }

  modelCalls(): void {
    const [expected, actual] = [this.expect.model_calls, this.run.modelCalls];
    const message = `The run made ${countOf(actual, "model call")}, not ${expected}.`;
    if (expected !== undefined && expected !== actual)
      this.misses.push({ place: this.at("model_calls"), message, expected, actual });
  }

  /** `skips`: the pipes that did not run, which a miss of `steps` tells of already. */
  private ofEachPipe<Wanted>(
    key: "wiring" | "models" | "prompts",
    table: ReadonlyMap<string, Wanted> | undefined,
    skips: boolean,
    check: (pipe: Pipe, visits: readonly Visit[], wanted: Wanted, place: Place) => Miss[],
  ): void {
    for (const [name, wanted] of table ?? []) {
      const pipe = pipeNamed(this.subject.library, name);
      if (skips && !(pipe && this.run.visits.has(pipe))) continue;
      const visited = this.visitsAt(name, keyWithin(this.at(key, name)));
      if (visited) this.misses.push(...check(...visited, wanted, this.at(key, name)));
    }
  }

  wiring(): void {
    this.ofEachPipe("wiring", this.expect.wiring, false, (pipe, _, wanted, place) =>
      changedWiring(pipe, wanted, place, this.subject.library),
    );
  }

  models(skips: boolean): void {
    this.ofEachPipe("models", this.expect.models, skips, (pipe, visits, expected, place) => {
      const message = `'${pipe.code}' has another model.`;
      if (typeof expected !== "string") {
        const [wanted, actual] = [expected, modelKeysOf(pipe)].map((table) => toJson(toData(table)));
        return isDeepStrictEqual(wanted, actual) ? [] : [{ place, message, expected, actual }];
      }
      const { modelType } = pipe.traits;
      if (!modelType) return [{ place, message: `'${pipe.code}' has no model.`, expected, actual: null }];
      const written = modelChoicesOf(pipe.blueprint).map(([, choice]) => modelReferenceOf(choice));
      const called = [...new Set(visits.flatMap(({ models }) => models))];
      const used = called.length > 0 ? called : written;
      const handles = used.map((reference) => resolveModel(reference, this.subject.deck.of(modelType))?.handles[0]);
      const isMet = [...used, ...handles].includes(expected) || (expected === DEFAULT_MODEL && written.length === 0);
      return isMet ? [] : [{ place, message, expected, actual: used.length > 1 ? used : (used[0] ?? DEFAULT_MODEL) }];
    });
  }

  prompts(skips: boolean): void {
    this.ofEachPipe("prompts", this.expect.prompts, skips, (pipe, visits, wanted, place) =>
      Array.isArray(wanted) ? missingWords(pipe, visits, wanted, place) : changedPrompts(pipe, visits, wanted, place),
    );
  }

  output(): void {
    const { output: wanted } = this.expect;
    const output = this.run.outcome?.output;
    const difference = wanted === undefined ? undefined : differenceOf(wanted, isStuff(output) ? output.content : null);
    if (!difference) return;
    const { path, problem, expected, actual } = difference;
    const message = `${path.length > 0 ? `'${writePath(["output", ...path])}'` : "The output"} ${problem}`;
    const isComparable = path.length > 0 && typeof expected === "string";
    this.misses.push({ place: this.at("output", ...path), message, expected, actual: toJson(actual), isComparable });
  }

  assertions(): void {
    const { assertions } = this.testCase;
    if (assertions.length === 0) return;
    const { entry, memory } = this.run;
    const results = [...reachableFrom([entry])].flatMap((pipe) => stepsOf(pipe).flatMap(({ result }) => result ?? []));
    const names = new Set(["output", ...entry.inputs.keys(), ...results]);
    for (const [index, assertion] of assertions.entries()) {
      const untruth = untruthOf(assertion, memory, names);
      if (!untruth) continue;
      const { source } = assertion;
      const message = `The assertion '${source}' ${untruth.problem}`;
      this.misses.push({ place: this.at("assert", index), message, expected: source, actual: untruth.actual });
    }
  }
}

/** All that a case expects of its run and does not get, its `error` aside. */
export function missesOf(testCase: TestCase, run: Performance, subject: Subject): Miss[] {
  const judgement = new Judgement(testCase, run, subject);
  judgement.ran();
  const strayed = !judgement.steps();
  if (!strayed) judgement.wiring();
  judgement.modelCalls();
  judgement.models(strayed);
  judgement.prompts(strayed);
  judgement.output();
  judgement.assertions();
  return judgement.misses;
}
