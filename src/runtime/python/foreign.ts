import type { ImportFault } from "../diagnostics/catalogue/python.js";
import { nearestNames } from "../text/suggest.js";
import { hasName, isAbsentModule, isRuntimeModule, knownImportLine, namesOf } from "./known.js";
import type { Import, ImportedName, Read } from "./steps.js";

// What goes wrong with names from outside the method: Python's own, pydantic's and the runtime's.

export interface ForeignCheck {
  readonly faults: (ImportFault & { readonly at: number })[];
  /** What we cannot vouch for. */
  readonly unknown: string[];
}

function missingName(from: string, { name, alias, at }: ImportedName): ImportFault & { at: number } {
  const asContent = isRuntimeModule(from) ? knownImportLine(`${name}Content`, alias) : undefined;
  const line = asContent ?? knownImportLine(name, alias);
  const suggestions = line ? [] : nearestNames(name, namesOf(from) ?? []);
  return { at, name, from, line, suggestions, fault: "no_name" };
}

export function checkForeignImport({ module: from, names }: Import, at: number): ForeignCheck {
  const check: ForeignCheck = { faults: [], unknown: [] };
  if (!names || names[0]?.name === "*") {
    if (isAbsentModule(from)) check.faults.push({ at, name: from, fault: "no_module" });
    else if (isRuntimeModule(from) && !namesOf(from)) check.unknown.push(from);
    return check;
  }
  for (const imported of names) {
    const has = hasName(from, imported.name);
    if (has === false) check.faults.push(missingName(from, imported));
    else if (has === "in_some_versions" || (has === undefined && isRuntimeModule(from)))
      check.unknown.push(`${from}.${imported.name}`);
  }
  return check;
}

const IN_DATETIME_MODULE = ["datetime", "timedelta", "timezone", "UTC"];
const TYPE_ARGUMENTS: ReadonlyMap<string, number> = new Map(Object.entries({ Optional: 1, List: 1, Set: 1, Dict: 2 }));

/** A fault in the use of a name that was imported `from` a module, where it is called `original`. */
export function misuseOfName(
  { attribute = "", typeArguments }: Read,
  from: string | undefined,
  original: string,
): ImportFault | undefined {
  const wanted = from === "typing" ? TYPE_ARGUMENTS.get(original) : undefined;
  if (wanted && typeArguments && typeArguments !== wanted) return { fault: "type_arguments", name: original };
  const isDatetimeClass = from === "datetime" && original === "datetime";
  return isDatetimeClass && IN_DATETIME_MODULE.includes(attribute)
    ? { fault: "class_as_module", name: attribute }
    : undefined;
}

/** A fault in the use of a name that stands for a module. */
export function misuseOfModule(
  { name, attribute, isInUnion }: Read,
  module: string | undefined,
): ImportFault | undefined {
  if (isInUnion) return { fault: "not_a_type", name };
  if (module === undefined || attribute === undefined || hasName(module, attribute) !== false) return undefined;
  const isOfClass = module === "datetime" && /^(?:now|utcnow|today|combine|strptime|from\w+)$/.test(attribute);
  const suggestions = isOfClass ? [`datetime.${attribute}`] : nearestNames(attribute, namesOf(module) ?? []);
  return {
    fault: "no_attribute",
    name: attribute,
    from: module,
    suggestions: suggestions.map((one) => `${name}.${one}`),
  };
}
