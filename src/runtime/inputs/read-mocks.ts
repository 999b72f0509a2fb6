import type { Multiplicity } from "../../schemas/names.js";
import type { Concept } from "../concepts/concept.js";
import { type DataPath, Misfit } from "../concepts/conform.js";
import { type Contents, type Data, firstOf, type Stuff, toData } from "../concepts/data.js";
import type { Mocks } from "../concepts/mocks.js";
import { NATIVES } from "../concepts/natives.js";
import { limitFailure } from "../diagnostics/failure.js";
import { isTooDeep } from "../documents/parse-toml.js";
import { type Answer, mocksOf, type Steering } from "../dry-run/steering.js";
import { findPipe, reachableFrom } from "../library/find-pipe.js";
import type { Library, Pipe } from "../library/model.js";
import { calleeOfStep, stepsOf } from "../library/steps.js";
import { LIMITS } from "../limits.js";
import { withFiles } from "./files.js";
import { Completion } from "./partial-answer.js";
import { type InputsContext, ValueReader } from "./read-inputs.js";
import { InputMisfit, isEnvelope, readValue } from "./read-value.js";

const HINT =
  "Give each pipe a value of its output concept: an object of some of its fields, a string for text, an array for a list.";

/** The arguments that steer a dry run, as `run` and a test case give them. */
export interface GivenMocks {
  readonly mock_outputs?: Readonly<Record<string, unknown>> | undefined;
  readonly mock_calls?: Readonly<Record<string, unknown>> | undefined;
  readonly mock_items?: number | undefined;
}

export interface MocksContext extends InputsContext {
  /** The folder that relative paths start from. */
  readonly base: string;
  /** Any key that is no field is refused. */
  readonly isStrict?: boolean;
}

const recounted = new WeakMap<Library, ReadonlySet<Pipe>>();

/** The pipes that a step may ask for another count than they declare. A controller hands its count down. */
function recountedPipes(library: Library): ReadonlySet<Pipe> {
  const pipes =
    recounted.get(library) ??
    reachableFrom(
      [...library.pipes.values()].flatMap((pipe) =>
        stepsOf(pipe).flatMap((step) =>
          step.nb_output || step.multiple_output ? (calleeOfStep(pipe, step) ?? []) : [],
        ),
      ),
    );
  recounted.set(library, pipes);
  return pipes;
}

/** One value stands for each item of a list whose length is fixed. Throws a `Misfit`. */
function counted(stuff: Stuff, wanted: Multiplicity, path: DataPath): Stuff {
  const { content } = stuff;
  const miscount = (problem: string) => new InputMisfit("input.wrong_multiplicity", path, problem);
  if (wanted === "single") {
    if (Array.isArray(content) && stuff.concept.native !== "Dynamic")
      throw miscount("must be one value, and is a list");
    return stuff;
  }
  if (!Array.isArray(content))
    return { ...stuff, content: Array<Contents>(wanted === "list" ? 1 : wanted).fill(content) };
  if (wanted !== "list" && content.length !== wanted)
    throw miscount(`must have ${wanted} items, and has ${content.length}`);
  return stuff;
}

/** A native's content given as an object needs an envelope, to be read as an input is. */
function isNativeContent(data: Data, { native, fields }: Concept): boolean {
  const [first = ""] = fields.keys();
  const isContent = (item: Data): boolean =>
    item instanceof Map && (native === "JSON" ? item.has(first) : fields.size > 0);
  return native !== undefined && [data].flat().every(isContent);
}

class MockReader {
  private readonly faults: ValueReader;

  constructor(
    private readonly mocks: Mocks,
    private readonly context: MocksContext,
  ) {
    this.faults = new ValueReader("Mock output", context.base, context);
  }

  finish(): void {
    this.faults.finish(HINT);
  }

