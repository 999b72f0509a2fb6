import { PIPE_TYPES } from "../../../schemas/pipe.js";
import { listNames } from "../../text/wording.js";
import { defineError, defineWarning } from "../diagnostic.js";

/** The rules on which keys go together: what is wrong with the table, and what to do. */
const KEY_RULES = {
  refines_and_structure: ["has both 'refines' and 'structure'", "Keep one: a refinement takes its parent's fields."],
  field_type: ["has neither 'type' nor 'choices'", 'Add a type, such as type = "text", or at least one choice.'],
  dict_types: ["is a dict without both 'key_type' and 'value_type'", 'Add them, as key_type = "text".'],
  dict_key: ["is a dict whose keys are not text", 'Set key_type = "text".'],
  concept_ref_missing: ["is of type 'concept' with no 'concept_ref'", "Add concept_ref with the concept's code."],
  concept_ref_stray: ["has 'concept_ref' but is not of type 'concept'", 'Set type = "concept", or remove concept_ref.'],
  item_ref_missing: [
    "is a list of concepts with no 'item_concept_ref'",
    "Add item_concept_ref with the concept's code.",
  ],
  item_ref_stray: [
    "has 'item_concept_ref' without item_type = \"concept\"",
    'Set type = "list" and item_type = "concept".',
  ],
  required_default: [
    "has both required = true and a default_value",
    "Keep one: a field with a default is never missing.",
  ],
  default_type: ["has a default_value that is not of its type", "Give a default of the field's type, or none."],
  default_choice: ["has a default_value that is not one of its choices", "Give one of the choices."],
  field_name: [
    "has a name that a field cannot have",
    "Use letters, digits and _, start with a letter, and avoid Python's keywords, cls, and model_ or rendered_ names.",
  ],
  template_or_construct: [
    "needs exactly one of 'template' and 'construct'",
    "Give a template for text, or a construct for a structure.",
  ],
  empty_construct: ["has an empty construct", "Set at least one field."],
  single_output: ["cannot output a list", "Remove the brackets from its output; use a PipeBatch to make a list."],
  one_input: ["needs exactly one input", "Declare one input, and no other."],
  extract_output: ["must output Page[]", 'Set output = "Page[]".'],
  image_pages: ["has a setting that applies only to a document", "Remove it, as the input is an image."],
  counted_images: ["outputs a list of images with no count", "Give the count, as Image[3]."],
  size_and_ratio: ["has both an exact size and an aspect_ratio", "Keep one, or make size a tier such as 1k."],
  reasoning: ["has both reasoning_effort and reasoning_budget", "Keep one."],
  preliminary_text: ["structures a preliminary text, but outputs text", "Remove structuring_method."],
  structure_list: ["cannot take a list", "Declare a single input, and batch the pipe over the list."],
  sheet_keys: ["has keys for reading a spreadsheet, but its input is text", "Remove table, sheet_range and row_field."],
  sheet_output: [
    "reads a spreadsheet, so it must output X[] of a structure with flat fields",
    "Use only text, number, integer, boolean, date, datetime and choices fields.",
  ],
  sheet_model: ["reads a spreadsheet, which takes no model", "Remove model."],
  sheet_range: ["has both 'table' and 'sheet_range'", "Keep one."],
  row_field: ["has a row_field that is no integer or number field of its output", "Name such a field."],
  question_or_questions: [
    "needs exactly one of 'question' and 'questions'",
    "'prompt' holds the evidence; write what is asked of it in 'question'.",
  ],
  answers_beside_questions: [
    "has options, levels, criteria or threshold beside 'questions'",
    "Move them into the question that they belong to.",
  ],
  options_and_levels: ["has both 'options' and 'levels'", "Keep options for a Choice, or levels for a Rating."],
  two_answers: ["has fewer than two options or levels, or one with no name", "Give at least two, each with a name."],
  level_labels: [
    "has levels whose labels are repeated or only partly given",
    "Give every level a label of its own, or none.",
  ],
  yes_no_keys: [
    "has criteria or a threshold beside options or levels",
    "Remove them: they belong to a yes/no question.",
  ],
  template_sources: ["has both 'template' and 'template_file'", "Keep one."],
  template_file: ["needs a template_file for this format", "Add template_file with a file of the method."],
  no_steps: ["has no steps", "Add at least one."],
  step_pipe: ["has a step with neither 'pipe' nor 'from'", "Name the pipe to run, or the path to bind."],
  branch_result: ["has a branch with no 'result'", "Name each branch's result."],
  count_pair: ["has a step with both nb_output and multiple_output", "Keep one."],
  batch_pair: [
    "has a step with only one of batch_over and batch_as",
    "Give both: the list, and the name of each item.",
  ],
  batch_list: [
    "has an input_list_name that is not one of its inputs",
    "Declare the list as an input, or correct the name.",
  ],
  expression_pair: ["needs exactly one of 'expression' and 'expression_template'", "Give one of them."],
  no_outcomes: ["has no outcomes", "Map at least one value to a pipe."],
  all_fail: ["fails whatever its expression gives", "Map at least one outcome to a pipe."],
} as const;

