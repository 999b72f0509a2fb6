import type { ModelType } from "../../schemas/deck.js";
import { modelChoicesOf } from "../../schemas/pipe.js";
import { type LlmSettings, type ModelChoice, modelReferenceOf } from "../../schemas/pipes/common.js";
import { refines } from "../concepts/compatibility.js";
import { NATIVES } from "../concepts/natives.js";
import {
  doubtfulModel,
  emptyModel,
  incapableModel,
  unknownInlineModel,
  unknownModel,
  unservedModel,
  unspecifiedModel,
} from "../diagnostics/catalogue/models.js";
import { attachmentsOf } from "../library/attachments.js";
import type { Pipe } from "../library/model.js";
import { EMBEDDED_DECK, type Handle, RETIRED } from "../models/deck.js";
import { isUndefined, nearModels, resolveModel, splitModelReference } from "../models/resolve.js";
import { within } from "../text/place.js";
import type { Rule, RuleContext } from "./context.js";

/**
 * @quirk inline-models-checked-late: The reference looks up an inline model only in a live run, but for a search's and
 * a document engine.
 */
const RESOLVED_AT_LOAD: readonly ModelType[] = ["search", "doc_gen"];

/** The fewest tokens that a model reasons with. */
const leastBudget = (name: string): number => (name.startsWith("gemini") ? 128 : 1024);

function reasoningLack(
  { reasoning_effort: effort, reasoning_budget: budget, max_tokens: most }: Partial<LlmSettings>,
  name: string,
  { takes }: Handle,
): string | undefined {
  if (effort !== undefined && !takes.includes("effort")) return "reasoning_effort";
  if (effort === "none" && name === "gemini-2.5-pro") return "reasoning_effort = 'none'";
  if (budget !== undefined && !takes.includes("budget")) return "reasoning_budget";
  const reasons = takes.includes("budget") && (budget !== undefined || (effort ?? "none") !== "none");
  return reasons && typeof most === "number" && most <= leastBudget(name)
    ? "reasoning within so few max_tokens"
    : undefined;
}

const writesText = ({ output }: Pipe): boolean =>
  output.multiplicity === "single" && refines(output.concept, NATIVES.Text);

/** A pipe calls `model` for one text, and `model_to_structure`, where it has one, for anything else. */
function keyInUse(pipe: Pipe): string {
  const hasSecondModel = modelChoicesOf(pipe.blueprint).some(([key]) => key === "model_to_structure");
  return hasSecondModel && !writesText(pipe) ? "model_to_structure" : "model";
}

function checkChoice(
  pipe: Pipe,
  key: string,
  choice: ModelChoice,
  type: ModelType,
  { deck, report }: RuleContext,
): void {
  const catalogue = deck.of(type);
  const reference = modelReferenceOf(choice);
  const place = typeof choice === "string" ? within(pipe.place, key) : within(pipe.place, key, "model");
  const named = { pipe: pipe.code, reference, type };
  const resolution = resolveModel(reference, catalogue);
  if (!resolution) {
    const suggestions = nearModels(reference, catalogue);
    const isInline = typeof choice !== "string";
    const isEmpty = splitModelReference(reference).name.trim() === "";
    if (isEmpty && (!isInline || type === "llm")) report(emptyModel.at(place, named));
    else if (isInline && !RESOLVED_AT_LOAD.includes(type))
      report(unknownInlineModel.at(place, { ...named, suggestions }));
    else report(unknownModel.at(place, { ...named, retired: !!RETIRED[type]?.includes(reference), suggestions }));
    return;
  }
  const [name = ""] = resolution.handles;
  const handle = catalogue.handles.get(name);
  if (!handle) {
    report(unservedModel.at(place, { ...named, isDefault: false, source: deck.source }));
    return;
  }
  const reasoning =
    typeof choice !== "string" && handle.isStock && key === keyInUse(pipe)
      ? reasoningLack(choice, name, handle)
      : undefined;
  if (reasoning) report(incapableModel.at(place, { pipe: pipe.code, handle: name, capability: reasoning }));
  const attachments = key === "model" ? attachmentsOf(pipe) : [];
  const kinds = new Set(attachments.map((attachment) => attachment.kind));
  const reads = key === "model" ? pipe.templates.flatMap(({ template }) => template.reads) : [];
  if (reads.some(({ filters }) => filters.includes("with_images"))) kinds.add("Image");
  for (const kind of kinds) {
    if (handle.takes.includes(kind === "Image" ? "images" : "pdf")) continue;
    const lack = { pipe: pipe.code, handle: name, capability: `${kind.toLowerCase()}s` };
    // @quirk only-judge-attachments-checked: The reference holds only a judge's attachments to what its model takes,
    // and of its documents only those that are whole inputs.
    const isChecked = kind === "Image" || attachments.some((one) => one.kind === kind && one.read.path.length === 1);
    report((type === "judgment" && isChecked ? incapableModel : doubtfulModel).at(place, lack));
  }
}

/** The deck's own choice for a pipe that names none leads to a model. */
function checkDefault(pipe: Pipe, type: ModelType, { deck, report }: RuleContext): void {
  const catalogue = deck.of(type);
  const choice = catalogue.choice_default ?? catalogue.choice_defaults[writesText(pipe) ? "for_text" : "for_object"];
  const isDead = typeof choice === "string" && !resolveModel(choice, catalogue)?.handles.length;
  // @quirk both-defaults-resolved: For an llm pipe with no model, the reference looks up the defaults for text and for objects.
  const { for_text: text, for_object: object } = catalogue.choice_defaults;
  const reference = isDead
    ? choice
    : [text, object].find((one) => typeof one === "string" && isUndefined(one, catalogue));
  if (typeof reference === "string")
    report(unservedModel.at(pipe.place, { pipe: pipe.code, reference, type, isDefault: true, source: deck.source }));
}

/** A pipe's models are in the deck, for its type of pipe, and take what it gives them. */
export const checkModels: Rule = (pipe, context) => {
  const { code, blueprint, place } = pipe;
  const type = pipe.traits.modelType;
  if (!type) return;
  const choices = modelChoicesOf(blueprint);
  for (const [key, choice] of choices) checkChoice(pipe, key, choice, type, context);
  if (choices.length === 0 && context.deck.source !== EMBEDDED_DECK.source) checkDefault(pipe, type, context);
  if (type === "judgment" && choices.length === 0 && !context.deck.of(type).choice_default) {
    context.report(unspecifiedModel.at(place, { pipe: code, type }));
  }
};