  /** Undefined once its fault is noted. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.faults.refuse(error instanceof InputMisfit ? error.code : "input.invalid", error.path, error.problem);
      return undefined;
    }
  }

  /** Reads it at once, so that it is refused even if its pipe never runs. Throws a `Misfit`. */
  answer(pipe: Pipe, value: unknown, path: DataPath): Answer {
    if (value === null && pipe.output.presence === "optional") return () => ({ absent: "declared_absent" });
    if (isTooDeep(value, 0)) throw limitFailure(`Mock output '${path[0]}'`, `${LIMITS.nesting} levels of nesting`);
    const data = toData(value);
    const { stuff, isPartial } = this.read(pipe, data, undefined, path);
    if (!recountedPipes(this.context.library).has(pipe)) counted(stuff, pipe.output.multiplicity, path);
    return (own, wanted) => {
      const answer = this.attempt(() => {
        const filled = isPartial && own?.concept === stuff.concept ? this.read(pipe, data, own, path).stuff : stuff;
        return counted(filled, wanted, path);
      });
      this.finish();
      return answer ?? stuff;
    };
  }

  private read(pipe: Pipe, data: Data, own: Stuff | undefined, path: DataPath): { stuff: Stuff; isPartial: boolean } {
    const { library, workspace, base, isStrict = false } = this.context;
    const [name, body] = isEnvelope(data)
      ? [data.get("concept") ?? null, data.get("content") ?? null]
      : [undefined, data];
    // A model answers a Dynamic output with a Text.
    const isText = pipe.output.concept === NATIVES.Dynamic && body instanceof Map && body.has("text");
    const declared = isText ? NATIVES.Text : pipe.output.concept;
    const concept = (typeof name === "string" && library.concept(name, pipe.domain)) || declared;
    const isBareJson = concept.native === "JSON" && name === undefined && !isNativeContent(body, concept);
    const completion = new Completion(this.mocks, isStrict);
    const whole = (item: Data, at: DataPath): Data =>
      isBareJson || isEnvelope(item) ? item : completion.whole(item, concept, firstOf(own?.content), at);
    const content = Array.isArray(body) ? body.map((item, index) => whole(item, [...path, index])) : whole(body, path);

    const named = name ?? (!isBareJson && isNativeContent(content, concept) ? concept.ref : undefined);
    const given = named === undefined ? content : new Map(Object.entries({ concept: named, content }));
    const flow = { concept: pipe.output.concept, multiplicity: Array.isArray(body) ? "list" : "single" } as const;
    let stuff: Stuff;
    try {
      stuff = readValue(given, flow, library, pipe.domain, path);
    } catch (error) {
      // The place of a fault leaves out an envelope that the caller did not write.
      if (name !== undefined || named === undefined || !(error instanceof Misfit)) throw error;
      throw new Misfit(error.path.toSpliced(path.length, 1), error.problem);
    }
    const { isPartial, madeUp } = completion;
    const files = withFiles(stuff.content, base, workspace, path);
    return { stuff: { ...stuff, content: files, madeUp: Array.isArray(body) ? undefined : madeUp }, isPartial };
  }
}

/** Fails with every answer that does not fit its pipe, or with the first name that is no pipe's. */
export function readMocks(given: GivenMocks, context: MocksContext): Steering {
  const mocks = mocksOf(given.mock_items);
  const reader = new MockReader(mocks, context);
  const outputs = new Map<Pipe, Answer>();
  const calls = new Map<Pipe, Answer[]>();
  for (const [name, value] of Object.entries(given.mock_outputs ?? {})) {
    const pipe = findPipe(context.library, name);
    reader.attempt(() => outputs.set(pipe, reader.answer(pipe, value, [name])));
  }
  for (const [name, values] of Object.entries(given.mock_calls ?? {})) {
    const pipe = findPipe(context.library, name);
    reader.attempt(() => {
      if (!Array.isArray(values)) throw new Misfit([name], "must be a list in mock_calls, with one answer a call");
      calls.set(
        pipe,
        values.flatMap((value, index) => reader.attempt(() => reader.answer(pipe, value, [name, index])) ?? []),
      );
    });
  }
  reader.finish();
  return { mocks, outputs, calls };
}
