import { posix } from "node:path";
import { isTable, type TomlValue } from "../../../schemas/toml.js";
import { fits } from "../../concepts/compatibility.js";
import { NATIVES } from "../../concepts/natives.js";
import { isDeadEnd, walkFields } from "../../concepts/paths.js";
import { writeFlow } from "../../concepts/writing.js";
import {
  badConceptReference,
  badName,
  badPipeType,
  type KeyRule,
  keyRuleBroken,
} from "../../diagnostics/catalogue/declarations.js";
import { batchOverSingle, unresolvedPath } from "../../diagnostics/catalogue/flow.js";
import { fieldsMismatch, wrongOutput } from "../../diagnostics/catalogue/operators.js";
import { badConcept, unknownConcept } from "../../diagnostics/catalogue/references.js";
import { wrongValue } from "../../diagnostics/catalogue/shape.js";
import { renderFailed, silentField } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { pythonModulesOf } from "../../python/classes.js";
import { type Place, within } from "../../text/place.js";
import { isEntry } from "./evidence.js";
import {
  dataAt,
  type Fix,
  type Fixer,
  fixer,
  ifOld,
  modernising,
  parentOf,
  remove,
  rename,
  rewrite,
  set,
  textAt,
  unsafely,
  upgrading,
} from "./fix.js";
import type { Survey } from "./survey.js";

const RETIRED_CONCEPTS = new Map([
  ["ImgGenPrompt", "Text"],
  ["PDF", "Document"],
]);
/** Domains that the older runtime brought with it. */
const STOCK_DOMAINS = ["images", "documents"];
const RETIRED_TYPES = new Map([
  ["PipeOcr", "PipeExtract"],
  ["PipeJinja2", "PipeCompose"],
]);

/** Both halves of the older idiom: a parallel outputs what one branch gives, and its step takes that branch's result name. */
function standsForBranch(place: Place, survey: Survey): boolean {
  const pipe = survey.pipeAt(place);
  const alike = pipe?.calls.filter(({ target }) => target?.output.concept === pipe.output.concept) ?? [];
  const sites = pipe && alike.length > 0 ? survey.sitesOf(pipe) : [];
  return sites.some(({ call }) => !!pipe?.calls.some(({ step }) => step.result === call.step.result));
}

function toComposite({ place }: Diagnostic, survey: Survey): Fix | false {
  const blueprint = survey.pipeAt(place)?.blueprint;
  if (blueprint?.type !== "PipeParallel" || dataAt(within(parentOf(place), "combined_output"), survey) !== undefined)
    return false;
  const fix = upgrading(
    `Change the parallel's output from ${blueprint.output} to Composite, which holds each branch's result`,
    set(place, "Composite"),
  );
  return blueprint.add_each_output || blueprint.output === "Anything"
    ? { ...ifOld(fix), provesAge: standsForBranch(place, survey) }
    : { ...fix, safe: false, upgrade: false };
}

function textFieldUpgrade({ place }: Diagnostic, survey: Survey): Fix | false {
  const field = dataAt(place, survey);
  if (!isTable(field) || ["concept_ref", "item_type", "key_type"].some((key) => key in field)) return false;
  const fix = unsafely('Add type = "text"', set(within(place, "type"), "text"));
  return "choices" in field || survey.method.sources.tree.names.has(SPEC_FILE) ? ifOld(fix) : fix;
}

function ruleUpgrade(fault: Diagnostic<{ rule: KeyRule }>, survey: Survey): Fix | false {
  const { place, params } = fault;
  const value = dataAt(place, survey);
  const type = within(parentOf(place), "type");
  switch (params.rule) {
    case "required_default":
      return ifOld(upgrading("Remove required = true, as the field has a default", remove(place)));
    case "default_type": {
      const hasTime = textAt(type, survey) === "date" && value instanceof Date && value.toISOString().includes("T");
      return hasTime && ifOld(upgrading("Make the field a datetime, as its default is one", set(type, "datetime")));
    }
    case "field_type":
      return textFieldUpgrade(fault, survey);
    case "extract_output": {
      const isOnePage = value === "Page" || value === "native.Page";
      return isOnePage && ifOld(upgrading("Write the output as Page[]", set(place, "Page[]")));
    }
    case "single_output":
      return toComposite(fault, survey);
    default:
      return false;
  }
}

/** The older runtime let a pipe structure a draft into text. Where fields of that text are read, a structure is what is lost. */
function dropStructuring({ place }: Diagnostic, survey: Survey): Fix | false {
  const [pipe, method] = [survey.pipeAt(place), within(parentOf(place), "structuring_method")];
  if (!pipe || textAt(method, survey) !== "preliminary_text" || !fits(pipe.output.concept, NATIVES.Text)) return false;
  const structured = survey.memo("read as structures", 0, () => {
    const concepts = survey.pipes.flatMap(({ templates, inputs }) =>
      templates
        .flatMap(({ template }) => template.reads)
        .flatMap(({ path: [name, field = "text"] }) => (field === "text" ? [] : [inputs.get(name)?.concept])),
    );
    return new Set(concepts);
  });
  const { concept } = pipe.output;
  const doubt = `Give ${concept.code} a structure, or remove structuring_method if it is plain text.`;
  return (
    !structured.has(concept) && {
      ...unsafely("Remove structuring_method, as the output is text", remove(method)),
      doubt,
    }
  );
}

/** The name under which a spec is checked, where a field's type may be left out. */
export const SPEC_FILE = "spec (as TOML).mthds";

