import { listNames } from "../../text/wording.js";
import { defineError, defineWarning } from "../diagnostic.js";

export interface Unfit {
  pipe: string;
  type: string;
  concept: string;
  expected: string;
}

const unfitOutput = {
  message: ({ pipe, type, concept }: Unfit) => `Pipe '${pipe}' is a ${type}, which cannot output ${concept}.`,
  hint: ({ expected }: Unfit) => `Its output must be ${expected}.`,
};

export const wrongOutput = defineError<Unfit>({
  ...unfitOutput,
  code: "method.output_concept_mismatch",
  errorType: "inadequate_output_concept",
  summary: "A pipe's type cannot give its output.",
});

export const imageFromLlm = defineError<Unfit>({
  ...unfitOutput,
  code: "method.output_concept_mismatch",
  errorType: "llm_output_cannot_be_image",
  summary: "A PipeLLM outputs an image, or a concept that holds one.",
});

export const wrongInput = defineError<Unfit & { name: string }>({
  code: "method.input_concept_mismatch",
  errorType: "input_stuff_spec_mismatch",
  summary: "A pipe's type cannot take one of its inputs.",
  message: ({ pipe, type, name, concept }) => `Pipe '${pipe}' is a ${type}, which cannot take '${name}' as ${concept}.`,
  hint: ({ expected }) => `It must be ${expected}.`,
});

export const unusableInput = defineError<Unfit & { name: string }>({
  ...wrongInput,
  code: "method.wiring_invalid",
  summary: "An input looks right to a pipe's type, and is not the value that it needs.",
});

export const shapelessValue = defineError<{ pipe: string; use: string }>({
  code: "method.concept_invalid",
  errorType: "concept_has_no_structure",
  summary: "`Anything` is used where a structure is needed.",
  message: ({ pipe, use }) => `Pipe '${pipe}' ${use} Anything, which has no structure.`,
  hint: () => "Declare the concept that the value really is.",
});

export const fieldsMismatch = defineError<{
  pipe: string;
  concept: string;
  what: string;
  unfilled: string[];
  homeless: string[];
}>({
  code: "method.output_concept_mismatch",
  errorType: "inadequate_output_concept",
  summary: "A parallel's results, or a judge's questions, are not its output's fields.",
  message: ({ pipe, concept, what, unfilled, homeless }) =>
    homeless.length > 0
      ? `The output ${concept} of pipe '${pipe}' has no field for the ${what} ${listNames(homeless)}.`
      : `Pipe '${pipe}' has no ${what} for ${listNames(unfilled)}, which its output ${concept} needs.`,
  hint: ({ what }) =>
    `Name each ${what} after a field of the output${what === "result" ? ', or set output = "Composite"' : ""}.`,
});

interface FieldMisfit {
  pipe: string;
  name: string;
  given: string;
  wanted: string;
}

const fieldMisfit = {
  message: ({ pipe, name, given, wanted }: FieldMisfit) =>
    `In pipe '${pipe}', '${name}' is ${given}, and its field holds ${wanted}.`,
  hint: ({ given }: FieldMisfit) => `Declare the field as a concept field, or a list of them, that holds ${given}.`,
};

export const fieldConceptMismatch = defineError<FieldMisfit>({
  ...fieldMisfit,
  code: "method.output_concept_mismatch",
  errorType: "inadequate_output_concept",
  summary: "A branch or a question gives another concept than its field holds.",
});

export const fieldCountMismatch = defineError<FieldMisfit>({
  ...fieldMisfit,
  code: "pipe.output_multiplicity",
  errorType: "inadequate_output_multiplicity",
  summary: "A branch gives a list for a single field, or the reverse.",
});

export const outputInvalid = defineError<{
  pipe: string;
  concept: string;
  path: string;
  problem: string;
  isBranch: boolean;
}>({
  code: "pipe.output_invalid",
  errorType: "output_invalid",
  summary: "What a construct or a parallel puts together does not fit its output.",
  message: ({ pipe, concept, path, problem }) => `Pipe '${pipe}' cannot make its ${concept}: '${path}' ${problem}.`,
  hint: ({ isBranch }) =>
    isBranch
      ? 'A branch fills a field with type = "concept" and the concept that the branch really makes; a PipeJudge makes the plain native.'
      : "Set every required field, each from a value of the field's own type.",
});

export const functionBranch = defineError<{ pipe: string; concept: string; name: string }>({
  code: "pipe.output_invalid",
  errorType: "output_invalid",
  summary: "A parallel's field is filled with a class of the method that a function returns.",
  message: ({ pipe, concept, name }) =>
    `Pipe '${pipe}' cannot make its ${concept}: '${name}' comes from a function, whose class the runtime does not take for the field's.`,
  hint: ({ concept }) =>
    `Set output = "Composite". Or run the branches as steps of a sequence, and make the ${concept} with a construct.`,
});

export const strayField = defineWarning<{ pipe: string; concept: string; name: string }>({
  code: "mthds_mcp.field_unknown",
  errorType: "unknown_construct_field",
  summary: "A construct sets a field that its output does not have.",
  message: ({ pipe, concept, name }) =>
    `Pipe '${pipe}' sets '${name}', which ${concept} does not have; the value is dropped.`,
  hint: () => "Correct the name, or add the field to the concept.",
});

