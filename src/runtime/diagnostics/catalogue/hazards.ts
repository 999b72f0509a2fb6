import { listNames } from "../../text/wording.js";
import { type Diagnostic, defineWarning } from "../diagnostic.js";
import { emptyPrompt } from "./operators.js";

/** One way in which an answer or an input differs from a full one. */
export interface Cause {
  /** Whose answer it is. Undefined for an input. */
  readonly pipe: string | undefined;
  /** The field's path, after the name of an input. Empty for a whole answer. */
  readonly path: string;
  readonly is: "unset" | "absent" | "length" | "value";
  /** A length, or a value as JSON. */
  readonly value: string;
}

function causeText({ pipe, path, is, value }: Cause): string {
  const subject =
    pipe === undefined
      ? `the input '${path}'`
      : path === ""
        ? `the answer of '${pipe}'`
        : `'${path}' in the answer of '${pipe}'`;
  if (is === "unset" || is === "absent") return `${subject} is not ${is === "unset" ? "set" : "given"}`;
  return is === "value"
    ? `${subject} is ${value}`
    : `${subject} ${value === "0" ? "is an empty list" : `is a list of ${value}`}`;
}

const when = (causes: readonly Cause[]): string =>
  causes.length > 0 ? ` when ${causes.map(causeText).join(" and ")}` : "";

/** As a template would read it. */
const guardFor = (read: string | undefined): string => {
  const path = read ?? "x";
  return `Guard it with {% if ${path} %}…{% endif %}, write (${path} or …), or make the field required. The filter default leaves None as it is.`;
};

export interface OutcomeGap {
  /** What the expression gave. */
  readonly value: string;
  /** All that it can give, unless that is open. */
  readonly values: readonly string[] | undefined;
  readonly keys: readonly string[];
  readonly impossible: readonly string[];
}

const quotedAll = (texts: readonly string[]): string[] => texts.map((text) => JSON.stringify(text).slice(1, -1));

function outcomeAdvice({ values, keys, impossible }: Omit<OutcomeGap, "value">): string {
  if (!values)
    return "Give the field choices, so that the answer is always an outcome, or make default_outcome a pipe.";
  const homeless = values.filter((value) => !keys.includes(value));
  const isSpaced = homeless.some((value) => value !== value.trim() && keys.includes(value.trim()));
  if (isSpaced) return "Spaces and line breaks in the template count: take them out, or write {%- and -%}.";
  const names = listNames(quotedAll(homeless.length > 0 ? homeless : values));
  if (impossible.length > 0)
    return `Outcomes match to the letter, and the expression gives ${names}, never ${listNames(quotedAll(impossible), "or")}.`;
  return `Add an outcome for ${names}. If failing is meant, make that outcome "fail".`;
}

export const mayFailLive = defineWarning<{
  pipe: string;
  causes: readonly Cause[];
  fault: Diagnostic;
  /** The path to the last cause, as the failing pipe reads it. */
  read: string | undefined;
  gap: OutcomeGap | undefined;
}>({
  code: "mthds_mcp.may_fail_live",
  errorType: "may_fail_live",
  summary: "The method is valid, and fails on an answer that its concepts allow. `example` reproduces it in a dry run.",
  message({ pipe, causes, fault, gap }) {
    const lead = `Pipe '${pipe}' ${causes.length > 0 ? "fails" : "can fail"} live${when(causes)}`;
    if (!gap) return `${lead}. ${fault.kind.message(fault.params)}`;
    const given =
      gap.values || causes.length > 0 ? `gives ${JSON.stringify(gap.value.slice(0, 100))}` : "can give any value";
    return `${lead}: its expression ${given}, which is none of its outcomes, and the default is to fail.`;
  },
  hint({ causes, fault, read, gap }) {
    if (gap) return outcomeAdvice(gap);
    if (emptyPrompt.is(fault)) return fault.kind.hint(fault.params);
    const { is } = causes.at(-1) ?? {};
    const isCopy = fault.place.path[2] === "construct" && fault.place.path.at(-1) !== "template";
    if (isCopy && is === "unset")
      return "Make the field that is read required, or fill this one from a template that guards it.";
    if (isCopy && is === "absent")
      return "Drop the ? from the input, or fill the field from a template that guards it.";
    if (is === "unset") return guardFor(read);
    if (is === "length" && fault.place.path[2] !== "construct")
      return `Guard it with {% if ${read ?? "x"} %} or a test of its length, ask for a fixed count such as Item[3], or put a condition before this step.`;
    return is === "value" && !isCopy
      ? `Test for that value first. ${fault.kind.hint(fault.params)}`
      : fault.kind.hint(fault.params);
  },
});

export const printsLack = defineWarning<{
  pipe: string;
  key: string;
  what: "none" | "blank";
  causes: readonly Cause[];
  read: string | undefined;
}>({
  code: "mthds_mcp.prints_missing_value",
  errorType: "prints_missing_value",
  summary: "A template prints the word None, or leaves a gap, for a value that may not be there.",
  message: ({ pipe, key, what, causes }) =>
    `The ${key} of pipe '${pipe}' prints ${what === "none" ? "the word None" : "nothing"} here${when(causes)}.`,
  hint: ({ causes, read }) =>
    causes.at(-1)?.is === "length" ? `Guard it with {% if ${read ?? "x"} %}…{% endif %}.` : guardFor(read),
});

