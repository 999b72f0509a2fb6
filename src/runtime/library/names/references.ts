import { MANIFEST_NAME } from "../../../schemas/manifest.js";
import { splitReference } from "../../../schemas/names.js";
import { isTable, type TomlPath, type TomlTable, type TomlValue } from "../../../schemas/toml.js";
import type { Bundle } from "../../documents/model.js";
import { parseToml } from "../../documents/parse-toml.js";
import type { MethodSources, MethodTree } from "../../documents/sources.js";
import { keyWithin, type Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import type { Library } from "../model.js";
import { spanIn, type Use, type UseKind } from "./name.js";

/** A place that declares or names a pipe or a concept of the method. Its span is that of the code. */
export interface Mention extends Use {
  /** The `domain.code` that it means. */
  readonly ref: string;
  /** The domain that is written before the code, if one is. */
  readonly qualifier: string | undefined;
}

/** None where the text names another package. A count or a marker after the code is no part of it. */
export function mentionIn(text: unknown, kind: UseKind, place: Place, domain: string): Mention[] {
  if (typeof text !== "string" || text.includes("->")) return [];
  const { domain: qualifier, code } = splitReference(text.replace(/[[?!].*/s, ""));
  const at = spanIn(place, qualifier === undefined ? 0 : qualifier.length + 1, code);
  return [{ kind, place: at, ref: `${qualifier ?? domain}.${code}`, qualifier }];
}

/** The bundles of the method and of its libraries, which share their names. */
export function ownBundles({ bundles }: Library, { tree, libraries }: MethodSources): Bundle[] {
  const files = new Set([tree, ...libraries].flatMap((one) => one.bundles));
  return bundles.filter(({ file }) => files.has(file));
}

export const entriesIn = (value: unknown): [string, TomlValue][] => (isTable(value) ? Object.entries(value) : []);
const fieldOf = (value: unknown, key: string): unknown => (isTable(value) ? value[key] : undefined);

export function declarationsIn({ domain, pipes, concepts }: Bundle, of: "pipe" | "concept"): Mention[] {
  return (of === "pipe" ? pipes : concepts).map(({ code, place }) => ({
    kind: "declaration",
    place: keyWithin(place),
    ref: `${domain}.${code}`,
    qualifier: undefined,
  }));
}

/** Read from the data as written, so that a table with a fault hides none. */
export function conceptUsesIn({ file, data, domain }: Bundle): Mention[] {
  const mentions: Mention[] = [];
  const add = (text: unknown, kind: UseKind, ...path: TomlPath): void => {
    if (text !== undefined) mentions.push(...mentionIn(text, kind, { file, path }, domain));
  };
  for (const [code, concept] of entriesIn(data.concept)) {
    // In a concept that refines the native of its own name, that one mention means the native.
    const parent = fieldOf(concept, "refines");
    if (parent !== code) add(parent, "refines", "concept", code, "refines");
    for (const [name, field] of entriesIn(fieldOf(concept, "structure"))) {
      for (const key of ["concept_ref", "item_concept_ref"])
        add(fieldOf(field, key), "field", "concept", code, "structure", name, key);
    }
  }
  for (const [code, pipe] of entriesIn(data.pipe)) {
    for (const [name, slot] of entriesIn(fieldOf(pipe, "inputs"))) {
      if (isTable(slot)) add(slot.concept, "input", "pipe", code, "inputs", name, "concept");
      else add(slot, "input", "pipe", code, "inputs", name);
    }
    for (const key of ["output", "combined_output"]) add(fieldOf(pipe, key), "output", "pipe", code, key);
  }
  return mentions;
}

export function pipeUsesIn({ file, domain, mainPipe, pipes }: Bundle, library: Library): Mention[] {
  const calls = pipes.flatMap(({ code }) => {
    const pipe = library.pipes.get(`${domain}.${code}`);
    return pipe?.bundle.file === file ? pipe.calls : [];
  });
  return [
    ...mentionIn(mainPipe, "main_pipe", { file, path: ["main_pipe"] }, domain),
    ...calls.flatMap(({ reference, place }) => mentionIn(reference, "call", place, domain)),
  ];
}

/** The manifest's file, even where it is too broken to use. */
export const manifestFileOf = ({ manifest, diagnostics }: MethodTree): SourceFile | undefined =>
  manifest?.file ?? diagnostics.find(({ place }) => place.file.name === MANIFEST_NAME)?.place.file;

/** The list of pipes that a manifest exports from one domain. */
export interface ExportList {
  readonly domain: string;
  readonly place: Place;
  readonly codes: readonly TomlValue[];
  /** Its table holds nothing else. */
  readonly isAlone: boolean;
}

function listsUnder(table: unknown, { file, path }: Place): ExportList[] {
  const entries = entriesIn(table);
  return entries.flatMap(([key, value]) => {
    const place = { file, path: [...path, key] };
    if (key !== "pipes" || !Array.isArray(value)) return listsUnder(value, place);
    return [{ domain: path.slice(1).join("."), place, codes: value, isAlone: entries.length === 1 }];
  });
}

const dataOf = (file: SourceFile): TomlTable => parseToml(file, () => {}) ?? {};

export function exportListsOf(tree: MethodTree): ExportList[] {
  const file = manifestFileOf(tree);
  return file ? listsUnder(dataOf(file).exports, { file, path: ["exports"] }) : [];
}

export function pipeUsesInManifest(tree: MethodTree, library: Library): Mention[] {
  const file = manifestFileOf(tree);
  if (!file) return [];
  const main = fieldOf(dataOf(file).package, "main_pipe");
  const named = [library.mainPipe, ...library.pipes.values()].find(
    (pipe) => pipe?.code === main && pipe?.tree === tree,
  );
  const exported = exportListsOf(tree).flatMap(({ domain, place, codes }) =>
    codes.flatMap((code, index) => mentionIn(code, "export", { file, path: [...place.path, index] }, domain)),
  );
  return [
    ...(named ? mentionIn(main, "main_pipe", { file, path: ["package", "main_pipe"] }, named.domain) : []),
    ...exported,
  ];
}
