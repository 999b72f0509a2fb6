import type { ChartConcept, Look } from "../chart.js";
import { html } from "./elements.js";
import { swatch } from "./looks.js";
import {
  conceptLink,
  type Links,
  modelRow,
  named,
  note,
  row,
  section,
  stepLink,
  stepLinks,
  warningRow,
} from "./panel.js";
import { type Step, within } from "./steps.js";

const MEANINGS: Readonly<Partial<Record<Look, string>>> = {
  input: "An input of the method.",
  output: "What the method gives.",
  binding: "Gives a value, or a part of one, a name of its own.",
  continue: "Nothing runs on this outcome, and the condition gives nothing.",
  fail: "On this outcome the run stops with an error.",
};

function takenRows(step: Step, links: Links): HTMLElement[] {
  const { incoming } = links.method.wiresOf(step);
  const sourcesOf = (name: string): HTMLElement | false => {
    const sources = incoming.filter((wire) => wire.name === name).map(({ from }) => from);
    return sources.length > 0 && note("from ", ...stepLinks(sources, links));
  };
  const declared = step.pipe?.inputs ?? [];
  // A binding declares nothing, and a batch's item is not among its inputs.
  const others = new Set(
    incoming.map(({ name }) => name).filter((name) => !declared.some((input) => input.name === name)),
  );
  return [
    ...declared.map((input) => row(named(input.name), conceptLink(input, links), sourcesOf(input.name))),
    ...[...others].map((name) => row(named(name), sourcesOf(name))),
  ];
}

function givenRows(step: Step, links: Links): HTMLElement[] {
  const { node, pipe } = step;
  if (node.output === undefined) return [];
  const { chart } = links.method;
  const name = node.output.replace(/[[?].*/, "");
  const concept = pipe?.output.concept ?? chart.concepts.find((one) => one.name === name)?.ref;
  const readers = links.method.wiresOf(step).outgoing.map(({ to }) => to);
  return [
    row(
      node.result !== undefined && named(node.result),
      concept === undefined ? node.output : conceptLink({ written: node.output, concept }, links),
      readers.length > 0 && note("to ", ...stepLinks(readers, links)),
    ),
  ];
}

export function stepDetails(step: Step, links: Links): Node[] {
  const { node, pipe } = step;
  const first = node.repeated ? links.method.stepOf(node.pipe) : undefined;
  const warnings = [...new Set(within(step).flatMap((one) => one.warnings))];
  const steps = step.children.map((child) =>
    row(child.node.role && html("span", { class: "soft" }, child.node.role), stepLink(child, links)),
  );
  return [
    html("div", { class: "title" }, swatch(node.look), html("h2", {}, node.label)),
    html("p", {}, pipe?.description ?? MEANINGS[node.look]),
    ...(pipe ? [note(`${pipe.type} · ${pipe.place}`)] : []),
    ...section(
      "Warnings",
      warnings.map((warning) => warningRow(warning)),
    ),
    ...section("Runs", node.role === undefined ? [] : [row(node.role)]),
    ...section("Takes", takenRows(step, links)),
    ...section("Gives", givenRows(step, links)),
    ...section("Model", pipe?.models.map((model) => modelRow(model)) ?? []),
    ...section("Steps", first ? [row("Drawn at its first call:", stepLink(first, links))] : steps),
    ...(pipe?.texts ?? []).flatMap(([title, text]) => section(title, [html("pre", {}, text)])),
  ];
}

/** The steps that take or give it. */
export const stepsWith = ({ ref }: ChartConcept, { method }: Links): Step[] =>
  method.steps.filter(({ pipe }) => pipe && [...pipe.inputs, pipe.output].some(({ concept }) => concept === ref));

export function conceptDetails(concept: ChartConcept, links: Links): Node[] {
  const { ref, name, description, refines } = concept;
  const fields = concept.fields.map((field) =>
    row(
      named(field.name),
      field.concept ? conceptLink({ written: field.type, concept: field.concept }, links) : field.type,
      !field.required && html("span", { class: "soft" }, "optional"),
      note(field.description),
    ),
  );
  const users = stepsWith(concept, links);
  const listed = (steps: Step[]): HTMLElement[] =>
    steps.length > 0 ? [html("div", {}, ...stepLinks(steps, links))] : [];
  return [
    html("h2", {}, name),
    html("p", {}, description),
    note(`Concept · ${ref}`),
    ...section("Refines", refines ? [row(conceptLink(refines, links))] : []),
    ...section("Fields", fields),
    ...section("Given by", listed(users.filter(({ pipe }) => pipe?.output.concept === ref))),
    ...section("Taken by", listed(users.filter(({ pipe }) => pipe?.inputs.some((input) => input.concept === ref)))),
  ];
}
