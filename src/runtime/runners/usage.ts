import type { Usage } from "./runner.js";

/** What a runner counts for one call, or for all the calls to one model. */
export interface Counted {
  readonly modelType: string | undefined;
  readonly input: number;
  readonly output: number;
}

/** Runners price by the million, and so report a page or a search as a million tokens in and a million out. */
const UNIT = 1_000_000;

const isInUnits = ({ modelType = "llm", input, output }: Counted): boolean =>
  modelType !== "llm" && input % UNIT === 0 && output % UNIT === 0;

export function usageOf(counts: readonly Counted[], cost: number | undefined): Usage {
  const sum = (some: readonly Counted[], key: "input" | "output"): number =>
    some.reduce((total, count) => total + count[key], 0);
  const tokens = counts.filter((count) => !isInUnits(count));
  const pages = counts.filter((count) => isInUnits(count) && count.modelType === "extract");
  return {
    input_tokens: sum(tokens, "input"),
    output_tokens: sum(tokens, "output"),
    pages: sum(pages, "input") / UNIT || undefined,
    cost_usd: cost,
  };
}

export function countedIn(record: {
  readonly model_type?: string | undefined;
  readonly nb_tokens_by_category: Readonly<Record<string, number>>;
}): Counted {
  const { input = 0, output = 0 } = record.nb_tokens_by_category;
  return { modelType: record.model_type, input, output };
}
