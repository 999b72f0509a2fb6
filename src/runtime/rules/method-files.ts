import { badRequirement } from "../diagnostics/catalogue/files.js";
import { badFunction, pythonSyntax, uncheckedPython } from "../diagnostics/catalogue/python.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { MethodTree } from "../documents/sources.js";
import { pythonModulesOf } from "../python/classes.js";
import { checkFunction } from "../python/functions.js";
import { within } from "../text/place.js";
import { listNames } from "../text/wording.js";
import { positionAt } from "../toml/locate.js";
import { ruleFor } from "./context.js";

const REQUIREMENT = /^[A-Za-z0-9][\w.-]*(?: *\[[\w ,.-]*\])?(?: *\(?[<>=!~][\w<>=!~.*+, ]*\)?)?(?: *;.*)?$/;

/** The function that a pipe names is in its method. */
export const checkNamedFunction = ruleFor("PipeFunc", ({ code: pipe, blueprint, place, tree, output }, { report }) => {
  const [name, at] = [blueprint.function_name, within(place, "function_name")];
  const outcome = checkFunction(name, tree, output);
  if (typeof outcome === "string") report(badFunction.at(at, { pipe, name, fault: outcome }));
  else {
    const imports = outcome.packages.length > 0 ? `, which needs ${listNames(outcome.packages)}` : "";
    report(
      uncheckedPython.at(at, {
        owner: `The function '${name}'`,
        unchecked: `its body, and that its module imports${imports}`,
      }),
    );
  }
});

/** The runtime reads every Python file of a method, and its requirements, whether or not a pipe uses them. */
export function checkPythonFiles(tree: MethodTree, report: Report): void {
  for (const { file, errorAt } of pythonModulesOf(tree)) {
    if (errorAt !== undefined)
      report(
        pythonSyntax.at(
          { file, path: [], position: positionAt(file, errorAt) },
          { reason: "it cannot be read past this point" },
        ),
      );
  }
  const file = tree.read("requirements.txt");
  for (const [index, written] of file?.text.split("\n").entries() ?? []) {
    const line = written
      .replace(/(?:^|\s)#.*/s, "")
      .trim()
      .slice(0, 300);
    if (file && line && !REQUIREMENT.test(line))
      report(badRequirement.at({ file, path: [], position: { line: index + 1, column: 1 } }, { line }));
  }
}
