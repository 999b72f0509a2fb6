import { isConceptReference } from "../../../schemas/names.js";
import { isPipeType, PIPE_TRAITS } from "../../../schemas/pipe.js";
import { isTable, type TomlValue } from "../../../schemas/toml.js";
import { missingKey, unknownKey } from "../../diagnostics/catalogue/shape.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { TALENTS } from "../../models/deck.js";
import { type Place, within } from "../../text/place.js";
import {
  dataAt,
  doubting,
  type Fix,
  type Fixer,
  fixer,
  ifOld,
  modernising,
  parentOf,
  remove,
  rename,
  set,
  textAt,
  unsafely,
  upgrading,
} from "./fix.js";
import { asSentence } from "./omissions.js";
import type { Survey } from "./survey.js";

const RENAMED_KEYS = new Map(
  Object.entries({
    definition: "description",
    prompt_template: "prompt",
    img_gen_prompt: "prompt",
    imgg_prompt: "prompt",
    jinja2: "template",
    llm: "model",
    ocr: "model",
    ocr_model: "model",
    img_gen: "model",
    llm_handle: "model",
    llm_to_structure: "model_to_structure",
    parallels: "branches",
    pipe_map: "outcomes",
    default_pipe_code: "default_outcome",
  }),
);

/** A key that its table cannot have today. */
interface OldKey {
  readonly key: string;
  readonly place: Place;
  readonly value: unknown;
  /** The keys that the table can have, which tell what kind of table it is. */
  readonly known: readonly string[];
  /** Another key of the same table. */
  at(key: string): Place;
  dataOf(key: string): unknown;
}

type Upgrade = (old: OldKey, survey: Survey) => Fix | undefined;

export const talentTypeOf = (key: string): keyof typeof TALENTS | undefined =>
  (Object.keys(TALENTS) as (keyof typeof TALENTS)[]).find((type) => key === `${type}_talent`);

function modelTypeOf(old: OldKey): string | undefined {
  const type = old.dataOf("type");
  return isPipeType(type) ? PIPE_TRAITS[type].modelType : undefined;
}

const talent: Upgrade = (old) => {
  const { key, place, value } = old;
  const type = talentTypeOf(key);
  const model = type && new Map(Object.entries(TALENTS[type] ?? {})).get(String(value));
  if (!model || modelTypeOf(old) !== type || old.dataOf("model") !== undefined) return undefined;
  return modernising(`Write ${key} '${value}' as model = "${model}"`, rename(place, "model"), set(place, model));
};

const category: Upgrade = ({ key, place, value, known, at, dataOf }) => {
  if (!known.includes("construct")) return undefined;
  const template = dataOf("template");
  if (template === undefined && dataOf("jinja2") !== undefined) return undefined;
  const isCategory = value === "markdown" || value === "html" || (key === "template_category" && value === "mermaid");
  if (typeof template !== "string" || !isCategory)
    return modernising(`Remove ${key}, which the runtime does not read`, remove(place));
  const table = { category: value, template };
  return modernising(`Write ${key} as the template's category, '${value}'`, remove(place), set(at("template"), table));
};

const combinedOutput: Upgrade = ({ place, value, known, at }) => {
  if (!known.includes("branches") || typeof value !== "string" || !isConceptReference(value)) return undefined;
  const description = `Remove combined_output: a parallel's output, now ${value}, is what it combines into`;
  return modernising(description, remove(place), set(at("output"), value));
};

