import { isPipeType, PIPE_SHAPES } from "../../../schemas/pipe.js";
import { isTable } from "../../../schemas/toml.js";
import { valueAt } from "../../documents/check-shape.js";
import type { Bundle } from "../../documents/model.js";
import type { MethodSources } from "../../documents/sources.js";
import { type Place, within } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import type { Library, Pipe } from "../model.js";
import { dataOfFile } from "./data-files.js";
import { entriesIn, manifestFileOf } from "./references.js";

/** A part of the method that has a fault, so that the names in it are not known. */
export interface BlindSpot {
  readonly place: Place;
  readonly words: ReadonlySet<string>;
  /** No name in it is known. In any other, the concepts are. */
  readonly isWholeFile: boolean;
}

/** What these hold is read from the data as written, or names nothing of the method. */
const SEEN_KEYS = [
  "type",
  "description",
  "inputs",
  "output",
  "combined_output",
  "signature_for",
  "source",
  "pipe_category",
];

const wordsIn = (text: string): Set<string> => new Set(text.match(/[\p{L}\p{N}_]+(?:-[\p{L}\p{N}_]+)*/gu));

function textsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(textsIn);
  return isTable(value) ? Object.entries(value).flatMap(textsIn) : [String(value)];
}

function inPipe(table: unknown, place: Place, pipe: Pipe | undefined): BlindSpot[] {
  const type = pipe?.blueprint.type;
  const shape = isPipeType(type) ? PIPE_SHAPES[type] : {};
  const seen = pipe ? SEEN_KEYS : SEEN_KEYS.filter((key) => key !== "inputs");
  const strays = entriesIn(table).filter(([key]) => !seen.includes(key) && !Object.hasOwn(shape, key));
  const unparsed = pipe?.templates.filter(({ template }) => !template.syntax) ?? [];
  return [
    ...strays.map(([key, value]) => ({ place: within(place, key), text: textsIn(value).join(" ") })),
    ...unparsed.map(({ place: at, template }) => ({ place: at, text: template.source })),
  ].map(({ place: at, text }) => ({ place: at, words: wordsIn(text), isWholeFile: false }));
}

export function blindSpotsOf(library: Library, sources: MethodSources, bundles: readonly Bundle[]): BlindSpot[] {
  const { tree, libraries } = sources;
  const parsed = new Set(bundles.map(({ file }) => file));
  const others = [manifestFileOf(tree), sources.inputsFile(), ...(sources.testFiles?.() ?? [])];
  const unparsed = [
    ...[tree, ...libraries].flatMap((one) => one.bundles).filter((file) => !parsed.has(file)),
    ...others.filter((file): file is SourceFile => !!file && dataOfFile(file) === undefined),
  ];
  const inPipes = bundles.flatMap(({ domain, data, pipes }) =>
    pipes.flatMap(({ code, place, blueprint }) => {
      const built = library.pipes.get(`${domain}.${code}`);
      const isSignature = blueprint?.type === "PipeSignature" && built?.place !== place;
      return isSignature && built
        ? []
        : inPipe(valueAt(data, place.path), place, built?.place === place ? built : undefined);
    }),
  );
  return [
    ...unparsed.map((file) => ({ place: { file, path: [] }, words: wordsIn(file.text), isWholeFile: true })),
    ...inPipes,
  ];
}
