import { isTable, type TomlPath, type TomlValue } from "../../../schemas/toml.js";
import { argumentFailure, type Failure } from "../../diagnostics/failure.js";
import { valueAt } from "../../documents/check-shape.js";
import { manifestFileOf } from "../../library/names/references.js";
import type { Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import { nearestNames } from "../../text/suggest.js";
import { listNames } from "../../text/wording.js";
import { writeKey } from "../../toml/write.js";
import { checkReadable, type Draft } from "./draft.js";

/** A key or an item of a list, in one file. */
export interface Target extends Place {
  /** Undefined where it is still to be set. */
  readonly value: TomlValue | undefined;
}

export interface Wanted {
  readonly target: string;
  readonly file?: string | undefined;
  /** Its last keys need not be there yet. */
  readonly mayBeNew?: boolean;
  /** Bundles of one domain are as good as each other, as the change reaches them all. */
  readonly isByDomain?: boolean;
}

const MANIFEST_KEYS = ["package", "exports", "dependencies"];
const BUNDLE_KEYS = ["pipe", "concept", "domain", "description", "main_pipe", "system_prompt"];
const SEGMENT = /(?:"([^"]*)"|'([^']*)'|([^."'[\]]+))((?:\[\d+\])*)(?:\.(?!$)|$)/y;
const EXAMPLES =
  "A target is a dotted path, as pipe.draft.model, pipe.go.steps.1, concept.Bill.structure.total or main_pipe.";

export const writeTarget = (path: TomlPath): string => path.map(writeKey).join(".");
export const isDeclared = ([table]: TomlPath): boolean => table === "pipe" || table === "concept";

function keysOf(target: string): string[] {
  const keys: string[] = [];
  SEGMENT.lastIndex = 0;
  do {
    const [, double, single, bare, indexes = ""] = SEGMENT.exec(target) ?? [];
    const key = double ?? single ?? bare?.trim();
    if (key === undefined) throw argumentFailure(`'${target.slice(0, 200)}' is not a target.`, EXAMPLES);
    keys.push(key, ...(indexes.match(/\d+/g) ?? []));
  } while (SEGMENT.lastIndex < target.length);
  return keys;
}

interface Reach {
  readonly file: SourceFile;
  readonly path: TomlPath;
  /** How many of its keys the file has. */
  readonly depth: number;
  /** What is at that depth. */
  readonly value: unknown;
}

/** A number is an index only where the data has a list. */
function reachIn(file: SourceFile, data: unknown, keys: readonly string[]): Reach {
  const path: (string | number)[] = [...keys];
  let value = data;
  for (const [depth, key] of keys.entries()) {
    if (Array.isArray(value) && /^\d+$/.test(key)) path[depth] = Number(key);
    const isThere = isTable(value) || typeof path[depth] === "number";
    const next = isThere ? valueAt(value, [key]) : undefined;
    if (next === undefined) return { file, path, depth, value };
    value = next;
  }
  return { file, path, depth: keys.length, value };
}

function notFound(nearest: readonly Reach[], keys: readonly string[]): Failure {
  const { depth = 0, value, path = keys } = nearest[0] ?? {};
  const [key = "", holder] = [keys[depth]?.slice(0, 200), writeTarget(path.slice(0, depth))];
  const known =
    depth === 0 && !BUNDLE_KEYS.includes(key)
      ? BUNDLE_KEYS
      : nearest.flatMap((one) => (isTable(one.value) ? Object.keys(one.value) : []));
  const suggestions = nearestNames(key, known);
  const holds = Array.isArray(value)
    ? `It is a list of ${value.length}, counted from 0.`
    : isTable(value)
      ? `It has ${listNames(new Set(known))}.`
      : "It holds a plain value, with no keys.";
  return argumentFailure(
    depth === 0 ? `The method has no '${key}'.` : `${holder} has no '${key}'.`,
    (suggestions.length > 0 ? `Did you mean ${listNames(suggestions, "or")}? ` : "") + (depth === 0 ? EXAMPLES : holds),
    { code: "mthds_mcp.target_not_found", suggestions },
  );
}