/** `"page.page_view" = "Image"` becomes `page = "Page"`. */
function dottedInputUpgrade(
  { place, params: { name } }: Diagnostic<{ name: string }>,
  survey: Survey,
): Fix | undefined {
  const pipe = survey.pipeAt(place);
  const [root = "", ...segments] = name.split(".");
  const slot = pipe?.inputs.get(name);
  if (!pipe || !slot || segments.length === 0) return undefined;
  const first = [...pipe.inputs.keys()].find((other) => other.startsWith(`${root}.`));
  const supplied = isEntry(pipe, survey) ? undefined : survey.supplied(pipe, root);
  // Unless the pipe or its callers say what the root is, this gives it an input that is a guess.
  const settled = (fix: Fix): Fix => (pipe.inputs.has(root) || supplied ? fix : ifOld(fix));
  if (pipe.inputs.has(root) || first !== name)
    return settled(upgrading(`Remove the input '${name}', which is read through '${root}'`, remove(place)));
  const holders = [...survey.method.library.concepts.values()].filter(
    (concept) => !isDeadEnd(walkFields({ concept, multiplicity: "single" }, segments)),
  );
  const onlyHolder =
    holders.length === 1 && holders[0] ? ({ concept: holders[0], multiplicity: "single" } as const) : undefined;
  const flow = survey.supplied(pipe, root) ?? (isDeadEnd(walkFields(slot, segments)) ? onlyHolder : slot);
  const written = flow && writeFlow(flow, pipe.domain);
  return written === undefined
    ? undefined
    : settled(
        upgrading(
          `Declare '${root}' as ${written} in place of '${name}'`,
          rename(place, root),
          set(slot.place, written),
        ),
      );
}

function imageSizeUpgrade(
  { place, params }: Diagnostic<{ known?: readonly string[] | undefined }>,
  survey: Survey,
): Fix | false {
  const start = place.span?.start ?? 0;
  const [path, side] = /^size\.(width|height)\b/.exec(textAt(place, survey).slice(start, start + 12)) ?? [];
  return (
    !!path &&
    !!side &&
    !!params.known?.includes(side) &&
    upgrading(`Read an image's ${side} without 'size'`, rewrite(place, side, { start, end: start + path.length }))
  );
}

function retiredConcept({ place }: Diagnostic, survey: Survey): Fix | false {
  const [written, domain = "native", code = ""] = /^(?:(\w+)\.)?(\w+)(?![\w.-])/.exec(textAt(place, survey)) ?? [];
  const successor = RETIRED_CONCEPTS.get(code);
  const isDeclared = survey.memo("declared", code, () =>
    [...survey.method.library.concepts.values()].some((concept) => concept.code === code),
  );
  if (!written || !successor || isDeclared) return false;
  const edit = rewrite(place, successor, { start: 0, end: written.length });
  if (domain === "native") return modernising(`Replace ${code}, which is no longer a native, with ${successor}`, edit);
  return (
    STOCK_DOMAINS.includes(domain) &&
    unsafely(`Replace ${written}, of the older runtime's own library, with ${successor}`, edit)
  );
}

function bareFunctionUpgrade({ place }: Diagnostic, survey: Survey): Fix | false {
  const name = textAt(place, survey);
  const [module, another] =
    place.path.at(-1) === "function_name"
      ? pythonModulesOf(survey.method.sources.tree).filter(({ functions }) => functions.has(name))
      : [];
  const path =
    module &&
    `${posix
      .normalize(module.file.name)
      .replace(/(?:\/__init__)?\.py$/, "")
      .replaceAll("/", ".")}.${name}`;
  return (
    !!path &&
    !another &&
    path !== name &&
    upgrading(`Name the function by its import path, '${path}'`, set(place, path))
  );
}

function typeUpgrade({ place, params: { type = "" } }: Diagnostic<{ type: string | undefined }>): Fix | false {
  const successor: TomlValue | undefined = RETIRED_TYPES.get(type);
  if (type === "PipeSignature") return modernising("Remove the type: a signature has none", remove(place));
  return !!successor && modernising(`Replace ${type} with ${successor}`, set(place, successor));
}

/** Types, concepts and values of the older languages, as today's. Specs and bundles share them. */
export const UPGRADE_FIXERS: readonly Fixer[] = [
  fixer(keyRuleBroken, ruleUpgrade),
  fixer(badPipeType, typeUpgrade),
  fixer(badName, dottedInputUpgrade),
  fixer(wrongValue, bareFunctionUpgrade),
  fixer(wrongOutput, toComposite),
  fixer(wrongOutput, dropStructuring),
  fixer(unknownConcept, retiredConcept),
  fixer(badConcept, retiredConcept),
  fixer(unresolvedPath, imageSizeUpgrade),
  fixer(renderFailed, imageSizeUpgrade),
  fixer(silentField, imageSizeUpgrade),
  fixer(fieldsMismatch, (fault, survey) => {
    // An output that is one branch's, or shares no name with them, was never what they combine into.
    const { homeless, suggestions = [] } = fault.params;
    const { calls = [], output } = survey.pipeAt(fault.place) ?? {};
    const isOneBranch = calls.some(({ target }) => target?.output.concept === output?.concept);
    return (
      (isOneBranch || (homeless.length === calls.length && suggestions.length === 0)) && toComposite(fault, survey)
    );
  }),
  fixer(
    badConceptReference,
    ({ place, params: { text } }) =>
      text.endsWith("[0]") &&
      ifOld(upgrading(`Write '${text}' as a list with no count`, set(place, text.replace("[0]", "[]")))),
  ),
  fixer(batchOverSingle, ({ place }, survey) => {
    const text = textAt(place, survey);
    return (
      text.endsWith("[1]") &&
      ifOld(upgrading(`Write '${text}' as a list: [1] is now a single value`, set(place, text.replace("[1]", "[]"))))
    );
  }),
];
