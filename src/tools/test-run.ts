import { basename, dirname } from "node:path";
import type { CheckedMethod } from "../runtime/check-method.js";
import { argumentFailure, Failure, limitFailure } from "../runtime/diagnostics/failure.js";
import { isTooDeep } from "../runtime/documents/parse-toml.js";
import { LIMITS } from "../runtime/limits.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { asToml, readCases, type TestCase } from "../runtime/testing/cases.js";
import { Coverage, gapOf } from "../runtime/testing/coverage.js";
import type { Suite } from "../runtime/testing/generate/generate.js";
import { failureOf } from "../runtime/testing/miss.js";
import type { Subject } from "../runtime/testing/perform.js";
import { runCase } from "../runtime/testing/run-case.js";
import { SuiteFiles } from "../runtime/testing/suite-files.js";
import { casesText } from "../runtime/testing/write-cases.js";
import { countOf, listNames } from "../runtime/text/wording.js";
import { locate } from "../runtime/toml/locate.js";
import { isTestName } from "../runtime/workspace/beside.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import type { TomlTable } from "../schemas/toml.js";
import { validMethod } from "./method.js";
import type { TestArguments, TestReport } from "./test.js";
import type { ToolContext } from "./tool.js";

/** In a server's reply. */
const MOST_LISTED = 20;

/** A path may name one test file, whose method is then that of its folder, or of the folder above `tests`. */
export function methodOfTest(path: string, workspace: Workspace): { path: string; only?: string } {
  if (!isTestName(basename(path)) || workspace.kindOf(path) !== "file") return { path };
  const only = workspace.resolve(path);
  const folder = dirname(only);
  return { path: basename(folder) === "tests" ? dirname(folder) : folder, only };
}

function inlineCases(cases: readonly object[]): { tables: TomlTable[]; read: TestCase[] } {
  if (isTooDeep(cases, 2)) throw limitFailure("A case", `${LIMITS.nesting} levels of nesting`);
  const tables = cases.map((one) => asToml(one) as TomlTable);
  return { tables, read: readCases([{ name: "cases", text: casesText(tables) }]) };
}

async function generated(method: CheckedMethod, subject: Subject, files: SuiteFiles): Promise<Suite> {
  readCases(files.files);
  files.dropGenerated();
  const { generateSuite } = await import("../runtime/testing/generate/generate.js");
  const suite = await generateSuite(
    method,
    subject,
    readCases(files.files).map(({ name }) => name),
  );
  files.addGenerated(suite.cases);
  return suite;
}

function chosen(cases: readonly TestCase[], filter: string | undefined, suite: Suite | undefined): TestCase[] {
  const words = filter?.toLowerCase() ?? "";
  const kept = cases.filter(({ name }) => name.toLowerCase().includes(words));
  if (kept.length > 0) return kept;
  if (cases.length > 0)
    throw argumentFailure(
      `No case has '${filter?.slice(0, 200)}' in its name.`,
      `The cases are ${listNames(cases.map(({ name }) => name.slice(0, 100)))}.`,
    );
  const [reason] = suite?.unreached.values() ?? [];
  throw new Failure({
    errorType: "NoTestsError",
    domain: "input",
    message: suite
      ? `No case could be generated. ${reason ?? "The method has no pipe."}`
      : "The method has no test cases.",
    hint: `${suite ? "Write" : "Generate them, or write"} [[case]] tables in a file named *.test.toml beside it.`,
  });
}

function saved({ changes }: SuiteFiles, workspace: Workspace): Pick<TestReport, "changed_files" | "files"> {
  workspace.write(
    changes.flatMap(({ before, after: { path, text } }) =>
      path ? { path, content: text, replaces: before ?? false } : [],
    ),
  );
  const inline = changes.flatMap(({ after }) => (after.path ? [] : [[after.name, after.text]]));
  return {
    changed_files: changes.map(({ after }) => after.path ?? after.name),
    files: inline.length > 0 ? Object.fromEntries(inline) : undefined,
  };
}

async function reportOf(cases: readonly TestCase[], method: CheckedMethod, subject: Subject, suite: Suite | undefined) {
  const coverage = new Coverage(method);
  const report: Required<Pick<TestReport, "cases" | "failures">> = { cases: [], failures: [] };
  for (const one of cases) {
    const { misses, run } = await runCase(one, subject, method.sources.home ?? subject.workspace.base);
    if (run) coverage.add(run);
    report.cases.push({ name: one.name, location: locate(one.place), passed: misses.length === 0 });
    for (const miss of misses) report.failures.push(failureOf(one.name, miss));
  }
  const passed = report.cases.filter((one) => one.passed).length;
  const unreached = [...(suite?.unreached ?? [])].map(([goal, reason]) => gapOf(goal, reason));
  return {
    passed,
    failed: cases.length - passed,
    ...report,
    coverage: coverage.summary(suite?.unreached),
    generated: suite && { cases: suite.cases.length, unreached },
  };
}

function cut({ cases: _, failures, coverage, generated: made, ...rest }: TestReport): TestReport {
  const omitted = (list: readonly unknown[]) => (list.length > MOST_LISTED ? list.length - MOST_LISTED : undefined);
  const { uncovered } = coverage;
  return {
    ...rest,
    failures: failures.slice(0, MOST_LISTED),
    failures_omitted: omitted(failures),
    coverage: { ...coverage, uncovered: uncovered.slice(0, MOST_LISTED), uncovered_omitted: omitted(uncovered) },
    generated: made && { ...made, unreached: made.unreached.slice(0, MOST_LISTED) },
  };
}

export async function runTests(args: TestArguments, context: ToolContext): Promise<TestReport> {
  const { workspace } = context;
  if (args.save && !args.cases && !args.generate) throw argumentFailure("save is for cases.", "Give cases with it.");
  const target = args.path === undefined ? undefined : methodOfTest(args.path, workspace);
  const method = await validMethod({ ...args, path: target?.path }, context);
  const subject = { library: method.library, deck: loadDeck(workspace, method.sources.tree.root), workspace };
  const files = new SuiteFiles(method.sources);
  const inline = args.cases && inlineCases(args.cases);
  if (inline && args.save) files.addWritten(inline.tables);
  const suite = args.generate ? await generated(method, subject, files) : undefined;

  const named = files.files.filter(({ path }) => target?.only === undefined || path === target.only);
  const cases = chosen(inline ? inline.read : readCases(named), args.filter, suite);
  const whole = {
    ...(await reportOf(cases, method, subject, suite)),
    ...(args.save || args.generate ? saved(files, workspace) : {}),
  };
  const report = context.cutsResults ? cut(whole) : whole;
  const [first] = report.failures;
  if (!first) return report;
  throw new Failure({
    errorType: "TestFailedError",
    domain: "input",
    message: `${report.failed} of ${countOf(cases.length, "case")} failed. ${first.location.file}:${first.location.line}: ${first.message}`,
    hint: "Mend the method. If it changed on purpose, mend the case; generate refreshes those that it wrote.",
    details: { ...report },
  });
}
