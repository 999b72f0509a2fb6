import { isTable } from "../../schemas/toml.js";
import type { Concept, Field, Slot } from "../concepts/concept.js";
import { toData, toJson } from "../concepts/data.js";
import { valueAt } from "../documents/check-shape.js";
import type { Bundle } from "../documents/model.js";
import type { MethodTree } from "../documents/sources.js";
import { buildLibrary } from "../library/build.js";
import type { Library, Pipe } from "../library/model.js";
import type { Place } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { PINNED_NATIVES } from "./pinned-natives.js";
import { packageReferences } from "./portable.js";

type Table = Record<string, unknown>;

/** The three members of a normalized library crate that its fingerprint covers. A member that is undefined is absent. */
export interface Crate {
  readonly concepts: Table;
  readonly pipes: Table;
  readonly domains: Table;
}

const MARKS = { plain: "", optional: "?", forced: "!" } as const;

const tableOf = (value: unknown): Table => (isTable(value) ? value : {});
const unlessEmpty = (table: unknown): unknown => (Object.keys(tableOf(table)).length > 0 ? table : undefined);

function conceptHeldBy({ type }: Field): Concept | undefined {
  const held = type.kind === "list" ? type.item : type;
  return held.kind === "concept" ? held.concept : undefined;
}

/** A concept and those that it refines, itself first. */
const chainOf = (concept: Concept | undefined): Concept[] => (concept ? [concept, ...chainOf(concept.parent)] : []);

/** Library Crate Format, Normalization Pass. */
class Normalizer {
  private readonly used: Set<Concept>;
  private readonly bundles: ReadonlyMap<SourceFile, Bundle>;
  private readonly prefixes = new Map<SourceFile, string>();

  constructor(
    private readonly library: Library,
    host: MethodTree,
  ) {
    this.used = new Set(library.concepts.values());
    this.bundles = new Map(library.bundles.map((bundle) => [bundle.file, bundle]));
    // A package's full address is the one that it is depended on by: bare at a repository's root, else with its name.
    for (const tree of [host, ...library.dependencies]) {
      for (const name of new Set(tree.bundles.flatMap(packageReferences).map(({ packageName }) => packageName))) {
        const address = tree.manifest?.dependencies.get(name)?.address ?? name.replace(/@.*/, "");
        for (const file of tree.dependency(name)?.bundles ?? []) this.prefixes.set(file, `${address}::`);
      }
    }
  }

  crate(): Crate {
    const pipes = [...this.library.pipes.values()].map((pipe) => [this.keyOf(pipe), this.pipe(pipe)]);
    const concepts: Table = {};
    // Naming a native adds it to the set, which so comes to hold all that are reached, and no others.
    for (const concept of this.used) concepts[this.keyOf(concept)] = this.concept(concept);
    return { concepts, pipes: Object.fromEntries(pipes), domains: this.domains() };
  }

  private keyOf({ domain, code, place }: Concept | Pipe): string {
    return `${(place && this.prefixes.get(place.file)) ?? ""}${domain}.${code}`;
  }

  private use(concept: Concept): string {
    this.used.add(concept);
    return this.keyOf(concept);
  }

  /** A copy of a declaration, as it is written. */
  private written(place: Place | undefined): Table {
    const value = place && valueAt(this.bundles.get(place.file)?.data, place.path);
    return isTable(value) ? tableOf(toJson(toData(value))) : {};
  }

  private field(field: Field, written: unknown): Table {
    const table = typeof written === "string" ? { type: "text", description: written } : tableOf(written);
    const held = conceptHeldBy(field);
    const reference = held && { [field.type.kind === "list" ? "item_concept_ref" : "concept_ref"]: this.use(held) };
    return { ...table, ...reference, required: field.required, hints: unlessEmpty(table.hints) };
  }

  private native({ code, description, parent, fields }: Concept): Table {
    for (const held of [...fields.values()].map(conceptHeldBy)) if (held) this.use(held);
    // The reference has a native that the standard does not pin.
    return PINNED_NATIVES[code] ?? { description, refines: parent && this.use(parent) };
  }

  private concept(concept: Concept): Table {
    if (!concept.place) return this.native(concept);
    const chain = chainOf(concept).map(({ place }) => this.written(place));
    const hints = unlessEmpty(Object.assign({}, ...chain.toReversed().map((table) => table.hints)));
    const { description, parent, fields } = concept;
    const structure = chain.at(-1)?.structure;
    if (!isTable(structure)) {
      const refines = parent && chain[0]?.refines !== undefined ? this.use(parent) : undefined;
      return { description, hints, structure: chain[0]?.structure, refines };
    }
    const entries = [...fields].map(([name, field]) => [name, this.field(field, structure[name])]);
    return { description, hints, structure: Object.fromEntries(entries) };
  }

  private slot({ concept, multiplicity, presence }: Slot, written?: unknown): unknown {
    const count = multiplicity === "single" ? "" : `[${multiplicity === "list" ? "" : multiplicity}]`;
    const text = this.use(concept) + count + MARKS[presence];
    const more = { ...tableOf(written), hints: unlessEmpty(tableOf(written).hints), concept: undefined };
    return Object.values(more).some((value) => value !== undefined) ? { ...more, concept: text } : text;
  }

  private pipe({ place, calls, inputs, output }: Pipe): Table {
    const table = this.written(place);
    for (const { target, place: at } of calls) {
      const [holder, key] = [tableOf(valueAt(table, at.path.slice(2, -1))), String(at.path.at(-1))];
      const named = holder[key];
      if (target) holder[key] = isTable(named) ? { ...named, pipe: this.keyOf(target) } : this.keyOf(target);
    }
    const slots = [...inputs].map(([name, slot]) => [name, this.slot(slot, tableOf(table.inputs)[name])]);
    return { ...table, source: undefined, inputs: unlessEmpty(Object.fromEntries(slots)), output: this.slot(output) };
  }

  private domains(): Table {
    const domains = new Map<string, Table>();
    for (const { file, domain: code, description, systemPrompt, mainPipe } of this.library.bundles) {
      const key = (this.prefixes.get(file) ?? "") + code;
      const members = Object.entries({ code, description, system_prompt: systemPrompt, main_pipe: mainPipe });
      domains.set(key, { ...Object.fromEntries(members.filter(([, value]) => value)), ...domains.get(key) });
    }
    return Object.fromEntries(domains);
  }
}

export function crateOf(tree: MethodTree): Crate {
  const library = buildLibrary({ tree, entry: undefined, libraries: [], inputsFile: () => undefined }, () => {});
  return new Normalizer(library, tree).crate();
}
