import { PAGES } from "./reference-pages.js";
import { WORKFLOWS } from "./workflows.js";

const topicOf = (page: string): string => (page === "guide" ? "language" : page.replace(/.*\//, ""));

/** What the `guide` tool gives: the resources and the prompts, for hosts that show a model neither. */
export const TOPICS: ReadonlyMap<string, () => string> = new Map([
  // The table of errors is too long for a result, and each error brings its own hint.
  ...PAGES.filter(({ name }) => name !== "errors").map(({ name, text }) => [topicOf(name), text] as const),
  ...WORKFLOWS.map(({ name, steps }) => [name, () => steps] as const),
]);
