import { posix } from "node:path";
import { isConceptReference } from "../../../schemas/names.js";
import { isTable, type TomlValue } from "../../../schemas/toml.js";
import { isDeadEnd, walkFields } from "../../concepts/paths.js";
import { writeFlow } from "../../concepts/writing.js";
import { badConceptReference, badName, badPipeType, keyRuleBroken } from "../../diagnostics/catalogue/declarations.js";
import { batchOverSingle, unresolvedPath } from "../../diagnostics/catalogue/flow.js";
import { fieldsMismatch, wrongOutput } from "../../diagnostics/catalogue/operators.js";
import { badConcept, unknownConcept } from "../../diagnostics/catalogue/references.js";
import { missingKey, unknownKey, wrongValue } from "../../diagnostics/catalogue/shape.js";
import { renderFailed, silentField } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { TALENTS } from "../../models/deck.js";
import { pythonModulesOf } from "../../python/classes.js";
import { type Place, within } from "../../text/place.js";
import {
  dataAt,
  type Fix,
  type Fixer,
  fixer,
  parentOf,
  remove,
  rename,
  rewrite,
  set,
  textAt,
  upgrading,
} from "./fix.js";
import type { Survey } from "./survey.js";

const RETIRED_CONCEPTS = new Map([
  ["ImgGenPrompt", "Text"],
  ["PDF", "Document"],
]);
const RETIRED_TYPES = new Map([
  ["PipeOcr", "PipeExtract"],
  ["PipeJinja2", "PipeCompose"],
]);
const RENAMED_KEYS = new Map(
  Object.entries({
    definition: "description",
    prompt_template: "prompt",
    img_gen_prompt: "prompt",
    jinja2: "template",
    llm: "model",
    ocr: "model",
    llm_handle: "model",
    llm_to_structure: "model_to_structure",
    parallels: "branches",
    pipe_map: "outcomes",
    default_pipe_code: "default_outcome",
  }),
);

export const talentTypeOf = (key: string): keyof typeof TALENTS | undefined =>
  (Object.keys(TALENTS) as (keyof typeof TALENTS)[]).find((type) => key === `${type}_talent`);

function talentUpgrade(place: Place, key: string, survey: Survey): Fix | undefined {
  const [talent, type] = [textAt(place, survey), talentTypeOf(key)];
  const model = type && new Map(Object.entries(TALENTS[type] ?? {})).get(talent);
  const isOwnType = textAt(within(parentOf(place), "type"), survey).toLowerCase() === `pipe${type?.replace("_", "")}`;
  if (!model || !isOwnType || dataAt(within(parentOf(place), "model"), survey) !== undefined) return undefined;
  return upgrading(`Write ${key} '${talent}' as model = "${model}"`, rename(place, "model"), set(place, model));
}

function formatUpgrade(place: Place, survey: Survey): Fix {
  const at = within(parentOf(place), "template");
  const [format, template] = [textAt(place, survey), dataAt(at, survey)];
  if (typeof template !== "string" || !["markdown", "html"].includes(format))
    return upgrading("Remove target_format, which the runtime does not read", remove(place));
  return upgrading(
    `Write target_format as the template's category, '${format}'`,
    remove(place),
    set(at, { category: format, template }),
  );
}

function keyUpgrade(
  { place, params }: Diagnostic<{ key: string; known: readonly string[] }>,
  survey: Survey,
): Fix | undefined {
  const { key, known, suggestions = [] } = params;
  const [owner, value] = [parentOf(place), dataAt(place, survey)];
  const [output, type] = [within(owner, "output"), textAt(within(owner, "type"), survey)];
  const renamed = RENAMED_KEYS.get(key) ?? "";
  if (known.includes(renamed) && dataAt(within(owner, renamed), survey) === undefined)
    return upgrading(`Rename '${key}' to '${renamed}'`, rename(place, renamed));
  if (talentTypeOf(key)) return talentUpgrade(place, key, survey);
  if (key === "target_format" && type === "PipeCompose") return formatUpgrade(place, survey);
  if (key === "combined_output" && type === "PipeParallel" && typeof value === "string" && isConceptReference(value)) {
    return upgrading(
      `Remove combined_output: a parallel's output, now ${value}, is what it combines into`,
      remove(place),
      set(output, value),
    );
  }
  if ((key === "nb_output" || key === "multiple_output") && (type === "PipeLLM" || type === "PipeImgGen")) {
    const counted =
      textAt(output, survey).replace(/\[\d*\]$/, "") +
      (value === true ? "[]" : typeof value === "bigint" && value > 1n ? `[${value}]` : "");
    return upgrading(`Write ${key} in the output, as ${counted}`, remove(place), set(output, counted));
  }
  // These tables once took any key, and did nothing with it.
  const wasIgnored =
    (place.path[2] === "structure" && place.path.length === 5) ||
    ["template", "templating_style"].includes(String(owner.path.at(-1)));
  if (key === "prompting_target" || (wasIgnored && owner.path.length > 2 && suggestions.length === 0))
    return upgrading(`Remove '${key}', which the runtime does not read`, remove(place));
  return undefined;
}

