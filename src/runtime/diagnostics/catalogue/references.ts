import { listNames } from "../../text/wording.js";
import { defineError, defineWarning } from "../diagnostic.js";

const ELSEWHERE = "If another file declares it, validate the folder, or name that file's folder in library_dirs.";

export const unknownConcept = defineError<{ reference: string }>({
  code: "method.concept_unresolved",
  errorType: "unknown_concept",
  summary: "A reference names no concept.",
  message: ({ reference }) => `There is no concept '${reference}'.`,
  hint: ({ reference }) =>
    reference.endsWith("ImgGenPrompt")
      ? "It is no longer a native: use Text."
      : `Declare it, or use a native such as Text. ${ELSEWHERE}`,
});

export const unknownPipe = defineError<{ pipe: string; reference: string }>({
  code: "method.pipe_unresolved",
  errorType: "unknown_pipe",
  summary: "A controller calls a pipe that does not exist.",
  message: ({ pipe, reference }) => `Pipe '${pipe}' calls '${reference}', and there is no such pipe.`,
  hint: () => `Declare it; a pipe of another domain is written domain.code. ${ELSEWHERE}`,
});

export const privatePipe = defineError<{ pipe: string; reference: string; exported: readonly string[] }>({
  code: "method.pipe_not_exported",
  errorType: "pipe_not_exported",
  summary: "A pipe is called from another domain or package, and its manifest does not export it.",
  message: ({ pipe, reference }) => `Pipe '${pipe}' calls '${reference}', which its package does not export.`,
  hint: ({ exported }) => `List it under [exports] in its METHODS.toml. That domain exports ${listNames(exported)}.`,
});

export const declaredTwice = defineError<{ what: "concept" | "pipe"; ref: string }>({
  code: "method.name_conflict",
  errorType: "duplicate_declaration",
  summary: "Two bundles of one domain declare the same code.",
  message: ({ what, ref }) => `The ${what} '${ref}' is declared twice.`,
  hint: () => "Remove or rename one; other_location has the first.",
});

export const signatureMismatch = defineError<{ pipe: string }>({
  code: "method.signature_mismatch",
  errorType: "signature_mismatch",
  summary: "A pipe's inputs or output differ from its signature's in another file.",
  message: ({ pipe }) => `Pipe '${pipe}' does not have the inputs and output that its signature declares.`,
  hint: () => "Make the two the same; other_location has the other.",
});

export const conceptCycle = defineError<{ chain: readonly string[] }>({
  code: "method.cycle",
  errorType: "circular_dependency_error",
  summary: "Concepts hold or refine each other in a circle.",
  message: ({ chain }) => `A concept depends on itself: ${chain.join(" → ")}.`,
  hint: () => "Break the circle: hold a text or an identifier in place of one of them.",
});

export const pipeCycle = defineError<{ chain: readonly string[] }>({
  code: "pipe.stack_overflow",
  errorType: "circular_dependency_error",
  summary: "Pipes call each other in a circle.",
  message: ({ chain }) => `A pipe calls itself: ${chain.join(" → ")}.`,
  hint: () => "A method has no loops. Write the steps out, or use a batch.",
});

export const pipesTooDeep = defineError<{ pipe: string; limit: number }>({
  code: "pipe.stack_overflow",
  errorType: "pipe_depth_exceeded",
  summary: "Pipes call pipes more than 20 deep.",
  message: ({ pipe, limit }) => `Pipe '${pipe}' nests pipes deeper than the limit of ${limit}.`,
  hint: () => "Flatten some of the sequences into their callers.",
});

const CONCEPT_FAULTS = {
  class: [
    "names a Python class that the method does not have",
    "Write its fields as a structure table, or add a class of that name, written 'class Name(StructuredContent)', outside results/ and venv/. To build on a native, use refines.",
  ],
  anything: ["refines Anything, which has no structure", "Refine another concept, or give it a structure."],
  list_class: [
    "has no structure and the name of the runtime's class for lists, which no single value can take",
    'Add refines = "Text", give it a structure, or rename it.',
  ],
  class_parent: [
    "refines a concept whose structure is a Python class, which the runtime cannot extend",
    "Write the parent's fields as a structure table, or give this concept a class of its own.",
  ],
  bundle_like: [
    "has both the fields 'pipe' and 'main_pipe', and the runtime takes such a value for a bundle",
    "Rename one of them.",
  ],
  native: ["refines a native that does not exist", "Name a native such as Text, Image or Document."],
  shadow: [
    "has a field named after the type that it or a later field has",
    "Rename the field, as 'due_date' for 'date': the runtime cannot build the structure otherwise.",
  ],
} as const;

export const badConcept = defineError<{ concept: string; fault: keyof typeof CONCEPT_FAULTS }>({
  code: "method.concept_invalid",
  errorType: "invalid_concept",
  summary: "A concept's structure cannot be built.",
  message: ({ concept, fault }) => `Concept '${concept}' ${CONCEPT_FAULTS[fault][0]}.`,
  hint: ({ fault }) => CONCEPT_FAULTS[fault][1],
});

export const unusedConcept = defineWarning<{ concept: string }>({
  code: "mthds_mcp.concept_unused",
  errorType: "unused_concept",
  summary: "Nothing uses a concept.",
  message: ({ concept }) => `No pipe or concept uses '${concept}'.`,
  hint: () => "Use it, or remove it.",
});

export const unreachablePipe = defineWarning<{ pipe: string }>({
  code: "mthds_mcp.pipe_unreachable",
  errorType: "unreachable_pipe",
  summary: "No main or exported pipe leads to a pipe.",
  message: ({ pipe }) => `Pipe '${pipe}' is never reached from the main pipe.`,
  hint: () => "Call it from a controller, or remove it.",
});

export const batchCycle = defineError<{ chain: readonly string[] }>({
  ...pipeCycle,
  code: "method.wiring_invalid",
  summary: "Pipes call each other in a circle that goes through an inline batch.",
});
