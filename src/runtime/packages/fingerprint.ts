import { isTable } from "../../schemas/toml.js";
import type { Concept, Slot, ValueType } from "../concepts/concept.js";
import { toData, toJson } from "../concepts/data.js";
import { factKeywords } from "../concepts/facts/keywords.js";
import { valueAt } from "../documents/check-shape.js";
import type { MethodTree } from "../documents/sources.js";
import { buildLibrary } from "../library/build.js";
import type { Pipe } from "../library/model.js";
import { sha256 } from "./cache.js";
import { addressedRef } from "./identity.js";

/** RFC 8785: sorted keys, no white space, and no member without a value. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  if (!isTable(value)) return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`).join(",")}}`;
}

/** A hash of what a package means: the same after any change of layout, comments or spelling of references. */
export function fingerprintOf(tree: MethodTree): string {
  const library = buildLibrary({ tree, entry: undefined, libraries: [], inputsFile: () => undefined }, () => {});
  const used = new Set(library.concepts.values());
  const keyOf = (concept: Concept): string => {
    used.add(concept);
    return addressedRef(concept.ref, tree);
  };
  const typeOf = (type: ValueType): object => {
    if (type.kind === "concept") return { type: "concept", concept_ref: keyOf(type.concept) };
    if (type.kind === "list" || type.kind === "dict")
      return { type: type.kind, of: typeOf(type.kind === "list" ? type.item : type.value) };
    return type.kind === "choices" ? { choices: type.choices } : { type: type.kind };
  };
  const slotOf = ({ concept, multiplicity, presence, facts }: Slot): object => ({
    ...factKeywords(facts),
    concept: keyOf(concept),
    multiplicity,
    presence,
  });
  const pipeOf = ({ bundle, place, calls, inputs, output }: Pipe): object => {
    const table = toJson(toData(valueAt(bundle.data, place.path)));
    for (const { target, place: at } of calls) {
      const holder = valueAt(table, at.path.slice(2, -1));
      if (target && isTable(holder)) holder[String(at.path.at(-1))] = addressedRef(target.ref, tree);
    }
    return {
      ...(table as object),
      source: undefined,
      inputs: Object.fromEntries([...inputs].map(([name, slot]) => [name, slotOf(slot)])),
      output: slotOf(output),
    };
  };
  const pipes = Object.fromEntries(
    [...library.pipes.values()].map((pipe) => [addressedRef(pipe.ref, tree), pipeOf(pipe)]),
  );

  const concepts = new Map<string, object>();
  // Naming a native adds it to the set, so the natives that are used are hashed too.
  for (const concept of used) {
    const { description, native, parent, fields } = concept;
    const structure = [...fields.values()].map(({ name, type, description, required, defaultValue, facts }) => [
      name,
      {
        ...typeOf(type),
        ...factKeywords(facts),
        description,
        required,
        default_value: defaultValue === undefined ? undefined : toJson(defaultValue),
      },
    ]);
    concepts.set(
      keyOf(concept),
      parent && native
        ? { description, refines: keyOf(parent) }
        : { description, structure: Object.fromEntries(structure) },
    );
  }
  const domains = new Map<string, object>();
  for (const { domain: code, description, systemPrompt, mainPipe } of library.bundles.filter(({ file }) =>
    tree.bundles.includes(file),
  )) {
    const set = Object.entries({ code, description, system_prompt: systemPrompt, main_pipe: mainPipe }).filter(
      ([, value]) => value,
    );
    domains.set(code, { ...Object.fromEntries(set), ...domains.get(code) });
  }
  return sha256(canonical({ concepts: Object.fromEntries(concepts), pipes, domains: Object.fromEntries(domains) }));
}
