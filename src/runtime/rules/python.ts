import type { Concept } from "../concepts/concept.js";
import { classNameOf } from "../concepts/writing.js";
import { badRequirement, ignoredRequirement } from "../diagnostics/catalogue/files.js";
import {
  badFunction,
  brokenClassModule,
  brokenFunctionModule,
  pythonSyntax,
  shadowingModule,
  uncheckedPython,
} from "../diagnostics/catalogue/python.js";
import { conceptCycle } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { MethodTree } from "../documents/sources.js";
import type { Library } from "../library/model.js";
import { checkClassModule, classesWithin, unresolvedForModels } from "../python/class-faults.js";
import { classesOf, classModulesOf, pythonModulesOf } from "../python/classes.js";
import { checkFunction, shadowingFiles } from "../python/functions.js";
import type { FoundFault } from "../python/importing.js";
import { comesWithRuntime, knownImportLine } from "../python/known.js";
import { requirementsOf } from "../python/requirements.js";
import { type Place, within } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { listNames } from "../text/wording.js";
import { positionAt } from "../toml/locate.js";
import { type Rule, ruleFor } from "./context.js";

// Standard 9.1.3, "Validation Rules": stages 4 and 7.

/** @quirk class-files-skipped: The reference passes over a file of classes whose imports fail, and stops at any other fault. */
const SKIPS_THE_FILE: readonly FoundFault["fault"][] = [
  "relative",
  "no_module",
  "hidden",
  "not_beside",
  "not_at_top",
  "not_generated",
  "no_name",
  "circular",
  "late_future",
  "uncompiled",
];

const placeAt = (file: SourceFile, offset: number): Place => ({
  file,
  path: [],
  position: positionAt(file, offset),
});

function reportFaults(kind: typeof brokenClassModule, faults: readonly FoundFault[], report: Report): void {
  // Following the import and reading the fields can both find one fault.
  const distinct = new Map(faults.map((one) => [`${one.module.file.name}:${one.at} ${one.fault}`, one]));
  for (const { module, at, ...fault } of distinct.values())
    report(kind.at(placeAt(module.file, at), { ...fault, file: module.file.name }));
}

/** The function that a pipe names is in its method, in a module that imports. */
export const checkNamedFunction = ruleFor("PipeFunc", ({ code: pipe, blueprint, place, tree, output }, { report }) => {
  const [name, at] = [blueprint.function_name, within(place, "function_name")];
  const { fault, imports, unknown } = checkFunction(name, tree, output);
  reportFaults(brokenFunctionModule, imports, report);
  // @quirk python-module-shadows: Beside a function, no top-level module may have the name of one that is installed.
  for (const [module, fileName] of shadowingFiles(tree)) {
    const file = tree.read(fileName);
    if (file) report(shadowingModule.at(placeAt(file, 0), { file: fileName, module }));
  }
  if (fault) {
    const item = classNameOf(output.concept);
    const returns = output.multiplicity === "single" ? item : `ListContent[${item}]`;
    report(badFunction.at(at, { pipe, name, fault, returns, line: knownImportLine(item) }));
  } else if (imports.length === 0) {
    const needs = unknown.length > 0 ? `, and that the machine has ${listNames(unknown)}` : "";
    report(uncheckedPython.at(at, { owner: `The function '${name}'`, unchecked: `what its code does${needs}` }));
  }
});

function classNamesIn({ className, fields }: Concept, seen: Set<Concept["fields"]>): string[] {
  if (className !== undefined) return [className];
  if (seen.size === seen.add(fields).size) return [];
  return [...fields.values()].flatMap(({ type }) => {
    const held = type.kind === "list" ? type.item : type;
    return held.kind === "concept" ? classNamesIn(held.concept, seen) : [];
  });
}

/** A class that a model must fill has annotations that the runtime can resolve. */
export const checkDescribedClass: Rule = ({ traits, output, tree }, { report }) => {
  if (!traits.describesOutput || classesOf(tree).size === 0) return;
  for (const name of classNamesIn(output.concept, new Set()))
    reportFaults(brokenClassModule, unresolvedForModels(name, tree), report);
};

/** The classes that a tree's concepts are made of. */
function usedClasses(library: Library, tree: MethodTree, report: Report): Set<string> {
  const used = new Set<string>();
  const ofConcepts = new Set([...library.concepts.values()].map(({ className }) => className));
  for (const { className, place } of library.concepts.values()) {
    if (className === undefined || !place || !tree.bundles.includes(place.file)) continue;
    for (const name of classesWithin(className, tree).names) used.add(name);
    // A circle through a class that is no concept's is not one of concepts.
    const { cycle } = classesWithin(className, tree, ofConcepts);
    if (cycle) report(conceptCycle.at(place, { chain: cycle }));
  }
  return used;
}

function checkClasses(library: Library, tree: MethodTree, report: Report): void {
  const used = usedClasses(library, tree, report);
  for (const module of classModulesOf(tree)) {
    const { faults, inUse, unknown } = checkClassModule(module, tree, used);
    const isUsed = [...module.classes.keys()].some((name) => used.has(name));
    const isSkipped = unknown.length > 0 || faults.some(({ fault }) => SKIPS_THE_FILE.includes(fault));
    if (isUsed || !isSkipped) reportFaults(brokenClassModule, [...faults, ...inUse], report);
    if (isUsed && unknown.length > 0) {
      const unchecked = `that the machine has ${listNames(unknown)}`;
      report(uncheckedPython.at(placeAt(module.file, 0), { owner: `'${module.file.name}'`, unchecked }));
    }
  }
}

/** @quirk requirements-need-python: `requirements.txt` is read only in a method that has a Python file. */
function checkRequirements(tree: MethodTree, hasPython: boolean, report: Report): void {
  const file = tree.read("requirements.txt");
  if (!file) return;
  const requirements = requirementsOf(tree);
  const lineAt = (line: number): Place => ({ file, path: [], position: { line, column: 1 } });
  for (const { line, text, name, mended } of requirements) {
    const kind = hasPython ? badRequirement : ignoredRequirement;
    if (name === undefined) report(kind.at(lineAt(line), { line: text.slice(0, 300), mended }));
  }
  const others = requirements.filter(({ name, text }) => name !== undefined && !comesWithRuntime(text));
  if (hasPython && others[0]) {
    const unchecked = `that the machine has ${listNames(others.map(({ text }) => text))}, without which the runtime refuses the method`;
    report(uncheckedPython.at(lineAt(others[0].line), { owner: "'requirements.txt'", unchecked }));
  }
}

/**
 * @quirk every-python-file-read: The reference reads every Python file of a method, and its requirements, whether or
 * not a pipe uses them.
 */
export function checkPythonFiles(library: Library, tree: MethodTree, report: Report): void {
  const modules = pythonModulesOf(tree);
  for (const { file, error } of modules) {
    // @quirk python-byte-order-mark: A Python file must be UTF-8 with no byte order mark, though Python itself takes one.
    if (file.encoding)
      report(
        pythonSyntax.at(placeAt(file, 0), {
          reason: `it is saved as ${file.encoding}, and the runtime reads only UTF-8 with no byte order mark`,
        }),
      );
    else if (error) report(pythonSyntax.at(placeAt(file, error.at), { reason: error.reason }));
  }
  if (modules.length > 0) checkClasses(library, tree, report);
  checkRequirements(tree, modules.length > 0, report);
}
