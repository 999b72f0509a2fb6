import type { DeclarationKind } from "../runtime/authoring/layout.js";
import { convertSpec } from "../runtime/authoring/spec.js";
import { upgraded } from "../runtime/diagnostics/catalogue/declarations.js";
import { limitPassed } from "../runtime/diagnostics/catalogue/files.js";
import { declaredTwice } from "../runtime/diagnostics/catalogue/references.js";
import { wrongValue } from "../runtime/diagnostics/catalogue/shape.js";
import { argumentFailure, Failure, limitFailure } from "../runtime/diagnostics/failure.js";
import { LIMITS } from "../runtime/limits.js";
import type { Deck } from "../runtime/models/deck.js";
import type { SourceFile } from "../runtime/text/source.js";
import { countOf } from "../runtime/text/wording.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import type { Item } from "../schemas/results.js";
import { isTable } from "../schemas/toml.js";
import { clip, parseJsonArgument } from "./arguments.js";
import { blameFor, helpFor, isAboutModels, pipeTypeMeant, type Spec, specItem } from "./spec.js";

const MOST_SHOWN = { faults: 60, upgrades: 15, helps: 3 };

interface Listed {
  readonly kind: DeclarationKind;
  /** Where it is in the call, as `pipe_specs[2]`. */
  readonly name: string;
  readonly spec: unknown;
}

interface Outcome extends Listed {
  readonly code?: string;
  readonly toml?: string;
  readonly faults: Item[];
  readonly upgrades?: readonly Item[];
  readonly onlyModels?: boolean;
}

/** From a command line or a careless host, an item is JSON text or a JSON file's path, and may hold a whole list. */
function listed(kind: DeclarationKind, given: readonly unknown[], workspace: Workspace): Listed[] {
  const specs = given.flatMap((item, index) => {
    if (typeof item !== "string") return [item];
    const text = /^\s*[[{]/.test(item) ? item : item.endsWith(".json") ? workspace.readText(item).text : undefined;
    return text === undefined ? item : parseJsonArgument(`${kind}_specs[${index}]`, text);
  });
  if (specs.length > LIMITS.pipes) throw limitFailure(`${kind}_specs`, `${LIMITS.pipes} specs`);
  return specs.map((spec, index) => ({ kind, name: `${kind}_specs[${index}]`, spec }));
}

/** A fault that kept a spec from being written as TOML at all. */
function itemFor({ fields }: Failure, name: string, { code, errorType }: { code: string; errorType: string }): Item {
  const { message, hint, details } = fields;
  return {
    code,
    error_type: errorType,
    message,
    hint,
    path: typeof details?.path === "string" ? clip(details.path) : undefined,
    location: { file: name, line: 1, column: 1 },
  };
}

function converted(one: Listed, workspace: Workspace, deck: Deck): Outcome {
  const { kind, name, spec } = one;
  try {
    if (!isTable(spec))
      throw argumentFailure(
        "The spec is not a JSON object.",
        `Give what the ${kind} tool takes. TOML goes in ${kind}s.`,
      );
    const { code, toml, errors, warnings } = convertSpec(kind, spec, workspace, deck);
    const faults = errors.map((error) => specItem(error, name));
    const upgrades = warnings.filter(upgraded.is).map((warning) => specItem(warning, name));
    return { ...one, code, toml, faults, upgrades, onlyModels: errors.length > 0 && errors.every(isAboutModels) };
  } catch (error) {
    if (!(error instanceof Failure) || error.fields.domain !== "input") throw error;
    return {
      ...one,
      faults: [itemFor(error, name, error.fields.details?.code === limitPassed.code ? limitPassed : wrongValue)],
    };
  }
}

function withRepeatsFaulted(outcomes: readonly Outcome[]): Outcome[] {
  const firsts = new Map<string, string>();
  return outcomes.map((outcome) => {
    const { kind, code, name, faults } = outcome;
    if (code === undefined) return outcome;
    const first = firsts.get(`${kind} ${code}`) ?? name;
    firsts.set(`${kind} ${code}`, first);
    if (first === name) return outcome;
    const message = `The ${kind} '${clip(code)}' is defined twice, in ${first} and ${name}.`;
    const repeat = argumentFailure(message, "Remove or rename one of them.");
    return { ...outcome, onlyModels: false, faults: [...faults, itemFor(repeat, name, declaredTwice)] };
  });
}

/** Keys and an example, once for each sort of spec that has a fault. */
function helpsFor(faulty: readonly Outcome[]): Record<string, object> {
  const helps = new Map<string, object>();
  for (const { kind, spec, onlyModels } of faulty) {
    if (helps.size === MOST_SHOWN.helps) break;
    const known: Spec = isTable(spec) ? spec : {};
    if (!onlyModels) helps.set(kind === "concept" ? kind : pipeTypeMeant(known), helpFor(kind, known));
  }
  return Object.fromEntries(helps);
}

function refusalOf(faulty: readonly Outcome[], isMerge: boolean): Failure {
  const total = faulty.reduce((count, { faults }) => count + faults.length, 0);
  // Where there are too many to show, no spec's faults crowd out another's.
  const share = total > MOST_SHOWN.faults ? Math.ceil(MOST_SHOWN.faults / faulty.length) : total;
  const shown = faulty.flatMap(({ faults }) => faults.slice(0, share)).slice(0, MOST_SHOWN.faults);
  const aboutParts = isMerge ? " merge takes whole specs: to change one key of a pipe or concept, call edit." : "";
  return new Failure({
    ...blameFor(faulty.every(({ onlyModels }) => onlyModels)),
    message: `${countOf(total, "fault")} in ${countOf(faulty.length, "spec")}. Nothing was written.`,
    hint: `Mend each of validation_errors, whose location.file names its spec, and send all the specs again.${aboutParts}`,
    details: {
      validation_errors: shown,
      validation_errors_omitted: total - shown.length || undefined,
      help: helpsFor(faulty),
    },
  });
}

/** Specs as fragments of a bundle, and what was upgraded in them. Fails with the faults of them all. */
export function fragmentsFromSpecs(
  given: Readonly<Record<DeclarationKind, readonly unknown[]>>,
  workspace: Workspace,
  deck: Deck,
  isMerge: boolean,
): { fragments: SourceFile[]; warnings?: Item[]; warnings_omitted?: number } {
  const all = [...listed("concept", given.concept, workspace), ...listed("pipe", given.pipe, workspace)];
  const outcomes = withRepeatsFaulted(all.map((one) => converted(one, workspace, deck)));
  const faulty = outcomes.filter(({ faults }) => faults.length > 0);
  if (faulty.length > 0) throw refusalOf(faulty, isMerge);
  const upgrades = outcomes.flatMap((outcome) => outcome.upgrades ?? []);
  return {
    fragments: outcomes.map(({ name, toml = "" }) => ({ name, text: toml })),
    warnings: upgrades.length > 0 ? upgrades.slice(0, MOST_SHOWN.upgrades) : undefined,
    warnings_omitted: upgrades.length > MOST_SHOWN.upgrades ? upgrades.length - MOST_SHOWN.upgrades : undefined,
  };
}