/** Steps still have these two keys, so on an operator they are no sign of age. */
const count: Upgrade = (old) => {
  const { key, place, value, at, dataOf } = old;
  const [, concept, declared] = /^([^[?!]+)(\[\d*\])?$/.exec(String(dataOf("output") ?? "")) ?? [];
  const isCount = key === "nb_output" ? typeof value === "bigint" && value > 0n : typeof value === "boolean";
  if (!["llm", "img_gen"].includes(modelTypeOf(old) ?? "") || !concept || !isCount) return undefined;
  const brackets = value === true ? "[]" : typeof value === "bigint" && value > 1n ? `[${value}]` : "";
  const counted = concept + brackets;
  const fix = upgrading(`Write ${key} in the output, as ${counted}`, remove(place), set(at("output"), counted));
  const agrees = declared === undefined || declared === brackets || (declared === "[]" && brackets !== "");
  return doubting(fix, agrees ? undefined : `The output has another count, ${declared}: keep one of the two.`);
};

const pageImages: Upgrade = ({ place, value, known, dataOf }, survey) => {
  if (!known.includes("max_page_images") || typeof value !== "boolean") return undefined;
  const readsImage = [...(survey.pipeAt(place)?.inputs.values() ?? [])].some(
    ({ concept }) => concept.native === "Image",
  );
  if (value || readsImage || dataOf("max_page_images") !== undefined)
    return modernising(
      "Remove page_images: a document's images are kept unless max_page_images says otherwise",
      remove(place),
    );
  return modernising(
    "Write page_images = false as max_page_images = 0",
    rename(place, "max_page_images"),
    set(place, 0n),
  );
};

/** An image model's settings stood on the pipe, and now stand beside the model's name. */
const imageSetting: Upgrade = (old) => {
  const { key, place, at } = old;
  if (modelTypeOf(old) !== "img_gen") return undefined;
  const [model, value] = [old.dataOf("model"), old.value as TomlValue];
  const moved = `Move ${key} into the model's settings`;
  if (isTable(model))
    return key in model ? undefined : modernising(moved, remove(place), set(within(at("model"), key), value));
  const isPreset = typeof model !== "string" || model.startsWith("$");
  const settings = { model: isPreset ? "@default-general" : model, [key]: value };
  const fix = modernising(`${moved}, with '${settings.model}'`, remove(place), set(at("model"), settings));
  return doubting(
    fix,
    isPreset ? `${key} now needs a model's own name beside it: choose one, or remove ${key}.` : undefined,
  );
};

const unread: Upgrade = ({ key, place }) =>
  modernising(`Remove '${key}', which the runtime does not read`, remove(place));

const structuringPrompt: Upgrade = ({ key, place }) => ({
  ...unsafely(`Remove '${key}'`, remove(place)),
  provesAge: true,
  doubt: "The runtime now words its structuring itself. To keep your words, write that step as a pipe of its own.",
});

const UPGRADES = new Map<string, Upgrade>(
  Object.entries({
    target_format: category,
    template_category: category,
    combined_output: combinedOutput,
    nb_output: count,
    multiple_output: count,
    page_images: pageImages,
    nb_steps: imageSetting,
    guidance_scale: imageSetting,
    quality: imageSetting,
    is_moderated: imageSetting,
    safety_tolerance: imageSetting,
    prompting_target: unread,
    system_prompt_to_structure: structuringPrompt,
    prompt_template_to_structure: structuringPrompt,
  }),
);

/** Fields, templates and styles once took any key, and did nothing with it. */
function dropIgnoredKey({ key, place }: OldKey): Fix | undefined {
  const { path } = place;
  const isField = path[2] === "structure" && path.length === 5;
  const isTemplate = path.length > 3 && ["template", "templating_style"].includes(String(path.at(-2)));
  if (!isField && !isTemplate) return undefined;
  return {
    ...unsafely(`Remove '${key}', which the runtime does not read`, remove(place)),
    dropsIgnoredKey: true,
    doubt:
      "Older runtimes ignored it. Remove it, unless it is from a later standard, or its words belong in a description.",
  };
}

function upgradeKey(fault: Diagnostic<{ key: string; known: readonly string[] }>, survey: Survey): Fix | undefined {
  const {
    place,
    params: { key, known, suggestions = [] },
  } = fault;
  const at = (other: string): Place => within(parentOf(place), other);
  const dataOf = (other: string): unknown => dataAt(at(other), survey);
  const old = { key, place, known, value: dataAt(place, survey), at, dataOf };
  const renamed = RENAMED_KEYS.get(key) ?? "";
  if (known.includes(renamed) && dataOf(renamed) === undefined)
    return modernising(`Rename '${key}' to '${renamed}'`, rename(place, renamed));
  const upgrade = talentTypeOf(key) ? talent : UPGRADES.get(key);
  return upgrade?.(old, survey) ?? (suggestions.length === 0 ? dropIgnoredKey(old) : undefined);
}

/** Keys that the older language did without. In a new bundle their author may have meant any value. */
function addNewKey({ place }: Diagnostic, survey: Survey): Fix | undefined {
  const [owner, key] = [parentOf(place), place.path.at(-1)];
  const table = dataAt(owner, survey);
  if (!isTable(table) || Object.keys(table).some((other) => RENAMED_KEYS.get(other) === key)) return undefined;
  const added = (description: string, value: string): Fix => ifOld(upgrading(description, set(place, value)));
  if (key === "description" && place.path[2] === "structure") {
    const description = asSentence(String(place.path[3]));
    return added(`Give the field '${place.path[3]}' the description that it needs, "${description}"`, description);
  }
  if (key === "default_outcome") return added('Add default_outcome = "fail", which is what its absence meant', "fail");
  const [input, another] = isTable(table.inputs) ? Object.keys(table.inputs) : [];
  const type = textAt(within(owner, "type"), survey);
  if (key !== "prompt" || !isPipeType(type) || PIPE_TRAITS[type].modelType !== "img_gen" || !input || another)
    return undefined;
  return added(`Add prompt = "$${input}", as the input is no longer the prompt by itself`, `$${input}`);
}

/** The keys of the March 2026 language, and of the `.plx` one before it. */
export const OLD_KEY_FIXERS: readonly Fixer[] = [fixer(unknownKey, upgradeKey), fixer(missingKey, addNewKey)];
