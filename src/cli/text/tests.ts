import { countOf } from "../../runtime/text/wording.js";
import type { FailureResult } from "../../schemas/results.js";
import type { TestReport } from "../../tools/test.js";
import { diffText } from "./changes.js";
import { placeOf, quote } from "./diagnostics.js";
import { failureText } from "./failure.js";
import { outline } from "./fields.js";
import { hanging, indent, lines, paragraphs } from "./layout.js";
import { oneLine } from "./printable.js";
import { shortPath, type View } from "./view.js";

type Gap = TestReport["coverage"]["uncovered"][number];

export function failedCase(failure: TestReport["failures"][number], view: View): string {
  const { name, location, message, expected, actual, diff } = failure;
  const { style } = view;
  return lines(
    hanging(
      `${style.bold(`${placeOf(location, view)}:`)} ${style.red("failed:")} ${oneLine(`${name}: ${message}`)}`,
      style,
    ),
    quote(location, view, style.red),
    indent(diff ? diffText(diff, style) : outline({ expected, actual }, style)),
  );
}

function gapLine({ pipe_ref, outcome, location, reason }: Gap, view: View): string {
  const what = outcome === undefined ? pipe_ref : `outcome '${outcome}' of ${pipe_ref}`;
  const why = reason === undefined ? "" : `: ${reason}`;
  return `${placeOf(location, view)}: ${view.style.yellow("not covered:")} ${oneLine(what + why)}`;
}

export function testText(report: TestReport, view: View): string {
  const { green, red, dim } = view.style;
  const { passed, failed, failures, failures_omitted, coverage, cases = [], generated, changed_files = [] } = report;
  const { pipes, outcomes, uncovered, uncovered_omitted } = coverage;
  const explained = (gap: Gap): Gap =>
    generated?.unreached.find(({ pipe_ref, outcome }) => pipe_ref === gap.pipe_ref && outcome === gap.outcome) ?? gap;
  return paragraphs(
    lines(...cases.map((one) => `${one.passed ? green("✓") : red("✗")} ${oneLine(one.name)}`)),
    ...failures.map((failure) => failedCase(failure, view)),
    !!failures_omitted && dim(`And ${countOf(failures_omitted, "more failure")}.`),
    lines(
      ...uncovered.map((gap) => gapLine(explained(gap), view)),
      !!uncovered_omitted && dim(`And ${uncovered_omitted} more.`),
    ),
    ...Object.entries(report.files ?? {}).map(([name, text]) => lines(dim(`# ${name}`), text.trimEnd())),
    lines(
      ...(report.files && Object.keys(report.files).length > 0 ? [] : changed_files).map(
        (path) => `Wrote ${shortPath(path)}`,
      ),
      `${view.label}: ${(failed > 0 ? red : green)(`${passed} passed, ${failed} failed`)}. ` +
        `Covered: ${pipes.covered} of ${countOf(pipes.total, "pipe")}, ${outcomes.covered} of ${countOf(outcomes.total, "outcome")}.`,
    ),
  );
}

/** Failed cases come with the whole report. */
export const failedTestText = (failure: FailureResult, view: View): string =>
  "coverage" in failure ? testText(failure as unknown as TestReport, view) : failureText(failure, view);
