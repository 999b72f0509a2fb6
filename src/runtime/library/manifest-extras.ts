import { isTable } from "../../schemas/toml.js";
import { fits } from "../concepts/compatibility.js";
import { badManifestExtra, missingExample } from "../diagnostics/catalogue/facts.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { MethodTree } from "../documents/sources.js";
import { compileTemplate } from "../template/compile.js";
import { keyWithin, type Place, within } from "../text/place.js";
import type { Library, Pipe } from "./model.js";

function resultLineProblem(source: string): string | undefined {
  if (source.trim() === "") return "is empty";
  const { faults, reads } = compileTemplate(source, { category: "basic", inputs: new Set(), shorthands: false });
  const fault = faults.find(({ kind }) => kind === "syntax" || kind === "limit");
  if (fault) return `does not parse: ${fault.reason}`;
  const stray = reads.find(({ path }) => path[0] !== "output");
  return stray && `reads '${stray.path[0]}', and its only variable is 'output'`;
}

function parsed(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

/** Only names and concepts are checked here. The contents are, when the example is run. */
function exampleProblem(values: unknown, pipe: Pipe, library: Library): string | undefined {
  if (!isTable(values)) return "is not a JSON object";
  for (const [name, value] of Object.entries(values)) {
    const slot = pipe.inputs.get(name);
    if (!slot) return `gives '${name}', which is not an input of '${pipe.code}'`;
    if (!isTable(value) || typeof value.concept !== "string" || value.content === undefined)
      return `does not give '${name}' as {concept, content}`;
    const concept = library.concept(value.concept, pipe.domain);
    if (!concept || !fits(concept, slot.concept)) return `gives '${name}' as ${value.concept}, not ${slot.concept.ref}`;
  }
  const [missing] =
    [...pipe.inputs].find(([name, slot]) => slot.presence !== "optional" && !Object.hasOwn(values, name)) ?? [];
  return missing && `lacks the input '${missing}'`;
}

/** Standard 9.2, "Result line" and "Example inputs". */
export function checkManifestExtras(tree: MethodTree, library: Library, report: Report): void {
  if (!tree.manifest) return;
  const { identity, file } = tree.manifest;
  const table: Place = { file, path: ["package"] };
  const refuse = (place: Place, what: string, problem: string | undefined): void => {
    if (problem) report(badManifestExtra.at(place, { what, problem }));
  };
  for (const key of ["result_line", "examples"] as const) {
    if (identity[key] === undefined) continue;
    report(aheadOfRuntime.at(keyWithin(table, key), { feature: `'${key}' in a manifest (9.2)`, instead: "remove it" }));
    if (identity.main_pipe === undefined) refuse(keyWithin(table, key), key, "needs a main_pipe in the manifest");
  }
  if (identity.result_line !== undefined)
    refuse(within(table, "result_line"), "result_line", resultLineProblem(identity.result_line));
  if (!identity.examples) return;
  const pipe = [...library.pipes.values()].find((one) => one.tree === tree && one.code === identity.main_pipe);
  for (const [index, name] of identity.examples.entries()) {
    const place = within(table, "examples", index);
    if (!tree.names.has(name) || name === "inputs.json") report(missingExample.at(place, { name }));
    else if (pipe) refuse(place, `example '${name}'`, exampleProblem(parsed(tree.read(name)?.text), pipe, library));
  }
}
