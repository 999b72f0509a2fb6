import { z } from "zod/v3";
import type { Label } from "./labels.js";

const itemSchema = z.object({
  code: z.string(),
  message: z.string(),
  location: z.object({ file: z.string().optional() }).optional(),
});

export const verdictSchema = z.object({
  is_valid: z.boolean().optional(),
  is_runnable: z.boolean().optional(),
  message: z.string().optional(),
  validation_errors: z.array(itemSchema).default([]),
});

export type Verdict = z.output<typeof verdictSchema>;

export const OUTCOMES = {
  agreed: "Same verdict",
  other_code: "Same verdict, none of its codes",
  false_valid: "False valid",
  false_invalid: "False invalid",
  wrong_runnable: "Wrong is_runnable",
  no_verdict: "No verdict of ours",
  on_purpose: "Different on purpose",
  reference_crash: "No verdict of the reference's",
} as const;

export type Outcome = keyof typeof OUTCOMES;

/** The reference gives this code to faults of many kinds, for which we have sharper ones. */
const CATCH_ALL = "method.schema_violation";

/** The reference's `validate` passes a broken manifest, which its other commands then refuse. */
function refusesOnlyTheManifest({ validation_errors: errors }: Verdict): boolean {
  return errors.length > 0 && errors.every(({ location }) => location?.file?.endsWith("METHODS.toml"));
}

export function outcomeOf({ expect }: Label, ours: Verdict): Outcome {
  if (ours.is_valid === undefined) return "no_verdict";
  if (expect.is_valid === undefined) return "reference_crash";
  if (expect.is_valid) {
    if (!ours.is_valid) return refusesOnlyTheManifest(ours) ? "on_purpose" : "false_invalid";
    return ours.is_runnable === expect.is_runnable ? "agreed" : "wrong_runnable";
  }
  if (ours.is_valid) return "false_valid";
  const codes = expect.codes ?? [];
  const shared = ours.validation_errors.some(({ code }) => codes.includes(code));
  return shared || codes.every((code) => code === CATCH_ALL) ? "agreed" : "other_code";
}

export interface Comparison {
  readonly label: Label;
  readonly ours: Verdict;
  readonly outcome: Outcome;
}

/** To pass what the reference crashes on misleads as much as a false valid does. */
const passesACrash = ({ outcome, ours }: Comparison): boolean =>
  outcome === "reference_crash" && ours.is_valid === true;

export const isMiss = (comparison: Comparison): boolean =>
  passesACrash(comparison) ||
  ["false_valid", "false_invalid", "wrong_runnable", "no_verdict"].includes(comparison.outcome);

export function summaryOf(comparisons: readonly Comparison[]): string {
  const count = (...outcomes: Outcome[]) => comparisons.filter(({ outcome }) => outcomes.includes(outcome)).length;
  const row = (title: string, figure: number | string) => `${title.padEnd(34)}${figure}`;
  const rows = (...outcomes: Outcome[]) => outcomes.map((outcome) => row(OUTCOMES[outcome], count(outcome)));
  const compared = comparisons.length - count("on_purpose", "reference_crash");
  const same = count("agreed", "other_code");
  return [
    row("Cases", comparisons.length),
    row("Valid to the reference", comparisons.filter(({ label }) => label.expect.is_valid).length),
    ...rows("false_valid", "false_invalid", "wrong_runnable", "no_verdict"),
    row(
      "Agreement",
      compared > 0 ? `${((100 * same) / compared).toFixed(2)}% (${same} of ${compared})` : "none compared",
    ),
    ...rows("other_code"),
    "\nLeft out of the agreement:",
    ...rows("on_purpose", "reference_crash"),
    row("  of which valid to us", comparisons.filter(passesACrash).length),
  ].join("\n");
}
