import { splitReference } from "../../../schemas/names.js";
import type { Concept } from "../../concepts/concept.js";
import type { Bundle } from "../../documents/model.js";
import type { MethodSources } from "../../documents/sources.js";
import { once } from "../../text/once.js";
import { keyWithin, type Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import type { Library, Pipe } from "../model.js";
import { blindSpotsOf } from "./blind-spots.js";
import { DataFiles } from "./data-files.js";
import { Fields } from "./fields.js";
import type { Name, Use } from "./name.js";
import { OperatorUses } from "./operator-uses.js";
import {
  conceptUsesIn,
  declarationsIn,
  type Mention,
  ownBundles,
  pipeUsesIn,
  pipeUsesInManifest,
} from "./references.js";
import { Values } from "./values.js";

export type Declarable = "pipe" | "concept";

const idOf = ({ path, span, onKey }: Place): string => [onKey && !span ? "key" : span?.start, ...path].join("\0");

/** Keeps the first of each place: a macro, or a domain's system prompt, is followed several times. */
class Places<Value> {
  private readonly files = new Map<SourceFile, Map<string, Value>>();

  get(place: Place): Value | undefined {
    return this.files.get(place.file)?.get(idOf(place));
  }

  first(place: Place, value: Value): Value {
    const known = this.files.get(place.file) ?? new Map<string, Value>();
    this.files.set(place.file, known);
    const id = idOf(place);
    if (!known.has(id)) known.set(id, value);
    return known.get(id) ?? value;
  }
}

function grouped(mentions: readonly Mention[], keyOf: (mention: Mention) => string): Map<string, Mention[]> {
  const groups = new Map<string, Mention[]>();
  for (const mention of mentions) {
    const key = keyOf(mention);
    if (!groups.get(key)?.push(mention)) groups.set(key, [mention]);
  }
  return groups;
}

/**
 * Where each pipe, concept, field, input and step result of a method is declared and used: in its bundles, its manifest,
 * its inputs file and its tests. The method need not be valid. Each part is made on first use.
 */
export class NameIndex {
  readonly bundles: readonly Bundle[];
  private readonly fields: Fields;
  private readonly values: Values;
  private readonly operators: OperatorUses;
  private readonly mentions = new Map<Declarable, Map<string, Mention[]>>();
  private readonly byCode = new Map<Declarable, Map<string, Mention[]>>();
  private dataFiles: DataFiles | undefined;
  private readonly blindSpots = once(() => blindSpotsOf(this.library, this.sources, this.bundles));
  /** By the key of a step, the places where tests restate it. */
  private readonly copies = once(() => {
    const copies = new Places<Place[]>();
    for (const { original, copy } of this.readDataFiles().restated) copies.first(original, []).push(copy);
    return copies;
  });
  private isTraced = false;

  constructor(
    readonly library: Library,
    readonly sources: MethodSources,
  ) {
    this.bundles = ownBundles(library, sources);
    const files = new Set(this.bundles.map(({ file }) => file));
    this.fields = new Fields(files);
    this.values = new Values(this.fields, files);
    this.operators = new OperatorUses(this.values, this.fields);
  }

  /** By `domain.code`, the declarations first. */
  mentionsOf(of: Declarable): ReadonlyMap<string, readonly Mention[]> {
    const known = this.mentions.get(of);
    if (known) return known;
    const { bundles, library, sources } = this;
    const uses =
      of === "concept"
        ? [bundles.flatMap(conceptUsesIn), this.readDataFiles().concepts]
        : [
            bundles.flatMap((bundle) => pipeUsesIn(bundle, library)),
            pipeUsesInManifest(sources.tree, library),
            this.readDataFiles().pipes,
          ];
    const byRef = grouped([bundles.flatMap((bundle) => declarationsIn(bundle, of)), ...uses].flat(), ({ ref }) => ref);
    this.mentions.set(of, byRef);
    return byRef;
  }

  /** The mentions of a code, in whichever domain. */
  mentionsOfCode(of: Declarable, code: string): readonly Mention[] {
    const byCode =
      this.byCode.get(of) ?? grouped([...this.mentionsOf(of).values()].flat(), ({ ref }) => splitReference(ref).code);
    this.byCode.set(of, byCode);
    return byCode.get(code) ?? [];
  }

  /** An input of a pipe, or a name that it reads. */
  value(pipe: Pipe, text: string): Name | undefined {
    return this.trace().of(pipe).names.byText.get(text);
  }

  /** What a step of the pipe stores. */
  result(pipe: Pipe, text: string): Name | undefined {
    return this.trace().of(pipe).results.byText.get(text);
  }

  field(concept: Concept, text: string): Name | undefined {
    this.trace();
    return this.fields.of(concept).get(text);
  }

  /** The places of a name and of all that are linked to it, each once. */
  usesOf({ linked }: Name): Use[] {
    const places = new Places<Use>();
    const own = linked.flatMap(({ uses }) => uses).filter((use) => places.first(use.place, use) === use);
    const copiesOf = ({ place: { file, path, span } }: Use): Use[] =>
      (this.copies().get({ file, path }) ?? []).map((copy) => ({ kind: "test", place: { ...copy, span } }));
    return [...own, ...own.flatMap(copiesOf)];
  }

  /** Where a template reads a field of this name on a value whose concept is not known. */
  untracedReadsOf(text: string): Use[] {
    this.trace();
    const places = new Places<Use>();
    return (this.fields.untraced.get(text) ?? []).filter((use) => places.first(use.place, use) === use);
  }

  /** A part with a fault, which holds the word and may use the name. */
  blindSpotFor(text: string, of?: Declarable): Place | undefined {
    return this.blindSpots().find(({ words, isWholeFile }) => words.has(text) && (isWholeFile || of !== "concept"))
      ?.place;
  }

  /** A part with a fault inside a declaration. */
  blindSpotWithin({ file, path }: Place): Place | undefined {
    const isInside = (place: Place): boolean => place.file === file && path.every((key, at) => place.path[at] === key);
    return this.blindSpots()
      .map(({ place }) => place)
      .find(isInside);
  }

  private readDataFiles(): DataFiles {
    if (this.dataFiles) return this.dataFiles;
    this.dataFiles = new DataFiles(this.library, this.values, this.operators);
    const [inputs, tests] = [this.sources.inputsFile(), this.sources.testFiles?.() ?? []];
    if (inputs || tests.length > 0) this.followCalls();
    if (inputs) this.dataFiles.addInputs(inputs);
    for (const file of tests) this.dataFiles.addTests(file);
    return this.dataFiles;
  }

  /** Every call comes before any template, as an open input holds whatever its callers give. */
  private followCalls(): void {
    for (const pipe of this.library.pipes.values()) this.values.of(pipe);
  }

  private trace(): Values {
    if (this.isTraced) return this.values;
    this.isTraced = true;
    this.followCalls();
    const own = this.bundles.flatMap(({ domain, pipes }) =>
      pipes.flatMap((declaration) => {
        const pipe = this.library.pipes.get(`${domain}.${declaration.code}`);
        return pipe ? [{ pipe, declaration }] : [];
      }),
    );
    for (const { pipe, declaration } of own) {
      if (pipe.place === declaration.place) this.operators.add(pipe);
      else this.addSignature(pipe, declaration.place, declaration.blueprint?.inputs?.keys() ?? []);
    }
    this.readDataFiles();
    this.linkSharedPlaces(own.map(({ pipe }) => pipe));
    return this.values;
  }

  /** A signature restates the inputs of its pipe. */
  private addSignature(pipe: Pipe, place: Place, inputs: Iterable<string>): void {
    const { names } = this.values.of(pipe);
    for (const text of inputs) names.named(text).uses.push({ kind: "input", place: keyWithin(place, "inputs", text) });
  }

  /** One word in a template cannot have two spellings. */
  private linkSharedPlaces(pipes: readonly Pipe[]): void {
    const places = new Places<Name>();
    const values = pipes.filter(({ templates }) => templates.some(({ inherited }) => inherited));
    const names = [...values.flatMap((pipe) => [...this.values.of(pipe).names.byText.values()]), ...this.fields.all()];
    for (const name of names)
      for (const { kind, place } of name.uses) if (kind === "template") places.first(place, name).link(name);
  }
}
