// The parts that the overview and the details are made of.
import type { ChartFlow, ChartModel, ChartWarning } from "../chart.js";
import { button, html } from "./elements.js";
import type { Method, Step } from "./steps.js";

/** The method, and where a link in the panel leads. */
export interface Links {
  readonly method: Method;
  showStep(step: Step | undefined): void;
  showConcept(ref: string): void;
}

/** Nothing where it has no rows. */
export function section(title: string, rows: readonly Node[], count?: number): HTMLElement[] {
  const heading = html("h3", {}, title, count !== undefined && html("span", { class: "count" }, String(count)));
  return rows.length === 0 ? [] : [html("section", {}, heading, ...rows)];
}

export const row = (...parts: (Node | string | false | undefined)[]): HTMLElement =>
  html("div", { class: "row" }, ...parts);

export const note = (...parts: (Node | string)[]): HTMLElement => html("div", { class: "note" }, ...parts);

export const stepLink = (step: Step, links: Links): HTMLElement =>
  button({ class: "link" }, () => links.showStep(step), step.node.label);

/** With commas between them, each of which stays on the line of the link before it. */
export function stepLinks(steps: readonly Step[], links: Links, after = (_: Step): string => ""): (Node | string)[] {
  return [...new Set(steps)].flatMap((step, index, all) => [
    html("span", { class: "item" }, stepLink(step, links), after(step), index < all.length - 1 && ","),
    " ",
  ]);
}

export const conceptLink = ({ written, concept }: ChartFlow, links: Links): HTMLElement =>
  button({ class: "concept" }, () => links.showConcept(concept), written);

export const named = (name: string): HTMLElement => html("b", {}, name);

export const modelRow = (model: ChartModel, ...more: Node[]): HTMLElement =>
  row(named(model.name), model.note && html("span", { class: "soft" }, model.note), ...more);

export function warningRow({ type, message, hint, place }: ChartWarning, ...more: Node[]): HTMLElement {
  return html("div", { class: "warning" }, html("div", {}, message), note(hint), ...more, note(`${type} · ${place}`));
}
