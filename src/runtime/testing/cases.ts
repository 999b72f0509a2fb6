import {
  type CaseFields,
  type Expectations,
  isNullTable,
  NULL_TABLE,
  testCaseSchema,
  testFileSchema,
} from "../../schemas/test-case.js";
import { isTable, type TomlValue } from "../../schemas/toml.js";
import { badAssertion, emptyCase, TEST_SHAPE } from "../diagnostics/catalogue/testing.js";
import { type Diagnostic, isError, type Report } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import { checkShape, valueAt } from "../documents/check-shape.js";
import { parseToml } from "../documents/parse-toml.js";
import { type Place, within } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { countOf } from "../text/wording.js";
import { type Assertion, readAssertion } from "./assertions.js";

const MOST_FAULTS = 30;

export interface TestCase extends CaseFields {
  readonly expect: Expectations;
  readonly assertions: readonly Assertion[];
  readonly place: Place;
}

/** A test file's value, with null where it says so. */
export function withNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withNulls);
  if (!isTable(value)) return value;
  return isNullTable(value)
    ? null
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withNulls(item)]));
}

/** JSON as a test file holds it. */
export function asToml(value: unknown): TomlValue {
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (Array.isArray(value)) return value.map(asToml);
  if (!isTable(value)) return (value ?? NULL_TABLE) as TomlValue;
  const given = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(given.map(([key, item]) => [key, asToml(item)]));
}

function expectsSomething({
  ran,
  not_ran,
  steps,
  wiring,
  model_calls,
  models,
  prompts,
  assert,
  output,
  error,
}: Expectations): boolean {
  const isBlank =
    typeof output === "string" ? output.trim() === "" : isTable(output) && Object.keys(output).length === 0;
  const hasOutput = output !== undefined && !isBlank;
  const sizes = [ran?.length, not_ran?.length, assert?.length, wiring?.size, models?.size, prompts?.size];
  return hasOutput || sizes.some(Boolean) || (steps ?? model_calls ?? error) !== undefined;
}

function readCase(data: unknown, place: Place, report: Report): TestCase[] {
  const written = valueAt(data, ["name"]);
  const owner = typeof written === "string" ? `Case '${written}'` : `Case ${Number(place.path[1]) + 1}`;
  let isSound = true;
  const refuse: Report = (diagnostic) => {
    isSound = false;
    report(diagnostic);
  };
  const fields = checkShape(testCaseSchema, data, { owner, place, report: refuse, kinds: TEST_SHAPE });
  if (!fields) return [];
  const { name, expect = {} } = fields;
  if (isSound && !expectsSomething(expect)) report(emptyCase.at(within(place, "expect"), { name }));
  const assertions = (expect.assert ?? []).flatMap((source, index) => {
    const assertion = readAssertion(source);
    if (typeof assertion !== "string") return [assertion];
    report(badAssertion.at(within(place, "expect", "assert", index), { name, reason: assertion }));
    return [];
  });
  return [{ ...fields, expect, assertions, place }];
}

function casesIn(file: SourceFile, report: Report): TestCase[] {
  const data = parseToml(file, report);
  const subject = { owner: "The test file", place: { file, path: [] }, report, kinds: TEST_SHAPE };
  const cases = (data && checkShape(testFileSchema, data, subject))?.case ?? [];
  return cases.flatMap((one, index) => readCase(one, { file, path: ["case", index] }, report));
}

/** The cases of the files, in order. Fails with every fault of their form, so that a slip is never a pass. */
export function readCases(files: readonly SourceFile[]): TestCase[] {
  const faults: Diagnostic[] = [];
  const cases = files.flatMap((file) => casesIn(file, (fault) => isError(fault) && faults.push(fault)));
  const items = faults.slice(0, MOST_FAULTS).map((fault) => itemOf(fault));
  const [first] = items;
  if (!first) return cases;
  const { file, line } = first.location;
  const more = faults.length > 1 ? ` And ${countOf(faults.length - 1, "more fault")}: see test_errors.` : "";
  throw new Failure({
    errorType: "TestFileError",
    domain: "input",
    message: `${file}:${line}: ${first.message}${more}`,
    hint: first.hint,
    details: { code: first.code, location: first.location, test_errors: items },
  });
}
