import { listNames } from "../../text/wording.js";
import { defineError, defineWarning } from "../diagnostic.js";

/** Why a fact is refused: what is wrong, given a detail, and what to do. */
const FACT_FAULTS = {
  inapplicable: [
    (detail) => `which is for ${detail}`,
    "Remove it, or change the type. Lists, dicts, booleans, choices and structures take no facts.",
  ],
  not_value_slot: [
    () => "and its concept holds no plain text, number, date or time",
    "Remove it, or state it on a field of the concept.",
  ],
  both_forms: [(detail) => `beside '${detail}'`, "Keep one of the two."],
  empty_range: [(detail) => `and no value meets both it and '${detail}'`, "Widen the range, or swap its ends."],
  malformed: [(detail) => `which ${detail}`, "Correct it, or remove it."],
  bad_pattern: [
    (detail) => `which ${detail}`,
    "Write it in Python's dialect, so that each character can match in one way only: ^a+$, not ^(a|aa)+$.",
  ],
  unknown: [(detail) => `which is not ${detail}`, "Correct it, or say it in the description."],
  breaks_facts: [(detail) => `with a value that ${detail}`, "Correct the value, or the fact that it breaks."],
} as const satisfies Record<string, readonly [(detail: string) => string, string]>;

export type FactFault = keyof typeof FACT_FAULTS;

export const badFact = defineError<{ owner: string; fact: string; reason: FactFault; detail?: string }>({
  code: "method.contract_fact_invalid",
  errorType: "contract_fact_invalid",
  summary: "A fact such as `minimum` or `pattern` is malformed, does not apply, or contradicts another.",
  message: ({ owner, fact, reason, detail = "" }) => `${owner} has '${fact}', ${FACT_FAULTS[reason][0](detail)}.`,
  hint: ({ reason }) => FACT_FAULTS[reason][1],
});

export const noMock = defineError<{ owner: string }>({
  code: "method.mock_unsatisfiable",
  errorType: "mock_unsatisfiable",
  summary: "A dry run finds no value that meets all the facts of a field or an input.",
  message: ({ owner }) => `${owner} has facts for which no value could be made up.`,
  hint: () => "Give it one in 'examples'. If there is none, its pattern, format and lengths contradict each other.",
});

export const repeatedOption = defineError<{ owner: string; key: "value" | "label"; word: string }>({
  code: "method.schema_violation",
  errorType: "option_repeated",
  summary: "Two labelled choices or outcomes share a value or a label.",
  message: ({ owner, key, word }) => `${owner} has the ${key} '${word}' twice.`,
  hint: ({ key }) => `Give each a ${key} of its own.`,
});

export const dubiousChoice = defineWarning<{ owner: string; word: string }>({
  code: "mthds_mcp.choice_dubious",
  errorType: "choice_option_dubious",
  summary: "A list of choices repeats a value, or holds an empty one.",
  message: ({ owner, word }) => `${owner} has ${word === "" ? "an empty choice" : `the choice '${word}' twice`}.`,
  hint: () => "Remove it, or correct it.",
});

export const misplacedHint = defineWarning<{ key: string; site: string }>({
  code: "method.hint_invalid",
  errorType: "hint_inapplicable",
  summary: "The hint `role` is not on an input, or `part` is not on a field.",
  message: ({ key }) => `The hint '${key}' means nothing here, and is ignored.`,
  hint: ({ site }) => `Move it to the ${site} that it is about, or remove it.`,
});

export const repeatedPart = defineWarning<{ part: string; fields: readonly string[] }>({
  code: "method.hint_invalid",
  errorType: "hint_duplicate_part",
  summary: "Two fields of one structure claim to be its title, summary or verdict.",
  message: ({ part, fields }) => `The fields ${listNames(fields)} each claim to be the ${part}.`,
  hint: () => "Keep the hint on one of them.",
});

export const misplacedFilename = defineError<{ pipe: string }>({
  code: "method.schema_violation",
  errorType: "output_filename_misplaced",
  summary: "A pipe that writes no image or document has an `output_filename`.",
  message: ({ pipe }) => `Pipe '${pipe}' has an output_filename, and writes no file itself.`,
  hint: () => "Move it to the operator whose output is the Image or the Document, or remove it.",
});

export const badManifestExtra = defineError<{ what: string; problem: string }>({
  code: "method.package_invalid",
  errorType: "manifest_entry_invalid",
  summary: "The manifest's `result_line`, or one of its `examples`, does not fit the main pipe.",
  message: ({ what, problem }) => `The manifest's ${what} ${problem}.`,
  hint: () => "Correct it, or remove it from METHODS.toml.",
});

export const missingExample = defineError<{ name: string }>({
  code: "method.resource_missing",
  errorType: "example_missing",
  summary: "One of the manifest's `examples` is not a file of the method.",
  message: ({ name }) => `The manifest's example '${name}' is not one of the method's files.`,
  hint: () => "Give a JSON file's path from the manifest's folder. It cannot be inputs.json, or ignored by git.",
});
