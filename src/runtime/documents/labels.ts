import type { Choices } from "../../schemas/facts.js";
import type { InputTable } from "../../schemas/pipes/common.js";
import { isTable, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import { dubiousChoice, repeatedOption } from "../diagnostics/catalogue/facts.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import { keyWithin, within } from "../text/place.js";
import type { Subject } from "./check-shape.js";

/** Standard 9.2, "Choice fields". A repeat is an error only among tables, as plain lists were always let through. */
export function checkChoices(choices: Choices | undefined, { owner, place, report }: Subject): void {
  if (!choices) return;
  const firstTable = choices.findIndex((choice) => typeof choice !== "string");
  const [values, labels] = [new Set<string>(), new Set<string>()];
  for (const [index, choice] of choices.entries()) {
    const at = within(place, "choices", index);
    const { value, label } = typeof choice === "string" ? { value: choice, label: undefined } : choice;
    if (values.has(value) && firstTable >= 0) report(repeatedOption.at(at, { owner, key: "value", word: value }));
    else if (values.has(value) || value === "") report(dubiousChoice.at(at, { owner, word: value }));
    if (label !== undefined && labels.has(label)) report(repeatedOption.at(at, { owner, key: "label", word: label }));
    values.add(value);
    if (label !== undefined) labels.add(label);
  }
  if (firstTable < 0) return;
  const ahead = { feature: "a choice as a table (9.2)", instead: "write each choice as its value alone" };
  report(aheadOfRuntime.at(within(place, "choices", firstTable), ahead));
}

/** By value, the label and the description of each choice that has either. */
export function labelsOf(choices: Choices | undefined): Map<string, string> | undefined {
  const labels = choices?.flatMap((choice): [string, string][] => {
    if (typeof choice === "string" || !(choice.label || choice.description)) return [];
    return [[choice.value, [choice.label, choice.description].filter(Boolean).join(": ")]];
  });
  return labels?.length ? new Map(labels) : undefined;
}

/** Standard 9.2, "Outcome labels". It reads the pipe as written, as its blueprint keeps only where each outcome leads. */
export function checkOutcomeLabels({ outcomes, default_outcome }: TomlTable, { owner, place, report }: Subject): void {
  const written = Object.entries(isTable(outcomes) ? outcomes : {}).map(([value, outcome]) => ({
    outcome: outcome as TomlValue | undefined,
    path: ["outcomes", value],
  }));
  const labels = new Set<string>();
  let isFirst = true;
  for (const { outcome, path } of [...written, { outcome: default_outcome, path: ["default_outcome"] }]) {
    if (!isTable(outcome)) continue;
    const at = within(place, ...path);
    const ahead = { feature: "an outcome as a table (9.2)", instead: "write each outcome as its pipe alone" };
    if (isFirst) report(aheadOfRuntime.at(at, ahead));
    isFirst = false;
    const { label } = outcome;
    if (typeof label !== "string") continue;
    if (labels.has(label)) report(repeatedOption.at(within(at, "label"), { owner, key: "label", word: label }));
    labels.add(label);
  }
}

/** An input written as a table. Its facts need its concept, and are read with it. */
export function checkInputTable({ choices, description }: InputTable, subject: Subject): void {
  checkChoices(choices, subject);
  if (description === undefined) return;
  const ahead = { feature: "a description on an input (9.2)", instead: "move it to the concept" };
  subject.report(aheadOfRuntime.at(keyWithin(subject.place, "description"), ahead));
}
