import { STEP_KEYS } from "../../../schemas/pipes/common.js";
import { isTable } from "../../../schemas/toml.js";
import { valueAt } from "../../documents/check-shape.js";
import { isTooDeep, parseToml } from "../../documents/parse-toml.js";
import { compileTemplate } from "../../template/compile.js";
import { keyWithin, type Place, within } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import { positionAt } from "../../toml/locate.js";
import type { Library, Pipe } from "../model.js";
import { placeOfStep, stepsOf } from "../steps.js";
import { templateLike } from "../templates.js";
import { jsonStrings } from "./json-strings.js";
import { segmentsOf, type Use, type UseKind } from "./name.js";
import { extrasOf, type OperatorUses } from "./operator-uses.js";
import { entriesIn, type Mention, mentionIn } from "./references.js";
import { type Shapes, shapesOfConcept, UNKNOWN } from "./shapes.js";
import type { Values } from "./values.js";

/** Undefined where the file does not parse. */
export function dataOfFile(file: SourceFile): unknown {
  if (/\.toml$/i.test(file.name)) return parseToml(file, () => {});
  try {
    const data: unknown = JSON.parse(file.text);
    return isTooDeep(data, 0) ? undefined : data;
  } catch {
    return undefined;
  }
}

const itemsIn = (value: unknown): [number, unknown][] => (Array.isArray(value) ? [...value.entries()] : []);

/** Finds the method's names in the files beside it: its inputs file and its tests. */
export class DataFiles {
  readonly pipes: Mention[] = [];
  readonly concepts: Mention[] = [];
  /** A key of a step, and where a test restates it. */
  readonly restated: { readonly original: Place; readonly copy: Place }[] = [];
  private kind: UseKind = "inputs_file";
  private json: ReturnType<typeof jsonStrings> | undefined;
  private byCode: ReadonlyMap<string, Pipe> | undefined;

  constructor(
    private readonly library: Library,
    private readonly values: Values,
    private readonly operators: OperatorUses,
  ) {}

  addInputs(file: SourceFile): void {
    const data = dataOfFile(file);
    this.kind = "inputs_file";
    this.json = data === undefined || /\.toml$/i.test(file.name) ? undefined : jsonStrings(file.text);
    this.inputs(this.library.mainPipe, data, { file, path: [] });
  }

  addTests(file: SourceFile): void {
    this.kind = "test";
    this.json = undefined;
    for (const [index, one] of itemsIn(valueAt(dataOfFile(file), ["case"]))) {
      if (isTable(one)) this.testCase(one, { file, path: ["case", index] });
    }
  }

  private readonly useAt = (place: Place, table?: object): Use => {
    const json = this.json?.(place.path, place.onKey ?? false);
    if (!json) return { kind: this.kind, place };
    const position = positionAt(place.file, json.start + 1 + (place.span?.start ?? 0));
    return {
      kind: this.kind,
      place: { ...place, position },
      json,
      isTaken: table && ((name) => Object.hasOwn(table, name)),
    };
  };

  private inputs(pipe: Pipe | undefined, table: unknown, place: Place): void {
    const traced = pipe && this.values.of(pipe);
    for (const [name, value] of entriesIn(table)) {
      traced?.names.named(name).uses.push(this.useAt(keyWithin(place, name), table as object));
      this.value(value, traced?.inputs.get(name) ?? UNKNOWN, within(place, name), pipe?.domain ?? "");
    }
  }

  /** A value, bare or in an envelope that names its concept. */
  private value(value: unknown, shapes: Shapes, place: Place, domain: string): void {
    const isEnvelope = isTable(value) && typeof value.concept === "string" && Object.hasOwn(value, "content");
    if (!isEnvelope) {
      this.operators.data(value, shapes, place, this.useAt);
      return;
    }
    const concept = this.library.concept(String(value.concept), domain);
    for (const mention of mentionIn(value.concept, this.kind, within(place, "concept"), concept?.domain ?? domain))
      this.concepts.push({ ...mention, ...this.useAt(mention.place) });
    this.operators.data(
      value.content,
      concept ? shapesOfConcept(concept) : shapes,
      within(place, "content"),
      this.useAt,
    );
  }

