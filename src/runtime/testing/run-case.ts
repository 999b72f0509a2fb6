import { dirname } from "node:path";
import { itemOf } from "../diagnostics/report.js";
import { within } from "../text/place.js";
import type { TestCase } from "./cases.js";
import { missesOf } from "./expectations.js";
import type { Miss } from "./miss.js";
import { type Performance, perform, Refusal, type Subject } from "./perform.js";

const NO_FAILURE = "no failure";

export interface CaseResult {
  readonly misses: readonly Miss[];
  /** Undefined where the run could not start. */
  readonly run?: Performance;
}

interface Fault {
  readonly code: string;
  readonly message: string;
}

function errorMisses({ expect: { error }, place }: TestCase, fault: Fault | undefined): Miss[] {
  const actual = fault ? `${fault.message} [${fault.code}]` : NO_FAILURE;
  if (error === undefined)
    return fault ? [{ place, message: `The run failed: ${fault.message}`, expected: NO_FAILURE, actual }] : [];
  if (fault && actual.includes(error)) return [];
  const message = fault ? "The run failed for another reason." : "The run did not fail.";
  return [{ place: within(place, "expect", "error"), message, expected: error, actual }];
}

function refused(testCase: TestCase, { path, failure }: Refusal): Miss[] {
  const { message, hint, details } = failure.fields;
  const { error, ...others } = testCase.expect;
  // A case may expect that a value is refused. Nothing ran then, so it can expect no more.
  const isExpectable = path[0] === "inputs" && error !== undefined && Object.keys(others).length === 0;
  if (isExpectable) return errorMisses(testCase, { code: String(details?.code), message });
  const name = /^[^.[]*/.exec(String(details?.path ?? ""))?.[0];
  const place = within(testCase.place, ...path, ...(name && path.length > 0 ? [name] : []));
  return [{ place, message: `${message} ${hint}`, expected: "a case that fits the method", actual: message }];
}

/** `base` is where the relative paths of a case that is in no file start. */
export async function runCase(testCase: TestCase, subject: Subject, base: string): Promise<CaseResult> {
  const { path } = testCase.place.file;
  let run: Performance;
  try {
    run = await perform(testCase, subject, path === undefined ? base : dirname(path));
  } catch (error) {
    if (error instanceof Refusal) return { misses: refused(testCase, error) };
    throw error;
  }
  const ofError = errorMisses(testCase, run.failure && itemOf(run.failure.diagnostic));
  // What is lacking after a failure that nobody expected only follows from it.
  const isCutShort = run.failure && ofError.length > 0;
  return { run, misses: isCutShort ? ofError : [...ofError, ...missesOf(testCase, run, subject)] };
}
