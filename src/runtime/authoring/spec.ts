import { TomlDate } from "smol-toml";
import { isTable, type TomlPath, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import { readMoment } from "../concepts/moments.js";
import { unquotableDescription, upgraded } from "../diagnostics/catalogue/declarations.js";
import { missingResource } from "../diagnostics/catalogue/files.js";
import { undeclaredInput } from "../diagnostics/catalogue/flow.js";
import { missingDependency } from "../diagnostics/catalogue/packages.js";
import { badFunction } from "../diagnostics/catalogue/python.js";
import { badConcept, unknownConcept, unknownPipe } from "../diagnostics/catalogue/references.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { Failure, limitFailure } from "../diagnostics/failure.js";
import { valueAt } from "../documents/check-shape.js";
import { isTooDeep } from "../documents/parse-toml.js";
import { LIMITS } from "../limits.js";
import { type Deck, TALENTS } from "../models/deck.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import type { Workspace } from "../workspace/workspace.js";
import { talentTypeOf } from "./fixes/old-keys.js";
import { SPEC_FILE } from "./fixes/upgrades.js";
import { type DeclarationKind, writeDeclaration } from "./layout.js";
import { repair } from "./repair.js";

export interface Converted {
  readonly code: string;
  readonly table: TomlTable;
  readonly toml: string;
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

const CODE_KEYS = { concept: ["the_concept_code", "concept_code"], pipe: ["pipe_code"] };

/** What a spec alone cannot settle: the rest of its method will. */
const NEEDS_CONTEXT = [unknownConcept, unknownPipe, missingDependency, missingResource, badFunction, undeclaredInput];

function needsContext(fault: Diagnostic): boolean {
  return NEEDS_CONTEXT.some((kind) => kind.is(fault)) || (badConcept.is(fault) && fault.params.fault === "class");
}

function specFailure(message: string, hint: string, path: TomlPath): Failure {
  return new Failure({
    errorType: "ValidationError",
    domain: "input",
    message,
    hint,
    details: { path: path.join(".") },
  });
}

/** TOML has no null, so a key that is null is left out, as hosts send it for one that is not set. */
export function toToml(value: unknown, path: TomlPath): TomlValue {
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === "boolean" || (typeof value === "string" && !/\p{Cs}/u.test(value))) return value;
  if (Array.isArray(value)) return value.map((item, index) => toToml(item, [...path, index]));
  if (!isTable(value))
    throw specFailure(
      `There is a value at '${path.join(".")}' that TOML cannot hold.`,
      "Remove the null, or the half of a surrogate pair.",
      path,
    );
  const entries = Object.entries(value as Record<string, unknown>).filter(
    ([, item]) => item !== null && item !== undefined,
  );
  return Object.fromEntries(entries.map(([key, item]) => [toToml(key, path), toToml(item, [...path, key])]));
}

/** JSON has no dates, so the default of a date or a time comes as text. */
export function readDefaults({ structure }: TomlTable): void {
  for (const field of isTable(structure) ? Object.values(structure) : []) {
    if (!isTable(field) || typeof field.default_value !== "string") continue;
    const { type, default_value: text } = field;
    const moment =
      type === "date" || type === "datetime" || type === "time"
        ? (readMoment(text, type) ?? readMoment(text, "datetime"))
        : undefined;
    if (moment) field.default_value = new TomlDate(moment.iso);
  }
}

function takeCode(kind: DeclarationKind, spec: TomlTable): [code: string, rest: TomlTable] {
  const keys = CODE_KEYS[kind];
  const [code, other] = new Set(keys.flatMap((key) => spec[key] ?? []));
  if (typeof code === "string" && other === undefined)
    return [code, Object.fromEntries(Object.entries(spec).filter(([key]) => !keys.includes(key)))];
  const [near] = [
    ...keys.flatMap((key) => nearestNames(key, Object.keys(spec))),
    ...["code", "name", "the_pipe_code"].filter((key) => key in spec),
  ];
  const problem = other === undefined ? `needs '${keys[0]}', a string` : `gives two codes, in ${listNames(keys)}`;
  throw specFailure(
    `The spec ${problem}.`,
    near && other === undefined
      ? `Did you mean '${keys[0]}' for '${near}'?`
      : `Give the ${kind}'s code once, as '${keys[0]}'.`,
    keys.slice(0, 1),
  );
}

function checkTalents(table: TomlTable): void {
  for (const [key, talent] of Object.entries(table)) {
    const type = talentTypeOf(key);
    const known = Object.keys((type && TALENTS[type]) ?? {});
    if (type && table.model !== undefined)
      throw specFailure(`The spec has both '${key}' and 'model'.`, "Keep one: a talent stands for a model.", [key]);
    if (!type || known.some((name) => name === talent)) continue;
    const near = nearestNames(String(talent), known);
    const hint = `${near.length > 0 ? `Did you mean ${listNames(near, "or")}? ` : ""}The talents are ${listNames(known)}; a preset such as $writing-factual goes in 'model'.`;
    throw specFailure(`There is no ${key} '${String(talent).slice(0, 100)}'.`, hint, [key]);
  }
}

/** Writes a spec as TOML, upgraded where it is in the older language, and checks all that can be checked of it alone. */
export function convertSpec(kind: DeclarationKind, spec: unknown, workspace: Workspace, deck: Deck): Converted {
  if (isTooDeep(spec, 2)) throw limitFailure("The spec", `${LIMITS.nesting} levels of nesting`);
  const [code, given] = takeCode(kind, toToml(spec, []) as TomlTable);
  readDefaults(given);
  checkTalents(given);
  const text = writeDeclaration(kind, code, given);
  const sources = workspace.loadMethod({ files: { [SPEC_FILE]: `domain = "spec"\n${text}` } });
  const { method, applied } = repair({ ...sources, libraries: [] }, { deck }, "upgrades");
  const repaired = applied.length > 0 ? valueAt(method.library.bundles[0]?.data, [kind, code]) : undefined;
  const table = isTable(repaired) ? repaired : given;
  const isRelevant = ({ kind: { code: warning } }: Diagnostic): boolean =>
    !["mthds_mcp.python_unchecked", "mthds_mcp.result_unread", "pipelex.config.invalid"].includes(warning);
  return {
    code,
    table,
    toml: table === given ? text : writeDeclaration(kind, code, table),
    errors: method.errors.filter((fault) => !needsContext(fault) && !unquotableDescription.is(fault)),
    warnings: [
      ...applied.map(({ fault, fix }) => upgraded.at(fault.place, { change: fix.description })),
      ...method.warnings.filter(isRelevant),
      // An author's text is written as given, whatever it holds. The bundle's verdict refuses this one.
      ...method.errors.filter(unquotableDescription.is),
    ],
  };
}