export type KeyRule = keyof typeof KEY_RULES;

export const keyRuleBroken = defineError<{ owner: string; rule: KeyRule }>({
  code: "method.schema_violation",
  errorType: "invalid_declaration",
  summary: "A concept, a field or a pipe has keys that do not go together.",
  message: ({ owner, rule }) => `${owner} ${KEY_RULES[rule][0]}.`,
  hint: ({ rule }) => KEY_RULES[rule][1],
});

export const badPipeType = defineError<{ pipe: string; type: string | undefined }>({
  code: "method.pipe_type_invalid",
  errorType: "invalid_pipe_type",
  summary: "A pipe's `type` is unknown, or missing where the pipe is more than a signature.",
  message: ({ pipe, type }) =>
    type === undefined ? `Pipe '${pipe}' has no type.` : `Pipe '${pipe}' has the unknown type '${type}'.`,
  hint: ({ type }) =>
    type === "PipeSignature"
      ? "A signature is now a pipe with no type: remove the key."
      : `The types are ${PIPE_TYPES.join(", ")}. A pipe with no type is a signature, with only description, inputs and output.`,
});

export const badPipeCode = defineError<{ code: string }>({
  code: "method.identifier_invalid",
  errorType: "invalid_pipe_code_syntax",
  summary: "A pipe's code is not in snake_case.",
  message: ({ code }) => `'${code}' is not a valid pipe code.`,
  hint: () => "Use snake_case: lower-case letters, digits and _, starting with a letter.",
});

export const badName = defineError<{ pipe: string; name: string }>({
  code: "method.identifier_invalid",
  errorType: "invalid_name_syntax",
  summary: "An input, a result or a batch item has a name that is not plain snake_case.",
  message: ({ pipe, name }) => `Pipe '${pipe}' uses '${name}' as a name, which it cannot be.`,
  hint: ({ name }) =>
    name.includes(".")
      ? "Names no longer hold dots. Declare the root as the input, or bind the field with a step { from, result }."
      : "Use snake_case, starting with a letter. 'main_stuff' and 'self' are the runtime's own.",
});

export const badConceptCode = defineError<{ code: string }>({
  code: "method.schema_violation",
  errorType: "invalid_concept_code_syntax",
  summary: "A concept's code is not in PascalCase.",
  message: ({ code }) => `'${code}' is not a valid concept code.`,
  hint: () => "Use PascalCase: letters and digits, starting with a capital.",
});

export const badConceptReference = defineError<{ text: string; isSlot: boolean }>({
  code: "method.schema_violation",
  errorType: "invalid_concept_reference",
  summary: "A reference to a concept is not well formed.",
  message: ({ text }) => `'${text}' is not a reference to a concept.`,
  hint: ({ isSlot }) =>
    `Write Code or domain.Code${isSlot ? ", then [] or [N] for a list, or ? if it may be absent" : ", with no brackets or marks"}.`,
});

export const badMarker = defineError<{ text: string }>({
  code: "method.optional_marker_invalid",
  errorType: "optional_marker_invalid",
  summary: "`?` or `!` follows a list, or `!` follows an output.",
  message: ({ text }) => `'${text}' has a mark that it cannot have.`,
  hint: () => "A list is never absent, only empty, and ! is for inputs alone. Remove the mark.",
});