export function fileNamed(files: readonly SourceFile[], name: string): SourceFile | undefined {
  const plain = name.replaceAll("\\", "/").replace(/^\.\//, "");
  const exact = files.find((file) => file.name === plain || file.path === name);
  const [only, another] = files.filter(({ path }) => path?.replaceAll("\\", "/").endsWith(`/${plain}`));
  return exact ?? (another ? undefined : only);
}

export function requireFile(files: readonly SourceFile[], name: string): SourceFile {
  const file = fileNamed(files, name);
  if (file) return file;
  const names = listNames(
    files.map((one) => one.name),
    "or",
  );
  throw argumentFailure(
    `The file '${name.slice(0, 200)}' is not one that the change can be made in.`,
    `Give ${names}. move makes a new bundle.`,
  );
}

function candidatesOf(draft: Draft, [root = ""]: readonly string[], name: string | undefined): SourceFile[] {
  const manifest = manifestFileOf(draft.sources.tree);
  const files = MANIFEST_KEYS.includes(root) && manifest ? [manifest] : draft.bundles;
  return name === undefined ? files : [requireFile(files, name)];
}

/** Of several files that would do, the one that the caller named, else for a new key the one with the main pipe. */
function chosenOf(reaches: readonly Reach[], draft: Draft, { target, isByDomain }: Wanted, isNew: boolean): Reach {
  const keyOf = ({ file }: Reach, key: string): unknown => draft.dataOf(file)?.[key];
  const { entry, tree } = draft.sources;
  const own = reaches.filter(({ file }) => tree.bundles.includes(file));
  const choices = [
    reaches,
    reaches.filter(({ file }) => file === entry),
    own,
    isNew ? own.filter((reach) => keyOf(reach, "main_pipe") !== undefined) : [],
    isByDomain && new Set(reaches.map((reach) => keyOf(reach, "domain"))).size === 1 ? reaches.slice(0, 1) : [],
  ];
  const [only] = choices.find(({ length }) => length === 1) ?? [];
  if (only) return only;
  throw argumentFailure(
    `Several files ${isNew ? "could hold" : "have"} ${target.slice(0, 200)}.`,
    `Give the change a file: ${listNames(
      reaches.map(({ file }) => file.name),
      "or",
    )}.`,
    { code: "mthds_mcp.target_ambiguous" },
  );
}

/** Finds the file and the path that a dotted target means. */
export function findTarget(draft: Draft, wanted: Wanted): Target {
  const keys = keysOf(wanted.target);
  const files = candidatesOf(draft, keys, wanted.file);
  const reaches = files.flatMap((file) => {
    const data = draft.dataOf(file);
    return data ? [reachIn(file, data, keys)] : [];
  });
  const deepest = reaches.reduce((most, { depth }) => Math.max(most, depth), 0);
  const isNew = deepest < keys.length;
  // A new key goes in a pipe or a concept that is there, so that a slip in its code makes no new one.
  const needed = wanted.mayBeNew ? (isDeclared(keys) && keys.length > 2 ? 2 : 0) : keys.length;
  const isNewDeclaration = isNew && isDeclared(keys) && keys.length === 2;
  const nearest = isNewDeclaration && wanted.mayBeNew ? reaches : reaches.filter(({ depth }) => depth === deepest);
  if (isNew && deepest < 2) for (const file of files) if (!draft.dataOf(file)) checkReadable(file);
  const isKnownRoot = [...BUNDLE_KEYS, ...(manifestFileOf(draft.sources.tree) ? MANIFEST_KEYS : [])].includes(
    keys[0] ?? "",
  );
  if (deepest < needed || (isNew && deepest === 0 && !isKnownRoot)) throw notFound(nearest, keys);

  const chosen = chosenOf(nearest, draft, wanted, isNew && deepest < 2);
  const { file, path, depth, value } = chosen;
  const isAppend = Array.isArray(value) && depth === keys.length - 1 && path[depth] === value.length;
  const isShortConcept = typeof value === "string" && keys[0] === "concept" && depth === 2;
  if (isNew && !isTable(value) && !isAppend && !isShortConcept) throw notFound([chosen], keys);
  return { file, path, value: isNew ? undefined : (value as TomlValue) };
}
