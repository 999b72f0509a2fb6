import { defineError } from "../diagnostic.js";
import { shapeKinds } from "./shape.js";

const CODE = "mthds_mcp.test_invalid";

export const TEST_SHAPE = shapeKinds(CODE, "a test file");

export const { unknownKey: unknownTestKey, missingKey: missingTestKey, wrongValue: wrongTestValue } = TEST_SHAPE;

export const emptyCase = defineError<{ name: string }>({
  code: CODE,
  errorType: "case_expects_nothing",
  summary: "A test case expects nothing.",
  message: ({ name }) => `Case '${name}' expects nothing.`,
  hint: () =>
    "Give it a [case.expect] with ran, not_ran, steps, wiring, model_calls, models, prompts, assert, output or error.",
});

export const badAssertion = defineError<{ name: string; reason: string }>({
  code: CODE,
  errorType: "invalid_assertion",
  summary: "An `assert` of a test case is not one Jinja expression.",
  message: ({ name, reason }) => `Case '${name}' has an assert that cannot be read: ${reason}.`,
  hint: () => 'Write one Jinja expression with no braces, such as "output | length == 2".',
});
