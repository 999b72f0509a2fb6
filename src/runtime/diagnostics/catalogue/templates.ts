import { listNames } from "../../text/wording.js";
import { defineError, defineWarning } from "../diagnostic.js";

interface InTemplate {
  pipe: string;
  /** The key that holds the template. */
  key: string;
  reason: string;
  name?: string | undefined;
  known?: readonly string[] | undefined;
}

const of = ({ pipe, key }: Pick<InTemplate, "pipe" | "key">): string => `The ${key} of pipe '${pipe}'`;
const fields = (known: readonly string[] = []): string =>
  known.length > 0 ? `Its fields are ${listNames(known)}.` : "";

export const templateSyntax = defineError<InTemplate>({
  code: "method.schema_violation",
  errorType: "template_syntax_error",
  summary: "A template is not valid Jinja.",
  message: (params) => `${of(params)} does not parse: ${params.reason}.`,
  hint: () =>
    "Mend the Jinja here. Inside {{ }} write x, not $x. To keep braces as text, put them in {% raw %}…{% endraw %}.",
});

export const inlineAt = defineError<InTemplate>({
  code: "method.schema_violation",
  errorType: "inline_block_sigil",
  summary: "`@x` is not alone on its line.",
  message: (params) => `${of(params)} is not valid: ${params.reason}.`,
  hint: ({ name }) => `Give it a line of its own, write $${name} for the value in a sentence, or @@ for a plain @.`,
});

const unavailable = {
  code: "method.template_invalid",
  errorType: "template_invalid",
  message: (params: InTemplate) => `${of(params)} is not valid: ${params.reason}.`,
  hint: () => "Use only Jinja's own filters and tests, and those of the template's category.",
};

export const templateInvalid = defineError<InTemplate>({
  ...unavailable,
  summary: "A template uses a filter, a test or a file that the runtime does not have.",
});

export const templateDoubtful = defineWarning<InTemplate>({
  ...unavailable,
  summary: "The same, under an `if` that no mock value entered.",
});

export const privateName = defineError<InTemplate>({
  code: "method.template_private_name",
  errorType: "template_private_name",
  summary: "A template reads a name that starts with an underscore.",
  message: (params) => `${of(params)} is not valid: ${params.reason}.`,
  hint: () => "Read the concept's own fields.",
});

export const templateRefused = defineError<InTemplate>({
  code: "security.template_refused",
  errorType: "template_refused",
  summary: "A template calls a method that the sandbox does not allow.",
  message: (params) => `${of(params)} is refused: ${params.reason}.`,
  hint: () => "Read fields and use filters. To collect values in a loop, use a namespace().",
});

export const templateLimit = defineError<InTemplate>({
  code: "pipe.template_budget_exceeded",
  errorType: "limit_exceeded",
  summary: "A template passes a limit on nesting, loops or size.",
  message: (params) => `${of(params)} is refused: ${params.reason}.`,
  hint: () => "Make the template simpler, or its data smaller.",
});

export const renderFailed = defineError<InTemplate>({
  code: "pipe.template_render_failed",
  errorType: "template_render_failed",
  summary: "A template fails on a value of its inputs' concepts.",
  message: (params) => `${of(params)} cannot be rendered: ${params.reason}.`,
  hint: ({ known }) =>
    fields(known) ||
    "Check the expression against its inputs' concepts. An image or document that is attached has no fields in that prompt.",
});

export const silentField = defineWarning<Omit<InTemplate, "reason">>({
  code: "mthds_mcp.field_unknown",
  errorType: "unknown_field_renders_empty",
  summary: "A template reads a field that does not exist, which renders as nothing.",
  message: (params) => `${of(params)} reads the unknown field '${params.name}', which renders as nothing.`,
  hint: ({ known }) => fields(known) || "The value has no fields.",
});

export const undeclaredVariable = defineError<{ pipe: string; key: string; name: string }>({
  code: "method.input_undeclared",
  errorType: "missing_input_variable",
  summary: "A template or a construct reads a name that is not an input.",
  message: (params) => `${of(params)} reads '${params.name}', which is not one of its inputs.`,
  hint: ({ name }) => `Add '${name}' to inputs. If it is plain text, double its $ or @.`,
});

export const unreadInput = defineError<{ pipe: string; name: string; reader: string }>({
  code: "method.input_unused",
  errorType: "extraneous_input_variable",
  summary: "A pipe declares an input that it never reads.",
  message: ({ pipe, name, reader }) => `Pipe '${pipe}' declares the input '${name}', and its ${reader} never reads it.`,
  hint: ({ name, reader }) =>
    reader === "prompt" || reader === "template"
      ? `Read it with $${name}, or remove it from inputs. Before a quote, ( or {, write {{ ${name} }}: there $${name} is plain text.`
      : "Remove it from inputs, or use it.",
});

type UnguardedRead = { pipe: string; key: string; name: string };

const unguarded = {
  code: "method.optional_unhandled",
  errorType: "optional_input_unguarded",
  message: (params: UnguardedRead) => `${of(params)} reads '${params.name}', which may be absent, with no guard.`,
  hint: ({ name }: UnguardedRead) => `Write @?${name} on a line, or put the read inside {% if ${name} %}…{% endif %}.`,
};

export const unguardedRead = defineError<UnguardedRead>({
  ...unguarded,
  summary: "A template reads an optional input with no guard.",
});

export const unguardedInConstruct = defineWarning<UnguardedRead>({
  ...unguarded,
  summary: "The same in a construct's template, which the runtime does not check.",
});

const ATTACHMENT_FAULTS = {
  no_images: [
    "applies with_images to a value in which the runtime finds no images",
    "Write an image as $x; with_images is for a Page, a TextAndImages or a concept with an Image field.",
  ],
  nested_list: [
    "reads a field that lists images, or values that hold them, which the runtime cannot attach",
    "Bind the list with a sequence step { from, result }, and take it as an input of its own.",
  ],
} as const;

export const badAttachment = defineError<{ pipe: string; key: string; fault: keyof typeof ATTACHMENT_FAULTS }>({
  code: "method.template_invalid",
  errorType: "invalid_image_reference",
  summary: "A prompt refers to images in a way that the runtime cannot follow.",
  message: (params) => `${of(params)} ${ATTACHMENT_FAULTS[params.fault][0]}.`,
  hint: ({ fault }) => ATTACHMENT_FAULTS[fault][1],
});

export const unwiredVariable = defineError<{ pipe: string; key: string; name: string }>({
  ...undeclaredVariable,
  code: "method.wiring_invalid",
  summary: "A condition's expression reads a name that is not an input, and the runtime meets that through a caller.",
});

export const missingAttachment = defineError<{ pipe: string; key: string; path: string; isList: boolean }>({
  code: "method.wiring_invalid",
  errorType: "attachment_missing",
  summary: "A prompt attaches an image that its caller leaves unset, or a list of files that is empty.",
  message: (params) =>
    `${of(params)} attaches '${params.path}', which is ${params.isList ? "an empty list" : "not set"} when its caller runs it.`,
  hint: ({ path, isList }) =>
    isList
      ? "Give it a list that has files. Pages have views only with page_views = true on the extraction, and the runtime's check finds no other images in them."
      : path.endsWith(".page_view")
        ? "Set page_views = true on the pipe that extracts the pages, or do without the view. An 'if' does not guard an image."
        : "Set that field where the value is made, or bind it with { from, result } and take it as an optional input. An 'if' does not guard an image.",
});
