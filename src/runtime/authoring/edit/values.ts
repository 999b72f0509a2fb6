import { isTable, type TomlPath, type TomlTable, type TomlValue } from "../../../schemas/toml.js";
import { badPipeType } from "../../diagnostics/catalogue/declarations.js";
import { BUNDLE_SHAPE, PACKAGE_SHAPE } from "../../diagnostics/catalogue/shape.js";
import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { argumentFailure, limitFailure } from "../../diagnostics/failure.js";
import { itemOf } from "../../diagnostics/report.js";
import { valueAt } from "../../documents/check-shape.js";
import { isTooDeep } from "../../documents/parse-toml.js";
import { readBundle } from "../../documents/read-bundle.js";
import { readManifest } from "../../documents/read-manifest.js";
import { manifestFileOf } from "../../library/names/references.js";
import { LIMITS } from "../../limits.js";
import { writeSection } from "../../toml/write.js";
import { readDefaults, toToml } from "../spec.js";
import type { Draft } from "./draft.js";
import { isDeclared, type Target, writeTarget } from "./target.js";

const SHAPE_FAULTS = [...Object.values(BUNDLE_SHAPE), ...Object.values(PACKAGE_SHAPE), badPipeType];

/** A copy of the data with a value put at a path. A concept that was only a description becomes a table. */
export function withValue(data: unknown, [key, ...rest]: TomlPath, value: TomlValue, inserts = false): TomlValue {
  if (key === undefined) return value;
  const inner = withValue(valueAt(data, [key]), rest, value, inserts);
  if (typeof key === "number")
    return (Array.isArray(data) ? data : []).toSpliced(key, inserts && rest.length === 0 ? 0 : 1, inner);
  return { ...(typeof data === "string" ? { description: data } : isTable(data) ? data : {}), [key]: inner };
}

/** The file's data, less every declaration but the one that the path leads into. */
function surroundingsOf(data: TomlTable, path: TomlPath): TomlTable {
  const { pipe: _pipes, concept: _concepts, main_pipe: _main, ...header } = data;
  const declaration = isDeclared(path) && path.length > 1 ? valueAt(data, path.slice(0, 2)) : undefined;
  return declaration === undefined
    ? header
    : (withValue(header, path.slice(0, 2), declaration as TomlValue) as TomlTable);
}

/** The faults that the value would have where it goes, and whether it has the wrong shape for that place. */
function trial(draft: Draft, { file, path }: Target, value: TomlValue, inserts: boolean) {
  const data = withValue(surroundingsOf(draft.dataOf(file) ?? {}, path), path, value, inserts) as TomlTable;
  const all: Diagnostic[] = [];
  const read = file === manifestFileOf(draft.sources.tree) ? readManifest : readBundle;
  read({ name: file.name, text: writeSection([], data, () => false) }, (fault) => all.push(fault));
  const faults = all.filter(isError);
  const touches = ({ place }: Diagnostic): boolean =>
    place.onKey
      ? place.path.every((key, at) => at >= path.length || key === path[at])
      : path.every((key, at) => key === place.path[at]);
  const misfit = faults.find((fault) => touches(fault) && SHAPE_FAULTS.some((kind) => kind.is(fault)));
  return { value, faults, misfit };
}

function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A construct takes any value, so there the field that it fills says whether `42` is text. */
function fillsText(draft: Draft, { file, path }: Target): boolean {
  if (path[0] !== "pipe" || path[2] !== "construct" || path.length < 4) return false;
  let concept = draft.index.library.pipes.get(`${draft.dataOf(file)?.domain}.${path[1]}`)?.output.concept;
  let kind: string | undefined;
  for (const name of path.slice(3)) {
    const type = concept?.fields.get(String(name))?.type;
    kind = type?.kind;
    concept = type?.kind === "concept" ? type.concept : undefined;
  }
  return kind === "text" || kind === "choices";
}

/** A default that is a date or a time comes as text, as JSON has none. */
function withMoments(draft: Draft, { file, path }: Target, value: TomlValue): TomlValue {
  if (path[0] !== "concept" || path.length < 2) return value;
  const concept = withValue(valueAt(draft.dataOf(file), path.slice(0, 2)), path.slice(2), value);
  if (!isTable(concept) || !isTable(concept.structure)) return value;
  const structure = Object.entries(concept.structure).map(([name, field]) => [
    name,
    isTable(field) ? { ...field } : field,
  ]);
  const copy = { ...concept, structure: Object.fromEntries(structure) };
  readDefaults(copy);
  return valueAt(copy, path.slice(2)) as TomlValue;
}

/** The value as TOML holds it. Text that is JSON is read as JSON, unless the key takes the text itself. */
export function valueFor(draft: Draft, target: Target, given: unknown, inserts = false): TomlValue {
  const parsed = typeof given === "string" ? parsedJson(given) : undefined;
  const isJson = parsed !== undefined && parsed !== null && typeof parsed !== "string";
  const prefersText = isJson && fillsText(draft, target) && !isTable(parsed);
  const trials = (isJson && !prefersText ? [parsed, given] : [given]).map((reading) => {
    if (isTooDeep(reading, target.path.length)) throw limitFailure("The value", `${LIMITS.nesting} levels of nesting`);
    const value = toToml(reading, target.path);
    return trial(draft, target, inserts ? value : withMoments(draft, target, value), inserts);
  });
  const [first] = trials;
  const fitting = trials.filter(({ misfit }) => !misfit).sort((a, b) => a.faults.length - b.faults.length);
  // A table with a slip in it was still meant as a table, where the key takes text too.
  const isSlip = typeof parsed === "object" && !!first?.misfit && first.misfit.place.path.length > target.path.length;
  const [best] = isSlip ? [] : fitting;
  if (best) return best.value;
  const { message, hint, code, suggestions } = itemOf(first?.misfit as Diagnostic);
  throw argumentFailure(`The value does not fit ${writeTarget(target.path)}. ${message}`, hint, { code, suggestions });
}
