import type { Workspace } from "../runtime/workspace/workspace.js";
import type { FailureResult, Location } from "../schemas/results.js";
import type { TestReport } from "../tools/test.js";
import type { Outcome } from "./several.js";
import { failureText } from "./text/failure.js";
import { allPrintable, printable } from "./text/printable.js";
import { PLAIN } from "./text/style.js";
import { failedCase } from "./text/tests.js";
import { type View, viewOf } from "./text/view.js";

type Attributes = Readonly<Record<string, string | number>>;

interface Tally {
  readonly tests: number;
  readonly failures: number;
  readonly errors: number;
}

/** With the control codes, these are all that XML cannot hold, even escaped. */
const NO_CHARACTERS = /[\p{Cs}\ufffe\uffff]/gu;

const escaped = (text: string, marks: RegExp): string =>
  printable(text)
    .replace(NO_CHARACTERS, "\ufffd")
    .replace(marks, (mark) => `&#${mark.charCodeAt(0)};`);

function element(name: string, attributes: Attributes, content: string | readonly string[]): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(`${value}`, /[&<>"\t\n]/g)}"`);
  const start = `<${name}${written.join("")}`;
  if (content.length === 0) return `${start}/>`;
  return `${start}>${typeof content === "string" ? escaped(content, /[&<>]/g) : `\n${content.join("\n")}\n`}</${name}>`;
}

function caseElements({ cases = [], failures }: TestReport, view: View): string[] {
  const keyOf = (name: string, { file }: Location): string => JSON.stringify([file, name]);
  const failuresOf = new Map<string, TestReport["failures"]>();
  for (const failure of failures) {
    const key = keyOf(failure.name, failure.location);
    if (!failuresOf.get(key)?.push(failure)) failuresOf.set(key, [failure]);
  }
  return cases.map(({ name, location, passed }) => {
    const own = passed ? [] : (failuresOf.get(keyOf(name, location)) ?? []);
    const story = own.map((failure) => failedCase(failure, view)).join("\n\n");
    const attributes = { name, classname: view.label, file: view.fileOf(location.file).name, line: location.line };
    return element(
      "testcase",
      attributes,
      passed ? [] : [element("failure", { message: own[0]?.message ?? "" }, story)],
    );
  });
}

/** A method whose cases could not be run is one test with an error, so that no report of it is green. */
function errorElement(failure: FailureResult, view: View): string {
  const error = element("error", { message: failure.message, type: failure.error_type }, failureText(failure, view));
  return element("testcase", { name: "the cases can be run", classname: view.label }, [error]);
}

function suiteOf([args, given]: Outcome, workspace: Workspace): { tally: Tally; xml: string } {
  const view = viewOf(given, { command: "test", args, workspace }, PLAIN);
  const result = allPrintable(given);
  const report = result as unknown as TestReport;
  const [tally, cases] =
    result.success || "coverage" in result
      ? [{ tests: report.passed + report.failed, failures: report.failed, errors: 0 }, caseElements(report, view)]
      : [{ tests: 1, failures: 0, errors: 1 }, [errorElement(result, view)]];
  return { tally, xml: element("testsuite", { name: view.label, ...tally }, cases) };
}

/** One suite a method. A failure's text is what a terminal shows of it. */
export function junitXml(outcomes: readonly Outcome[], workspace: Workspace): string {
  const suites = outcomes.map((outcome) => suiteOf(outcome, workspace));
  const total = (key: keyof Tally): number => suites.reduce((sum, { tally }) => sum + tally[key], 0);
  const tally = { tests: total("tests"), failures: total("failures"), errors: total("errors") };
  const root = element(
    "testsuites",
    tally,
    suites.map(({ xml }) => xml),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