  private pipeNamed(text: string): Pipe | undefined {
    const { pipes, mainPipe } = this.library;
    this.byCode ??= new Map([...pipes.values()].reverse().map((pipe) => [pipe.code, pipe]));
    return pipes.get(text) ?? pipes.get(`${mainPipe?.domain}.${text}`) ?? this.byCode.get(text);
  }

  /** Whole prompts are templates over their pipe's inputs, and a key such as `construct.title.template` names fields. */
  private prompts(pipe: Pipe | undefined, whole: unknown, place: Place): void {
    if (!pipe) return;
    for (const [key, source] of entriesIn(whole)) {
      const template = typeof source === "string" ? templateLike(pipe, key, source, within(place, key)) : undefined;
      if (template) this.operators.template(pipe, template, { kind: "test", extras: extrasOf(pipe) });
      this.operators.fieldPath(pipe, segmentsOf(key, keyWithin(place, key)).slice(1, -1), "test");
    }
  }

  /** What a path means hangs on the steps before it, so a copy takes its names from the step that it restates. */
  private wiring(pipe: Pipe | undefined, written: unknown, place: Place): void {
    for (const [index, copy] of itemsIn(written)) {
      this.pipe(valueAt(copy, ["pipe"]), within(place, index, "pipe"));
      const step = pipe && stepsOf(pipe)[index];
      if (!step) continue;
      for (const key of STEP_KEYS.filter((one) => step[one] !== undefined && step[one] === valueAt(copy, [one])))
        this.restated.push({ original: placeOfStep(pipe, step, key), copy: within(place, index, key) });
    }
  }

  /** Notes that a place names a pipe, by its code or as `domain.code`. */
  private pipe(text: unknown, place: Place): Pipe | undefined {
    if (typeof text !== "string") return undefined;
    const pipe = this.pipeNamed(text);
    if (pipe) this.pipes.push(...mentionIn(text, "test", place, pipe.domain));
    return pipe;
  }

  private testCase(one: Readonly<Record<string, unknown>>, place: Place): void {
    const { mainPipe, pipes } = this.library;
    const [only] = pipes.size === 1 ? pipes.values() : [];
    const pipe = this.pipe(one.pipe, within(place, "pipe")) ?? mainPipe ?? only;
    this.inputs(pipe, one.inputs, within(place, "inputs"));
    for (const key of ["mock_outputs", "mock_calls"]) {
      for (const [code, given] of entriesIn(one[key])) {
        const mocked = this.pipe(code, keyWithin(place, key, code));
        const at = within(place, key, code);
        if (!mocked) continue;
        const { output } = this.values.of(mocked);
        if (key === "mock_outputs") this.value(given, output, at, mocked.domain);
        else for (const [index, answer] of itemsIn(given)) this.value(answer, output, within(at, index), mocked.domain);
      }
    }
    if (isTable(one.expect)) this.expectations(pipe, one.expect, within(place, "expect"));
  }

  private expectations(pipe: Pipe | undefined, expect: Readonly<Record<string, unknown>>, place: Place): void {
    for (const key of ["ran", "not_ran", "steps"])
      for (const [index, code] of itemsIn(expect[key])) this.pipe(code, within(place, key, index));
    for (const key of ["wiring", "models", "prompts"])
      for (const [code] of entriesIn(expect[key])) this.pipe(code, keyWithin(place, key, code));
    for (const [code, whole] of entriesIn(expect.prompts))
      this.prompts(this.pipeNamed(code), whole, within(place, "prompts", code));
    for (const [code, steps] of entriesIn(expect.wiring))
      this.wiring(this.pipeNamed(code), steps, within(place, "wiring", code));
    if (!pipe) return;
    const { output } = this.values.of(pipe);
    this.operators.data(expect.output, output, within(place, "output"), this.useAt);
    for (const [index, text] of itemsIn(expect.assert)) {
      const template = compileTemplate(`{{ ${text} }}`, {
        category: "expression",
        shorthands: false,
        inputs: new Set(),
      });
      const assertion = { key: "assert", template, place: within(place, "assert", index), offset: 3, inherited: false };
      this.operators.template(pipe, assertion, { kind: "test", extras: new Map([["output", output]]) });
    }
  }
}
