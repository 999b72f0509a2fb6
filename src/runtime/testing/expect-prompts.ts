import { dryRun } from "../dry-run/dry-run.js";
import type { Pipe } from "../library/model.js";
import { OUTPUT_FILENAME, templateLike } from "../library/templates.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { listNames } from "../text/wording.js";
import type { Miss } from "./miss.js";
import type { Visit } from "./perform.js";

export function missingWords(pipe: Pipe, visits: readonly Visit[], wanted: readonly string[], place: Place): Miss[] {
  const prompts = [...new Set(visits.flatMap((visit) => Object.values(visit.prompts)))];
  return wanted.flatMap((words, index) =>
    prompts.some((prompt) => prompt.includes(words))
      ? []
      : {
          place: within(place, index),
          message: `No prompt of '${pipe.code}' has these words.`,
          expected: words,
          actual: prompts.length === 1 ? prompts[0] : prompts,
        },
  );
}

/** The keys under which a case must give a pipe's whole prompts. A domain's system prompt may be left out. */
export const ownPromptKeys = ({ templates }: Pipe, visit: Visit): string[] =>
  templates.flatMap(({ key, inherited }) =>
    !inherited && key !== OUTPUT_FILENAME && Object.hasOwn(visit.prompts, key) ? key : [],
  );

function changedPrompt(pipe: Pipe, visits: readonly Visit[], key: string, source: string, place: Place): Miss[] {
  const own = pipe.templates.find((template) => template.key === key);
  const shown = visits.filter(({ prompts }) => Object.hasOwn(prompts, key));
  const expected = own && templateLike(pipe, key, source, place);
  if (!expected || shown.length === 0)
    return [{ place, message: `'${pipe.code}' rendered no ${key}.`, expected: source, actual: null }];
  if (own.template.source === source) return [];

  // The pipe renders it, so that it gets the same tags and attachments as the pipe's own.
  const twin = { ...pipe, templates: pipe.templates.map((template) => (template === own ? expected : template)) };
  const renderedFor = ({ inputs }: Visit): string | undefined =>
    dryRun(twin, inputs, { withPrompts: true }).trace[0]?.prompts?.[key];
  if (shown.some((visit) => renderedFor(visit) === visit.prompts[key])) return [];
  const message = `The ${key} of '${pipe.code}' differs.`;
  // Between two templates, the mocks that both print would only hide the change.
  const actual = expected.template.reads.length > 0 ? own.template.source : shown[0]?.prompts[key];
  return [{ place, message, expected: source, actual, isComparable: true }];
}

/** Each expected prompt is a template, and must render to the same text as the pipe's own in one of its calls. */
export function changedPrompts(
  pipe: Pipe,
  visits: readonly Visit[],
  wanted: ReadonlyMap<string, string>,
  place: Place,
): Miss[] {
  const misses = [...wanted].flatMap(([key, source]) => changedPrompt(pipe, visits, key, source, within(place, key)));
  const keys = new Set(visits.flatMap((visit) => ownPromptKeys(pipe, visit)));
  const added = [...keys].filter((key) => !wanted.has(key));
  if (added.length === 0) return misses;
  const message = `'${pipe.code}' also has ${listNames(added)}.`;
  return [...misses, { place: keyWithin(place), message, expected: [...wanted.keys()], actual: [...keys] }];
}
