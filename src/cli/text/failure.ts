import { type FailureResult, locationSchema, type TraceStep } from "../../schemas/results.js";
import { hintLine, placeOf, quote, splitFindings } from "./diagnostics.js";
import { fields } from "./fields.js";
import { hanging, indent, lines, paragraphs } from "./layout.js";
import { oneLine } from "./printable.js";
import { traceTree } from "./run.js";
import type { View } from "./view.js";

/** What a program branches on, or the message has said already. */
const UNSHOWN = new Set(
  "error error_type error_domain retryable is_valid argument path pipe_code model_calls suggestions".split(" "),
);

export function failureText(failure: FailureResult, view: View): string {
  const { style } = view;
  const { findings, rest } = splitFindings(failure, view);
  const { message, hint, code, location, trace, ...others } = rest as FailureResult;
  if (failure.is_valid === false) return lines(findings, `${view.label}: ${style.red(`${message}.`)} ${hint}`);
  const place = locationSchema.safeParse(location).data;
  const start = place ? placeOf(place, view) : view.isNamed && view.label;
  const tag = typeof code === "string" ? ` ${style.dim(`[${code}]`)}` : "";
  const headline = `${start ? `${style.bold(`${start}:`)} ` : ""}${style.red("error:")} ${oneLine(message)}${tag}`;
  const isRepeated = failure.validation_errors?.some((item) => item.message === message);
  // One fault of the inputs is the message itself.
  if (Array.isArray(others.input_errors) && others.input_errors.length === 1) others.input_errors = undefined;
  const details = Object.fromEntries(Object.entries(others).filter(([name]) => !UNSHOWN.has(name)));
  return paragraphs(
    Array.isArray(trace) && traceTree(trace as TraceStep[], view),
    lines(
      findings,
      !isRepeated && lines(hanging(headline, style), place && quote(place, view, style.red), hintLine(hint, view)),
      indent(fields(details, style)),
    ),
  );
}