export const badDomain = defineError<{ domain: string }>({
  code: "method.schema_violation",
  errorType: "invalid_domain_syntax",
  summary: "The domain is not in snake_case.",
  message: ({ domain }) => `'${domain}' is not a valid domain.`,
  hint: () => "Use snake_case, with dots between levels, as legal.contracts.",
});

export const reservedName = defineError<{ what: "domain" | "concept"; name: string }>({
  code: "method.name_conflict",
  errorType: "reserved_name",
  summary: "A domain or a concept takes a name that the language reserves.",
  message: ({ what, name }) => `The ${what} '${name}' takes a reserved name.`,
  hint: ({ what }) =>
    what === "domain"
      ? "Start it with anything but native, mthds or pipelex."
      : "A native concept has it. Use the native, or rename yours.",
});

export const mainPipeMissing = defineError<{ code: string }>({
  code: "method.schema_violation",
  errorType: "main_pipe_not_found",
  summary: "`main_pipe` names no pipe of its bundle.",
  message: ({ code }) => `main_pipe is '${code}', and this bundle has no such pipe.`,
  hint: () => "Name a pipe that this same file declares.",
});

const BINDING_RULES = {
  both: "A step has 'pipe' or 'from', never both.",
  result: "A binding step needs a 'result' in snake_case.",
  keys: "A binding step has only 'from' and 'result'.",
  path: "A path is names with dots between, as invoice.total: no brackets, spaces or leading _.",
  branch: "A branch cannot bind, nor batch over a dotted path. Bind the field in a step before the parallel.",
} as const;

export const badBinding = defineError<{ pipe: string; rule: keyof typeof BINDING_RULES }>({
  code: "method.binding_step_invalid",
  errorType: "binding_step_invalid",
  summary: "A binding step, or a dotted `batch_over`, is malformed or misplaced.",
  message: ({ pipe }) => `Pipe '${pipe}' has a binding that is not valid.`,
  hint: ({ rule }) => BINDING_RULES[rule],
});

export const itemNameCollision = defineError<{ pipe: string; name: string }>({
  code: "method.name_conflict",
  errorType: "batch_item_name_collision",
  summary: "A batch gives its items the name of its list or of another input.",
  message: ({ pipe, name }) =>
    `Pipe '${pipe}' names each item '${name}', which already names its list or another input.`,
  hint: () => "Use a plural for the list and a singular for the item, as 'pages' and 'page'.",
});

export const repeatedResult = defineError<{ pipe: string; name: string }>({
  code: "method.name_conflict",
  errorType: "branch_result_collision",
  summary: "Two branches of a parallel have one result.",
  message: ({ pipe, name }) => `Two branches of pipe '${pipe}' store their result as '${name}'.`,
  hint: () => "Give each branch a result of its own.",
});

export const unknownHint = defineWarning<{ word: string; known: readonly string[] }>({
  code: "method.hint_invalid",
  errorType: "hint_unknown",
  summary: "A hint has a key or an intent that the standard does not define.",
  message: ({ word }) => `'${word}' means nothing in hints, and is ignored.`,
  hint: ({ known }) => `The standard has ${listNames(known)}.`,
});

export const upgraded = defineWarning<{ change: string }>({
  code: "mthds_mcp.upgraded",
  errorType: "legacy_upgrade",
  summary: "The older language was upgraded, in a spec or under `legacy`.",
  message: ({ change }) => `Upgraded from the older language, which the reference runtime refuses: ${change}.`,
  hint: () => "Write it this way. In a bundle, fix makes the change for good.",
});

export const unquotableDescription = defineError<{ concept: string; found: string; isAtEnd?: boolean }>({
  code: "method.concept_invalid",
  errorType: "invalid_concept_description",
  summary: "A concept's description breaks the Python class that the runtime writes for it.",
  message: ({ concept, found }) =>
    `The description of concept '${concept}' has ${found}, and the runtime cannot build such a concept.`,
  hint: () => "Reword it: end it with a full stop, use single quotes, and write paths with forward slashes.",
});