export const looseDeclaration = defineWarning<{
  owner: string;
  slip: "no_branches" | "item_type" | "choices" | "default";
}>({
  code: "mthds_mcp.declaration_loose",
  errorType: "loose_declaration",
  summary: "A declaration looks like a slip, and the runtime lets it pass.",
  message: ({ owner, slip }) =>
    `${owner} ${
      {
        no_branches: "has no branches",
        item_type: "has an item_type that is no type, so its items can be anything",
        choices: "has choices beside a type other than text; its values are the choices, as text",
        default: "has a default whose items are not of its item_type",
      }[slip]
    }.`,
  hint: () => "The runtime lets this pass. Correct it, unless it is meant.",
});

export const emptyExpression = defineError<{ pipe: string }>({
  code: "pipe.condition_unmatched",
  errorType: "condition_expression_empty",
  summary: "A condition's expression can come out empty.",
  message: ({ pipe }) =>
    `The expression of pipe '${pipe}' comes out empty or None, which no outcome can match, not even the default.`,
  hint: () => "Read a field that exists and is set, and give every 'if' an 'else'.",
});

export const emptyPrompt = defineError<{ pipe: string }>({
  code: "pipe.prompt_empty",
  errorType: "prompt_empty",
  summary: "In a run, a pipe that asks a language model for text has an empty prompt, or none.",
  message: ({ pipe }) => `The prompt of pipe '${pipe}' is empty, and a system prompt alone is not sent.`,
  hint: () => "Give the prompt some words of its own, outside any 'if' or loop.",
});

export const conditionRefused = defineError<{ pipe: string; value: string }>({
  code: "pipe.condition_refused",
  errorType: "condition_failed",
  summary: "In a run, a given value led a condition to `fail`.",
  message: ({ pipe, value }) => `The expression of pipe '${pipe}' gave '${value}', whose outcome is 'fail'.`,
  hint: () => "Give a value that leads to a pipe, or add an outcome for this one.",
});

export const forcedAbsent = defineError<{ pipe: string; name: string }>({
  code: "pipe.forced_input_absent",
  errorType: "forced_input_absent",
  summary: "An input marked `!` has no value.",
  message: ({ pipe, name }) => `Pipe '${pipe}' insists on '${name}' with !, and it is absent.`,
  hint: () => "Make sure that the value is there, or declare the input with ? and guard it.",
});

export const unsupportedSetting = defineError<{ pipe: string; setting: string }>({
  code: "method.mock_unsatisfiable",
  errorType: "setting_unsupported",
  summary: "The runtime refuses an image setting.",
  message: ({ pipe, setting }) => `Pipe '${pipe}' has ${setting}, which the reference runtime refuses.`,
  hint: () => "Correct the setting, or remove it.",
});

export const noDocumentEngine = defineError<{ pipe: string; format: string; source: string }>({
  code: "pipelex.docgen.engine_unavailable",
  errorType: "document_engine_unavailable",
  summary: "No model of the deck prints this kind of document.",
  message: ({ pipe, format, source }) =>
    `Pipe '${pipe}' prints ${format} from ${source}, and the model deck has no engine for that.`,
  hint: () => 'The stock runtime prints only format = "pdf" with no template.',
});

export const undrawableShape = defineError<{ pipe: string; handle: string; shape: string; known: readonly string[] }>({
  code: "method.schema_violation",
  errorType: "image_shape_unsupported",
  summary: "An image model does not draw the ratio or the size asked for.",
  message: ({ pipe, handle, shape }) =>
    `Pipe '${pipe}' asks for '${shape}', which the model '${handle}' does not draw.`,
  hint: ({ known }) => `It draws ${listNames(known)}.`,
});

export const preliminaryTextClash = defineError<{ pipe: string; cause: string }>({
  code: "method.wiring_invalid",
  errorType: "preliminary_text_unsupported",
  summary: "The runtime cannot split a PipeLLM into a draft and its structuring here.",
  message: ({ pipe, cause }) =>
    `Pipe '${pipe}' structures a preliminary text, which the runtime cannot do where ${cause}.`,
  hint: () => "Remove structuring_method, or write the two steps out: a PipeLLM, then a PipeStructure.",
});

export const opaqueModel = defineError<{ pipe: string; handle: string }>({
  code: "method.schema_violation",
  errorType: "image_background_unsupported",
  summary: "An image model does not draw a transparent background.",
  message: ({ pipe, handle }) =>
    `Pipe '${pipe}' asks for a transparent background, which the model '${handle}' does not draw.`,
  hint: () => 'Set model = "gpt-image-1.5", or remove the background.',
});

export const qualityAndSteps = defineError<{ pipe: string }>({
  code: "method.schema_violation",
  errorType: "invalid_declaration",
  summary: "An image model's settings have both `quality` and `nb_steps`.",
  message: ({ pipe }) => `The model settings of pipe '${pipe}' have both quality and nb_steps.`,
  hint: () => "Keep one.",
});

export const renderingName = defineError<{ owner: string }>({
  code: "pipe.template_render_failed",
  errorType: "invalid_declaration",
  summary: "A field has the name of one of the runtime's renderings, so that no prompt can show its value.",
  message: ({ owner }) => `${owner} has a name that the runtime needs to render its concept.`,
  hint: () => "Rename the field, so that it does not start with rendered_.",
});

export const unwritableDefault = defineError<{ owner: string }>({
  code: "method.concept_invalid",
  errorType: "invalid_default",
  summary: "A field's default holds `inf` or `nan`.",
  message: ({ owner }) =>
    `${owner} has a default with inf or nan in it, from which the runtime cannot build the structure.`,
  hint: () => "Give a finite number, or no default.",
});
