import { condition, llm, sequence, step, TEXT } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

const chain = (length) =>
  Object.fromEntries(
    Array.from({ length }, (_, at) => [
      `p${at}`,
      at === length - 1 ? llm() : sequence({}, "Text", step(`p${at + 1}`, "x")),
    ]),
  );

refuses(
  [
    "an unknown pipe, as one error",
    ["unknown_pipe at pipe.m.steps[0].pipe: nope"],
    { m: sequence(TEXT, "Text", step("nope", "x")) },
  ],
  [
    "a condition that calls itself",
    ["circular_dependency_error at pipe.m.outcomes.a: m"],
    { m: condition(TEXT, "Text", "t", { a: "m" }) },
  ],
  ["21 pipes deep", ["pipe_depth_exceeded at pipe.p0"], chain(21)],
  [
    "a package that is not installed",
    ["dependency_missing at pipe.m.steps[0].pipe: github"],
    { m: sequence(TEXT, "Text", step("github.com/acme/tools->x.y", "x")) },
  ],
);

passes(["20 pipes deep", [], chain(20)]);
