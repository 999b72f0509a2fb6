import type { ModelType } from "../../schemas/deck.js";
import type { PipeBlueprint, PipeKind } from "../../schemas/pipe.js";
import { refines } from "../concepts/compatibility.js";
import { NATIVES } from "../concepts/natives.js";
import {
  doubtfulModel,
  emptyModel,
  incapableModel,
  unknownInlineModel,
  unknownModel,
  unspecifiedModel,
} from "../diagnostics/catalogue/models.js";
import { noDocumentEngine } from "../diagnostics/catalogue/operators.js";
import { attachmentsOf } from "../library/attachments.js";
import type { Pipe } from "../library/model.js";
import { type Handle, RETIRED } from "../models/deck.js";
import { nearModels, resolveModel, splitModelReference } from "../models/resolve.js";
import { within } from "../text/place.js";
import type { Rule, RuleContext } from "./context.js";

const MODEL_TYPE_OF: Readonly<Partial<Record<PipeKind, ModelType>>> = {
  PipeLLM: "llm",
  PipeStructure: "llm",
  PipeExtract: "extract",
  PipeImgGen: "img_gen",
  PipeSearch: "search",
  PipeJudge: "judgment",
  PipeDocGen: "doc_gen",
};

/** The runtime looks up the other types' inline settings only in a live run. */
const RESOLVED_AT_LOAD: readonly ModelType[] = ["search", "doc_gen"];

type LlmSettings = Exclude<PipeBlueprint<"PipeLLM">["model"], string | undefined>;
type Choice = string | (Partial<LlmSettings> & { model: string });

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

/** A PipeLLM calls `model` for one text, and `model_to_structure`, where it has one, for anything else. */
function keyInUse({ blueprint, output }: Pipe): string {
  const isText = output.multiplicity === "single" && refines(output.concept, NATIVES.Text);
  return blueprint.type === "PipeLLM" && blueprint.model_to_structure !== undefined && !isText
    ? "model_to_structure"
    : "model";
}

function checkChoice(pipe: Pipe, key: string, choice: Choice, type: ModelType, { deck, report }: RuleContext): void {
  const catalogue = deck.of(type);
  const reference = typeof choice === "string" ? choice : choice.model;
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
  if (!handle) return;
  const reasoning =
    typeof choice !== "string" && handle.isStock && key === keyInUse(pipe)
      ? reasoningLack(choice, name, handle)
      : undefined;
  if (reasoning) report(incapableModel.at(place, { pipe: pipe.code, handle: name, capability: reasoning }));
  const attachments = key === "model" ? attachmentsOf(pipe) : [];
  for (const kind of new Set(attachments.map((attachment) => attachment.kind))) {
    if (handle.takes.includes(kind === "Image" ? "images" : "pdf")) continue;
    const lack = { pipe: pipe.code, handle: name, capability: `${kind.toLowerCase()}s` };
    // The runtime checks only a judge's attachments, and of its documents only those that are whole inputs.
    const isChecked = kind === "Image" || attachments.some((one) => one.kind === kind && one.read.path.length === 1);
    report((type === "judgment" && isChecked ? incapableModel : doubtfulModel).at(place, lack));
  }
}

/** A pipe's models are in the deck, for its type of pipe, and take what it gives them. */
export const checkModels: Rule = (pipe, context) => {
  const { code, blueprint, place } = pipe;
  const type = MODEL_TYPE_OF[blueprint.type];
  if (!type) return;
  const model = "model" in blueprint ? blueprint.model : undefined;
  if (model !== undefined) checkChoice(pipe, "model", model, type, context);
  if (blueprint.type === "PipeLLM" && blueprint.model_to_structure !== undefined) {
    checkChoice(pipe, "model_to_structure", blueprint.model_to_structure, type, context);
  }
  if (type === "judgment" && model === undefined && !context.deck.of(type).choice_default) {
    context.report(unspecifiedModel.at(place, { pipe: code, type }));
  }
  if (blueprint.type !== "PipeDocGen") return;
  const { format, template, template_file: file } = blueprint;
  const source =
    template !== undefined || file?.endsWith(".html") ? "html" : file === undefined ? "layout" : "template_file";
  const catalogue = context.deck.of(type);
  const [engine = ""] = resolveModel((typeof model === "object" ? model.model : model) ?? "", catalogue)?.handles ?? [];
  if (catalogue.handles.get(engine)?.isStock && source !== "layout") {
    context.report(incapableModel.at(within(place, "model"), { pipe: code, handle: engine, capability: "a template" }));
  } else if (
    !Object.hasOwn(catalogue.choice_defaults, `${format}.${source}`) &&
    catalogue.handles.get(engine)?.isStock !== false
  ) {
    context.report(
      noDocumentEngine.at(within(place, "format"), {
        pipe: code,
        format,
        source: source === "layout" ? "its inputs" : "a template",
      }),
    );
  }
};
