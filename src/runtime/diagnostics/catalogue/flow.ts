import type { Flow, Slot } from "../../concepts/concept.js";
import { writeFlow } from "../../concepts/writing.js";
import { listNames } from "../../text/wording.js";
import { defineError, defineWarning } from "../diagnostic.js";

/** `domain` is where the pipe is declared: concepts are written as they would be there. */
interface InPipe {
  pipe: string;
  domain: string;
}

export const undeclaredInput = defineError<InPipe & { name: string; reader: string; needed: Slot | Flow | undefined }>({
  code: "method.input_undeclared",
  errorType: "missing_input_variable",
  summary: "A step needs a name that is neither an input of its controller nor an earlier result.",
  message: ({ pipe, name, reader }) =>
    `In pipe '${pipe}', ${reader} needs '${name}', which is neither an input nor an earlier result.`,
  hint: ({ name, needed, domain }) =>
    `Add ${needed ? `${name} = "${writeFlow(needed, domain)}"` : `'${name}'`} to inputs, or store it as the result of an earlier step.`,
});

export const unneededInput = defineError<{ pipe: string; name: string }>({
  code: "method.input_unused",
  errorType: "extraneous_input_variable",
  summary: "A controller declares an input that none of its pipes needs.",
  message: ({ pipe, name }) => `Pipe '${pipe}' declares the input '${name}', and nothing that it calls needs it.`,
  hint: () => "Remove it from inputs, or declare it in a pipe that should read it.",
});

export interface Mismatch extends InPipe {
  name: string;
  given: Flow;
  wanted: Flow;
  reader: string;
  /** Where the reader declares it; undefined where a batch reads the list. */
  slot: Slot | undefined;
  /** Whether the value is the controller's own input. */
  fromInput: boolean;
}

const mismatch = ({ pipe, domain, name, given, wanted, reader }: Mismatch): string =>
  `In pipe '${pipe}', '${name}' is ${writeFlow(given, domain)}, and ${reader} takes it as ${writeFlow(wanted, domain)}.`;

export const inputMismatch = defineError<Mismatch>({
  code: "method.input_concept_mismatch",
  errorType: "input_stuff_spec_mismatch",
  summary: "A value reaches a pipe that declares it with another concept or count.",
  message: mismatch,
  hint: ({ name, given, wanted }) =>
    given.multiplicity !== "single" && wanted.multiplicity === "single"
      ? `Declare '${name}' the same way in both, or run the step once an item with batch_over and batch_as.`
      : `Declare '${name}' the same way in both.`,
});

export const toleratedMismatch = defineWarning<Mismatch>({
  code: "mthds_mcp.concept_loose",
  errorType: "loose_input_match",
  summary: "A value reaches a pipe that declares it otherwise, and the runtime lets it pass.",
  message: (params) => `${mismatch(params)} The runtime lets this pass.`,
  hint: ({ name }) => `Declare '${name}' the same way in both, unless this is meant.`,
});

interface OutputMismatch extends InPipe {
  declared: Flow;
  given: Flow;
  source: string;
}

const outputMismatch = {
  message: ({ pipe, domain, declared, given, source }: OutputMismatch) =>
    `Pipe '${pipe}' declares the output ${writeFlow(declared, domain)}, and ${source} ${writeFlow(given, domain)}.`,
  hint: ({ domain, given }: OutputMismatch) =>
    `Set output = "${writeFlow(given, domain)}", or change what it ends with.`,
};

export const outputConceptMismatch = defineError<OutputMismatch>({
  ...outputMismatch,
  code: "method.output_concept_mismatch",
  errorType: "inadequate_output_concept",
  summary: "A controller's output is not the concept that its pipes give.",
});

export const outputCountMismatch = defineError<OutputMismatch>({
  ...outputMismatch,
  code: "method.output_multiplicity_mismatch",
  errorType: "inadequate_output_multiplicity",
  summary: "A sequence's output is not the count that its last step gives.",
});

export const toleratedOutput = defineWarning<OutputMismatch>({
  ...outputMismatch,
  code: "mthds_mcp.output_loose",
  errorType: "loose_output_match",
  summary: "A pipe's output is not what it really gives, and the runtime lets it pass.",
});

export const absenceEscapes = defineError<{ pipe: string; cause: string; isList: boolean }>({
  code: "method.optional_unhandled",
  errorType: "optional_output_required",
  summary: "A controller may give nothing, and its output has no `?`.",
  message: ({ pipe, cause }) => `Pipe '${pipe}' may give no output, because ${cause}.`,
  hint: ({ isList }) =>
    isList
      ? "A list cannot be optional: give every outcome a pipe."
      : "End its output with ?, or handle the absence: an input X? runs without the value, and X! fails without it.",
});

export const absentBranch = defineError<{ pipe: string; name: string }>({
  code: "method.optional_unhandled",
  errorType: "optional_branch_required_field",
  summary: "A branch that may give nothing feeds a required field.",
  message: ({ pipe, name }) => `In pipe '${pipe}', the branch '${name}' may give nothing, and its field is required.`,
  hint: () => "Make the field optional, or let the branch take the absent input as X?.",
});

export const unresolvedPath = defineError<{ pipe: string; path: string; segment: string; known: readonly string[] }>({
  code: "method.field_path_unresolved",
  errorType: "field_path_unresolved",
  summary: "A binding or a construct names a field that its concept does not have.",
  message: ({ pipe, path, segment }) => `In pipe '${pipe}', the path '${path}' cannot be followed at '${segment}'.`,
  hint: ({ known }) =>
    known.length > 0
      ? `The fields there are ${listNames(known)}.`
      : "There is no typed field to read there: end the path sooner.",
});