export const printsObject = defineWarning<{ pipe: string; key: string; what: "generator" | "method" }>({
  code: "mthds_mcp.prints_python_object",
  errorType: "prints_python_object",
  summary: "A template prints the name and address of a generator or a method, and not a value.",
  message: ({ pipe, key, what }) => `The ${key} of pipe '${pipe}' prints the address of a Python ${what} here.`,
  hint: ({ what }) =>
    what === "generator"
      ? "End the expression with | join(', ') or | list."
      : "Call it with (). To read a key of a dict that has a method's name, write ['name'].",
});

export const leftAsText = defineWarning<{ pipe: string; key: string; written: string; path: string }>({
  code: "mthds_mcp.variable_left_as_text",
  errorType: "variable_left_as_text",
  summary: "A `$x` before a bracket or a quote, or an `@x` inside a construct's line, stays as it is written.",
  message({ pipe, key, written }) {
    const lead = `In the ${key} of pipe '${pipe}', ${written}`;
    if (!written.startsWith("$")) return `${lead} stays as text, as it shares its line.`;
    const dot = written.lastIndexOf(".");
    const fate = dot < 0 ? "" : `prints all of ${written.slice(1, dot)}, and ${written.slice(dot)} `;
    return `${lead} ${fate}stays as text, as a bracket or a quote follows it.`;
  },
  hint: ({ written, path }) =>
    `Write {{ ${path} }} for its value, or ${written.charAt(0)}${written} if the text is meant.`,
});

export interface FixedTest {
  readonly pipe: string;
  readonly key: string;
  readonly path: string;
  /** What it is compared with, as a template writes it. */
  readonly literal: string;
  /** A concept's value is compared `whole` or `search`ed, a `verdict` is tested, or a field never has the `value`. */
  readonly why: "whole" | "search" | "verdict" | "value";
  readonly instead: readonly string[];
}

export const fixedTest = defineWarning<FixedTest>({
  code: "mthds_mcp.test_never_varies",
  errorType: "test_never_varies",
  summary: "A test in a template or an expression goes the same way, whatever the answer.",
  message({ pipe, key, path, literal, why }) {
    const claims = {
      whole: `'${path}' never equals ${literal}, as it is a concept's whole value`,
      search: `${literal} is never in '${path}', as 'in' looks at the names of its fields`,
      verdict: `'${path}' is true even for a no, as it is a whole YesNo`,
      value: `'${path}' never equals ${literal}`,
    };
    return `In the ${key} of pipe '${pipe}', ${claims[why]}.`;
  },
  hint: ({ path, why, instead }) =>
    why === "value"
      ? `Compare it with ${instead.join(" or ")}.`
      : `Read its field, as in ${instead[0] ?? `${path}.name`}.`,
});

export const attachedListRead = defineWarning<{ pipe: string; key: string; name: string }>({
  code: "mthds_mcp.attached_list_read",
  errorType: "attached_list_read",
  summary: "A prompt loops over, counts or indexes a list of images or documents, which is one string there.",
  message: ({ pipe, key, name }) =>
    `In the ${key} of pipe '${pipe}', '${name}' is one string of tokens such as [Image 1], so this reads its characters.`,
  hint: ({ name }) => `Write $${name} to attach them all, or batch the pipe to take them one at a time.`,
});

export const aliasFails = defineWarning<{ pipe: string; target: string; taken: string | undefined }>({
  code: "mthds_mcp.alias_crashes_live",
  errorType: "alias_crashes_live",
  summary: "A condition's `add_alias_from_expression_to` crashes a live run. A dry run goes on, and notes it.",
  message: ({ pipe, target, taken }) =>
    taken === undefined
      ? `Pipe '${pipe}' crashes a live run: its add_alias_from_expression_to names '${target}', and nothing is stored under that name.`
      : `Pipe '${pipe}' crashes a live run when its expression gives '${taken}': add_alias_from_expression_to cannot make an alias of a name in use.`,
  hint: () =>
    "Remove add_alias_from_expression_to. It does not store the expression's value: it makes that value a second name for an input or a result. To keep the value, make it in a step of its own.",
});

export const impossibleOutcomes = defineWarning<Omit<OutcomeGap, "value"> & { pipe: string }>({
  code: "mthds_mcp.outcomes_incomplete",
  errorType: "condition_outcomes_incomplete",
  summary: "A condition has an outcome that its expression never gives.",
  message: ({ pipe, impossible }) =>
    `Pipe '${pipe}' has outcomes that its expression never gives: ${listNames(quotedAll(impossible))}.`,
  hint(gap) {
    if (gap.impossible.includes("None"))
      return "An expression that gives None fails. Write (x or 'missing'), and key the outcome 'missing'.";
    return gap.values
      ? outcomeAdvice(gap)
      : "Outcomes match the expression's text to the letter, its case and spaces included.";
  },
});
