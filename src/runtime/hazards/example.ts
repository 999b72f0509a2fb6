import { Content, type Data, type Json, type Stuff, toJson } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { dryRun } from "../dry-run/dry-run.js";
import { MOCK_INPUT_ITEMS } from "../dry-run/rehearsal.js";
import { type Held, isStuff } from "../dry-run/run.js";
import type { Answer } from "../dry-run/steering.js";
import type { Library, Pipe } from "../library/model.js";
import type { Trial } from "./search.js";
import type { Source, Variable } from "./variables.js";

export type Example = Readonly<Record<string, Json>>;

/** Whether the dry run fails as the trial did, when only these sources are given and the rest is made up. */
function reproduces({ entry, given, failure }: Trial, sources: ReadonlySet<Source>): boolean {
  const mocks = new Mocks();
  const inputs = new Map<string, Held>();
  const outputs = new Map<Pipe, Answer>();
  for (const [source, held] of given) {
    if (source.input !== undefined)
      inputs.set(source.input, sources.has(source) ? held : mocks.stuff(source.slot, MOCK_INPUT_ITEMS));
    else if (sources.has(source)) outputs.set(source.pipe, () => held);
  }
  const ended = dryRun(entry, inputs, { steering: { mocks, outputs, calls: new Map() } }).failure;
  return ended?.diagnostic.kind === failure?.fault.kind && ended?.stack.at(-1) === failure?.pipe.ref;
}

/** Only the fields on these paths, unless `run` would take that for a whole answer, and leave the others unset. */
function partOf(data: Data, paths: readonly (readonly string[])[]): Json {
  if (Array.isArray(data)) return data.map((item) => partOf(item, paths));
  if (!(data instanceof Content) || data.concept.native !== undefined) return toJson(data);
  const named = new Set(paths.map(([name]) => name));
  const isPart = [...data.concept.fields.values()].some(({ name, required }) => required && !named.has(name));
  const kept = [...data.fields].filter(([name]) => !isPart || named.has(name));
  const under = (name: string): (readonly string[])[] =>
    paths.filter(([first]) => first === name).map((path) => path.slice(1));
  return Object.fromEntries(kept.map(([name, value]) => [name, partOf(value, under(name))]));
}

function inputJson({ concept, content }: Stuff): Json {
  const isText = content instanceof Content && content.concept.native === "Text" && concept.native === "Text";
  if (isText) return toJson(content.fields.get("text") ?? null);
  return concept.native === undefined ? toJson(content) : { concept: concept.ref, content: toJson(content) };
}

function nameOf(pipe: Pipe, { pipes }: Library): string {
  return [...pipes.values()].some((other) => other !== pipe && other.code === pipe.code) ? pipe.ref : pipe.code;
}

/** Arguments with which `run`, given `mock_inputs` too, goes as the trial did. Undefined where none could be found. */
export function exampleOf(trial: Trial, library: Library): Example | undefined {
  const { entry, changes, events, given } = trial;
  const decisive = events.flatMap((event) => (event.kind === "read" && event.pipe.wiring ? [event.variable] : []));
  const variables: Variable[] = [...changes.map(({ variable }) => variable), ...decisive];
  // A condition does not obey a value that is made from any mock, so more sources may have to be given.
  const sources = [
    new Set(changes.map(({ variable }) => variable.source)),
    new Set(variables.map(({ source }) => source)),
    new Set(given.keys()),
  ].find((some) => reproduces(trial, some));
  if (!sources) return undefined;
  const inputs: [string, Json][] = [];
  const outputs: [string, Json][] = [];
  for (const [source, held] of given) {
    if (!sources.has(source)) continue;
    const paths = variables.filter((variable) => variable.source === source).map(({ path }) => path);
    if (source.input !== undefined) inputs.push([source.input, isStuff(held) ? inputJson(held) : null]);
    else if (isStuff(held)) outputs.push([nameOf(source.pipe, library), partOf(held.content, paths)]);
  }
  return {
    ...(entry === library.mainPipe ? {} : { pipe: nameOf(entry, library) }),
    ...(inputs.length > 0 ? { inputs: Object.fromEntries(inputs) } : {}),
    ...(outputs.length > 0 ? { mock_outputs: Object.fromEntries(outputs) } : {}),
  };
}
