import type { ChartConcept, ChartModel, ChartPipe } from "../chart.js";
import { countOf, html } from "./elements.js";
import { KEY_HELP } from "./keys.js";
import { conceptLink, type Links, modelRow, named, note, row, section, stepLinks, warningRow } from "./panel.js";
import type { Step } from "./steps.js";

/** More would push the rest of the overview out of sight. */
const OPEN_WARNINGS = 2;

function warningRows(links: Links): HTMLElement[] {
  const { chart, steps } = links.method;
  const rows = chart.warnings.map((warning) => {
    const marked = steps.filter(({ warnings }) => warnings.includes(warning));
    return warningRow(warning, ...(marked.length > 0 ? [note("On ", ...stepLinks(marked, links))] : []));
  });
  if (chart.warningsOmitted > 0) rows.push(note(`${chart.warningsOmitted} more are not shown.`));
  if (rows.length === 0) return [note("None.")];
  const rest = rows.splice(OPEN_WARNINGS);
  return rest.length === 0 ? rows : [...rows, html("details", {}, html("summary", {}, "The others"), ...rest)];
}

function modelRows(pipes: readonly ChartPipe[], links: Links): HTMLElement[] {
  const byModel = new Map<string, { model: ChartModel; callers: Step[] }>();
  for (const { ref, models } of pipes) {
    const step = links.method.stepOf(ref);
    for (const model of models) {
      const key = `${model.name} ${model.note}`;
      byModel.set(key, { model, callers: (byModel.get(key)?.callers ?? []).concat(step ?? []) });
    }
  }
  const howOften = ({ pipe }: Step): string => (pipe?.isLooped ? " (for each item)" : "");
  return [...byModel.values()].map(({ model, callers }) =>
    modelRow(model, note(...stepLinks(callers, links, howOften))),
  );
}

const conceptRow = ({ ref, name, description }: ChartConcept, links: Links): HTMLElement =>
  row(conceptLink({ written: name, concept: ref }, links), html("span", { class: "soft" }, description));

/** What a reviewer asks first. */
export function overview(links: Links): Node[] {
  const { chart, main } = links.method;
  if (!main.pipe) return [];
  const { code, description, inputs, output } = main.pipe;
  const callers = chart.pipes.filter(({ models }) => models.length > 0);
  const concepts = chart.concepts.filter(({ isNative }) => !isNative);
  const warnings = chart.warnings.length + chart.warningsOmitted;
  const figures = [countOf(chart.pipes.length, "pipe"), `${callers.length} with a model`, countOf(warnings, "warning")];
  const takes = inputs.map((input) => row(named(input.name), conceptLink(input, links)));
  const result = chart.live ? main.pipe.texts.filter(([title]) => title === "Result") : [];
  const keys = KEY_HELP.map(([key, does]) => row(html("kbd", {}, key), html("span", { class: "soft" }, does)));
  return [
    html("h2", {}, code),
    html("p", {}, description),
    note(figures.join(" · ")),
    ...section("Takes", takes.length > 0 ? takes : [note("Nothing.")]),
    ...section("Gives", [row(conceptLink(output, links)), ...result.map(([, text]) => html("pre", {}, text))]),
    ...section("Warnings", warningRows(links), warnings),
    ...section("Model calls", callers.length > 0 ? modelRows(callers, links) : [note("None.")]),
    ...section(
      "Concepts",
      concepts.map((concept) => conceptRow(concept, links)),
      concepts.length,
    ),
    ...section("Keys", keys),
  ];
}
