import type { Success } from "../../index.js";
import type { DryStep } from "../../runtime/dry-run/trace.js";
import { countOf } from "../../runtime/text/wording.js";
import { isTable } from "../../schemas/toml.js";
import { splitFindings } from "./diagnostics.js";
import { cellOf, fields, outline } from "./fields.js";
import { hanging, indent, lines, paragraphs } from "./layout.js";
import { oneLine } from "./printable.js";
import type { Style } from "./style.js";
import type { View } from "./view.js";

function stepLine({ pipe_ref, pipe_type, status, result, output, model, note }: DryStep, style: Style): string {
  const marks = {
    done: style.green("✓"),
    failed: style.red("✗"),
    skipped: style.yellow("○"),
    absent: style.yellow("○"),
  };
  const gives = [result, output].filter(Boolean).join(": ");
  const remarks = [status !== "done" && status, note].filter(Boolean).join(": ");
  return [
    marks[status],
    style.bold(pipe_ref.split(".").at(-1) ?? ""),
    style.dim([pipe_type, model].filter(Boolean).join(" ")),
    gives && `→ ${gives}`,
    remarks && style.yellow(`(${oneLine(remarks)})`),
  ]
    .filter(Boolean)
    .join(" ");
}

/** `isCut`: more steps follow, so no branch is known to be the last. */
export function traceTree(steps: readonly DryStep[], { style }: View, isCut = false): string {
  /** Whether a step at this depth is still to come, under the same parent. */
  const goesOn = (after: number, depth: number): boolean => {
    const next = steps.find((step, at) => at > after && step.depth <= depth);
    return next ? next.depth === depth : isCut;
  };
  const drawn = steps.map((step, at) => {
    const stems = Array.from({ length: step.depth + 1 }, (_, level) => (goesOn(at, level + 1) ? "│  " : "   "));
    const branch = step.depth === 0 ? "" : stems.slice(0, -2).join("") + (goesOn(at, step.depth) ? "├─ " : "└─ ");
    const prompts = step.prompts ? indent(outline(step.prompts, style), style.dim(stems.join(""))) : "";
    return lines(style.dim(branch) + stepLine(step, style), prompts);
  });
  return lines(...drawn);
}

/** Text is shown as itself, and not as a record with one field. */
function bare(content: unknown): unknown {
  if (Array.isArray(content)) return content.map(bare);
  return isTable(content) && Object.keys(content).join() === "text" ? content.text : content;
}

export function runText(result: Success<"run">, view: View): string {
  const { style } = view;
  const { findings, rest } = splitFindings(result, view);
  const { pipe_ref, dry_run, output, trace = [], trace_omitted, trace_hint: _, model_calls, ...more } = rest;
  const { calls_by_model, working_memory = {}, ...others } = more;
  const valueText = (title: string, { concept, content }: { concept: string; content?: unknown }): string =>
    lines(
      `${style.bold(title)} ${style.dim(concept)}`,
      indent(content === null ? "(absent)" : outline(bare(content), style)),
    );
  const calls = model_calls === undefined ? "" : countOf(model_calls, "model call");
  const byModel = model_calls && calls_by_model ? ` (${cellOf(calls_by_model)})` : "";
  return paragraphs(
    findings,
    lines(
      traceTree(trace, view, !!trace_omitted),
      !!trace_omitted && style.dim(`And ${countOf(trace_omitted, "more step")}: see --trace-offset.`),
    ),
    ...Object.entries(working_memory).map(([name, value]) => valueText(name, value)),
    output && valueText("Output", output),
    lines(
      dry_run
        ? hanging(`Dry run of ${pipe_ref}: models' answers are mocks. Live, it would make ${calls}${byModel}.`, style)
        : `Live run${pipe_ref ? ` of ${pipe_ref}` : ""}${calls && `: ${calls}`}.`,
      fields({ ...others, resolved_models: undefined }, style),
    ),
  );
}