export const mistypedChoices = defineError<{ pipe: string; path: string }>({
  code: "pipe.binding_failed",
  errorType: "binding_choices_mistyped",
  summary: "A binding reads a field that has choices and a type other than text.",
  message: ({ pipe, path }) =>
    `In pipe '${pipe}', the path '${path}' reads a field whose choices are texts, and whose type is not text.`,
  hint: () => "Remove that field's 'type' to bind the choice as a Text, or its 'choices' to keep the type.",
});

export const batchOverSingle = defineError<{ pipe: string; name: string }>({
  code: "method.wiring_invalid",
  errorType: "inadequate_input_multiplicity",
  summary: "A batch runs over a value that is not a list.",
  message: ({ pipe, name }) => `Pipe '${pipe}' batches over '${name}', which is not a list.`,
  hint: ({ name }) => `Declare '${name}' with [], and make sure that a list is what it is given.`,
});

export const unreadItem = defineError<{ pipe: string; name: string; callee: string }>({
  code: "method.wiring_invalid",
  errorType: "batch_item_unread",
  summary: "A batch's pipe has no input for the item.",
  message: ({ pipe, name, callee }) =>
    `Pipe '${pipe}' hands each item over as '${name}', and '${callee}' has no such input.`,
  hint: ({ callee }) => `Name the item after the input of '${callee}' that takes it.`,
});

export const unstoredResult = defineError<{ pipe: string; name: string }>({
  code: "pipe.input_unresolved",
  errorType: "nested_result_not_stored",
  summary: "A step reads the result of a nested sequence, which the runtime does not store under that name.",
  message: ({ pipe, name }) =>
    `In pipe '${pipe}', '${name}' is the result of a step that ends in a sequence (or a pipe with preliminary_text), even through a condition, and the runtime does not store it.`,
  hint: ({ name }) =>
    `Name the result of the innermost sequence's own last step '${name}': later steps see the inner names.`,
});

export const unreadResult = defineWarning<{ pipe: string; name: string }>({
  code: "mthds_mcp.result_unread",
  errorType: "unread_result",
  summary: "No later step reads a result.",
  message: ({ pipe, name }) => `In pipe '${pipe}', nothing reads the result '${name}'.`,
  hint: () => "Read it in a later step, or remove the step. It stays in the working memory.",
});

export const leakedBatch = defineError<{ pipe: string; batch: string; branch: string; list: string; item: string }>({
  code: "method.wiring_invalid",
  errorType: "batch_inside_inline_batch",
  summary:
    "A step with `batch_over` reaches a PipeBatch, which the runtime then runs over the step's list and not its own.",
  message: ({ pipe, batch }) =>
    `A step of pipe '${pipe}' has batch_over and reaches the PipeBatch '${batch}', which would take the step's names in place of its own.`,
  hint: ({ batch, branch, list, item }) =>
    `Make '${batch}' a PipeSequence with the one step { pipe = "${branch}", batch_over = "${list}", batch_as = "${item}", result = … }, named as its callers read it. Or make the outer batch a PipeBatch too.`,
});

export const negativeCount = defineError<{ pipe: string; count: number }>({
  code: "method.mock_unsatisfiable",
  errorType: "negative_count",
  summary: "A step asks for fewer than no outputs.",
  message: ({ pipe, count }) => `A step of pipe '${pipe}' has nb_output = ${count}.`,
  hint: () => "Give a count of 1 or more, or multiple_output = true for any number.",
});

export const negativeLastCount = defineError<{ pipe: string; count: number }>({
  ...negativeCount,
  code: "method.output_multiplicity_mismatch",
  summary: "The same, in the last step of a sequence that gives one value.",
});

export const miscountedBinding = defineError<{ pipe: string; name: string; isList: boolean }>({
  code: "pipe.output_multiplicity",
  errorType: "binding_count_mismatch",
  summary: "A binding reads a value that is a list and is declared single, or the reverse.",
  message: ({ pipe, name, isList }) =>
    `Pipe '${pipe}' binds from '${name}', which is ${isList ? "a list, and is declared single" : "one value, and is declared a list"}.`,
  hint: ({ isList }) =>
    isList
      ? "Declare the output of the pipe that makes it with []. If a caller's nb_output makes it a list, put that count on the one step that needs it."
      : "The pipe that makes it gives one value whatever it is asked for: remove the count.",
});

export const countAskedOfBinding = defineError<{ pipe: string }>({
  code: "method.output_multiplicity_mismatch",
  errorType: "inadequate_output_multiplicity",
  summary: "A step asks for a count of a sequence that ends in a binding of another count.",
  message: ({ pipe }) => `Pipe '${pipe}' ends in a binding, which cannot give the count that its caller asks for.`,
  hint: () => "Remove nb_output or multiple_output from the calling step, or put it on the step that makes the value.",
});

export const unstoredByOutcome = defineWarning<{ pipe: string; name: string; outcome: string }>({
  code: "pipe.input_unresolved",
  errorType: "outcome_result_not_stored",
  summary:
    "A later step reads a condition's result, and one outcome is a sequence that stores nothing under that name.",
  message: ({ pipe, name, outcome }) =>
    `In pipe '${pipe}', a later step reads '${name}', which the runtime does not store when the condition picks the sequence '${outcome}'.`,
  hint: ({ name, outcome }) =>
    `Give the last step of '${outcome}' result = "${name}": later steps see the inner names.`,
});