function missingKeyUpgrade({ place }: Diagnostic, survey: Survey): Fix | undefined {
  const [owner, key] = [parentOf(place), place.path.at(-1)];
  const table = dataAt(owner, survey);
  if (!isTable(table) || Object.keys(table).some((other) => RENAMED_KEYS.get(other) === key)) return undefined;
  if (key === "description" && place.path[2] === "structure") {
    const words = String(place.path[3]).replaceAll("_", " ");
    const description = words.charAt(0).toUpperCase() + words.slice(1);
    return upgrading(
      `Give the field '${place.path[3]}' the description that it needs, "${description}"`,
      set(place, description),
    );
  }
  if (key === "default_outcome")
    return upgrading('Add default_outcome = "fail", which is what its absence meant', set(place, "fail"));
  const [input, another] = isTable(table.inputs) ? Object.keys(table.inputs) : [];
  if (key !== "prompt" || table.type !== "PipeImgGen" || !input || another) return undefined;
  return upgrading(`Add prompt = "$${input}", as the input is no longer the prompt by itself`, set(place, `$${input}`));
}

function toComposite({ place }: Diagnostic, survey: Survey): Fix | false {
  const blueprint = survey.pipeAt(place)?.blueprint;
  if (blueprint?.type !== "PipeParallel" || dataAt(within(parentOf(place), "combined_output"), survey) !== undefined)
    return false;
  const fix = upgrading(
    `Change the parallel's output from ${blueprint.output} to Composite, which holds each branch's result`,
    set(place, "Composite"),
  );
  return blueprint.add_each_output || blueprint.output === "Anything" ? fix : { ...fix, safe: false, upgrade: false };
}

function ruleUpgrade(fault: Diagnostic<{ rule: string }>, survey: Survey): Fix | false {
  const { place, params } = fault;
  const value = dataAt(place, survey);
  const type = within(parentOf(place), "type");
  switch (params.rule) {
    case "required_default":
      return upgrading("Remove required = true, as the field has a default", remove(place));
    case "default_type":
      return (
        textAt(type, survey) === "date" &&
        value instanceof Date &&
        value.toISOString().includes("T") &&
        upgrading("Make the field a datetime, as its default is one", set(type, "datetime"))
      );
    case "field_type":
      return (
        isTable(value) &&
        ["concept_ref", "item_type", "key_type"].every((key) => !(key in value)) && {
          ...upgrading('Add type = "text"', set(within(place, "type"), "text")),
          safe: "choices" in value || survey.method.sources.tree.names.has(SPEC_FILE),
        }
      );
    case "extract_output":
      return (
        (value === "Page" || value === "native.Page") && upgrading("Write the output as Page[]", set(place, "Page[]"))
      );
    case "single_output":
      return toComposite(fault, survey);
    default:
      return false;
  }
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
  if (pipe.inputs.has(root) || first !== name)
    return upgrading(`Remove the input '${name}', which is read through '${root}'`, remove(place));
  const holders = [...survey.method.library.concepts.values()].filter(
    (concept) => !isDeadEnd(walkFields({ concept, multiplicity: "single" }, segments)),
  );
  const onlyHolder =
    holders.length === 1 && holders[0] ? ({ concept: holders[0], multiplicity: "single" } as const) : undefined;
  const flow = survey.supplied(pipe, root) ?? (isDeadEnd(walkFields(slot, segments)) ? onlyHolder : slot);
  const written = flow && writeFlow(flow, pipe.domain);
  return written === undefined
    ? undefined
    : upgrading(`Declare '${root}' as ${written} in place of '${name}'`, rename(place, root), set(slot.place, written));
}

function imageSizeUpgrade({ place }: Diagnostic, survey: Survey): Fix | false {
  const start = place.span?.start ?? 0;
  const [path, side] = /^size\.(width|height)\b/.exec(textAt(place, survey).slice(start, start + 12)) ?? [];
  return (
    !!path &&
    !!side &&
    upgrading(`Read an image's ${side} without 'size'`, rewrite(place, side, { start, end: start + path.length }))
  );
}

function retiredConcept({ place }: Diagnostic, survey: Survey): Fix | false {
  const [written, code = ""] = /^(?:native\.)?(\w+)(?![\w.-])/.exec(textAt(place, survey)) ?? [];
  const successor = RETIRED_CONCEPTS.get(code);
  return (
    !!written &&
    !!successor &&
    upgrading(
      `Replace ${code}, which is no longer a native, with ${successor}`,
      rewrite(place, successor, { start: 0, end: written.length }),
    )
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
  if (type === "PipeSignature") return upgrading("Remove the type: a signature has none", remove(place));
  return !!successor && upgrading(`Replace ${type} with ${successor}`, set(place, successor));
}

/** From the March 2026 language, and the `.plx` one before it, to today's. Specs and bundles share them. */
export const UPGRADE_FIXERS: readonly Fixer[] = [
  fixer(unknownKey, keyUpgrade),
  fixer(missingKey, missingKeyUpgrade),
  fixer(keyRuleBroken, ruleUpgrade),
  fixer(badPipeType, typeUpgrade),
  fixer(badName, dottedInputUpgrade),
  fixer(wrongValue, bareFunctionUpgrade),
  fixer(wrongOutput, toComposite),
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
      upgrading(`Write '${text}' as a list with no count`, set(place, text.replace("[0]", "[]"))),
  ),
  fixer(batchOverSingle, ({ place }, survey) => {
    const text = textAt(place, survey);
    return (
      text.endsWith("[1]") &&
      upgrading(`Write '${text}' as a list: [1] is now a single value`, set(place, text.replace("[1]", "[]")))
    );
  }),
];
