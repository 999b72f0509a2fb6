import { isFieldPath, isSnakeCase, parseSlot } from "../../schemas/names.js";
import { modelChoicesOf, type PipeBlueprint, type PipeKind, traitsOf } from "../../schemas/pipe.js";
import type { Step } from "../../schemas/pipes/common.js";
import { SIZE_TIERS } from "../../schemas/pipes/img-gen.js";
import type { Answers } from "../../schemas/pipes/judge.js";
import type { TomlPath } from "../../schemas/toml.js";
import {
  badBinding,
  badName,
  itemNameCollision,
  type KeyRule,
  keyRuleBroken,
  repeatedResult,
} from "../diagnostics/catalogue/declarations.js";
import { looseDeclaration } from "../diagnostics/catalogue/operators.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { type Place, within } from "../text/place.js";
import { isFieldName } from "./read-concept.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

/** Reports the faults of one pipe's table. */
class Checker {
  /** Whether the pipe still says what it does, so that its flow is worth checking. */
  coherent = true;

  constructor(
    readonly pipe: string,
    readonly place: Place,
    readonly report: Report,
  ) {}

  refuse(isBroken: boolean, rule: KeyRule, ...path: TomlPath): void {
    if (isBroken) this.report(keyRuleBroken.at(within(this.place, ...path), { owner: `Pipe '${this.pipe}'`, rule }));
  }

  /** The same, for a fault after which nothing more can be said of the pipe. */
  halt(isBroken: boolean, rule: KeyRule, ...path: TomlPath): void {
    this.refuse(isBroken, rule, ...path);
    this.coherent &&= !isBroken;
  }

  binding(isBroken: boolean, rule: Parameters<typeof badBinding.at>[1]["rule"], ...path: TomlPath): void {
    if (isBroken) this.report(badBinding.at(within(this.place, ...path), { pipe: this.pipe, rule }));
    this.coherent &&= !isBroken;
  }

  storedName(name: string | undefined, ...path: TomlPath): void {
    if (name === undefined || (isSnakeCase(name) && name !== "main_stuff" && name !== "self")) return;
    this.report(badName.at(within(this.place, ...path), { pipe: this.pipe, name }));
  }

  collision(isBroken: boolean, name: string, ...path: TomlPath): void {
    if (isBroken) this.report(itemNameCollision.at(within(this.place, ...path), { pipe: this.pipe, name }));
    this.coherent &&= !isBroken;
  }
}

const isList = (slot: string): boolean => (parseSlot(slot)?.multiplicity ?? "single") !== "single";
const bothOrNeither = (a: unknown, b: unknown): boolean => (a === undefined) === (b === undefined);

function checkStep(step: Step, check: Checker, ...path: [key: "steps" | "branches", index: number]): void {
  const { pipe, from, result, batch_over: list, batch_as: item, nb_output: count, multiple_output: many } = step;
  const inBranch = path[0] === "branches";
  if (from !== undefined) {
    check.binding(inBranch, "branch", ...path);
    check.binding(pipe !== undefined, "both", ...path);
    check.binding(
      [list, item, count, many].some((value) => value !== undefined),
      "keys",
      ...path,
    );
    check.binding(!isSnakeCase(result ?? ""), "result", ...path, "result");
    check.binding(!isFieldPath(from), "path", ...path, "from");
    if (result === "main_stuff") check.storedName(result, ...path, "result");
    return;
  }
  check.halt(pipe === undefined, "step_pipe", ...path);
  check.halt(inBranch && result === undefined, "branch_result", ...path);
  check.halt(count !== undefined && many !== undefined, "count_pair", ...path);
  check.halt(!bothOrNeither(list, item), "batch_pair", ...path);
  check.storedName(result, ...path, "result");
  check.storedName(item, ...path, "batch_as");
  if (list === undefined) return;
  check.collision(list === item, list, ...path, "batch_as");
  if (list.includes("."))
    check.binding(inBranch || !isFieldPath(list), inBranch ? "branch" : "path", ...path, "batch_over");
  else if (list.startsWith("_bound_")) check.storedName(list, ...path, "batch_over");
}

function checkAnswers({ options, levels, criteria, threshold }: Answers, check: Checker, ...path: TomlPath): void {
  check.halt(!!options && !!levels, "options_and_levels", ...path, "levels");
  check.refuse(!!(options ?? levels) && (criteria ?? threshold) !== undefined, "yes_no_keys", ...path);
  check.refuse(
    !!options && (options.size < 2 || [...options.keys()].some((key) => key.trim() === "")),
    "two_answers",
    ...path,
    "options",
  );
  if (!levels) return;
  const isBlank = levels.some((level) => typeof level !== "string" && !level.label && !level.description);
  check.refuse(levels.length < 2 || isBlank, "two_answers", ...path, "levels");
  const labels = new Set(levels.flatMap((level) => (typeof level === "string" ? [] : (level.label ?? []))));
  check.refuse(labels.size > 0 && labels.size < levels.length, "level_labels", ...path, "levels");
}

/** The rules that follow from a type's traits. */
function checkTraits(pipe: PipeBlueprint, check: Checker): void {
  const { takesOneInput, givesOneValue } = traitsOf(pipe.type);
  check.halt(takesOneInput && pipe.inputs?.size !== 1, "one_input", "inputs");
  check.refuse(givesOneValue && isList(pipe.output), "single_output", "output");
  for (const [key, choice] of modelChoicesOf(pipe))
    check.refuse(
      typeof choice === "object" && !!choice.reasoning_effort && !!choice.reasoning_budget,
      "reasoning",
      key,
    );
}

const RULES: { readonly [Kind in PipeKind]?: (pipe: PipeBlueprint<Kind>, check: Checker) => void } = {
  PipeCompose({ template, construct }, check) {
    check.halt(bothOrNeither(template, construct), "template_or_construct");
    check.halt(construct?.size === 0, "empty_construct", "construct");
  },
  PipeExtract({ output }, check) {
    check.refuse(output !== "Page[]" && output !== "native.Page[]", "extract_output", "output");
  },
  PipeImgGen({ size, aspect_ratio: ratio, output }, check) {
    check.refuse(
      ratio !== undefined && size !== undefined && !SIZE_TIERS.includes(String(size)),
      "size_and_ratio",
      "size",
    );
    check.refuse(parseSlot(output)?.multiplicity === "list", "counted_images", "output");
  },
  PipeStructure({ table, sheet_range: range }, check) {
    check.refuse(table !== undefined && range !== undefined, "sheet_range", "sheet_range");
  },
  PipeJudge(pipe, check) {
    const { question, questions, options, levels, criteria, threshold } = pipe;
    check.halt(bothOrNeither(question, questions) || questions?.size === 0, "question_or_questions");
    if (!questions) checkAnswers(pipe, check);
    else check.refuse((options ?? levels ?? criteria ?? threshold) !== undefined, "answers_beside_questions");
    for (const [name, answers] of questions ?? []) {
      check.refuse(!isFieldName(name), "field_name", "questions", name);
      checkAnswers(answers, check, "questions", name);
    }
  },
  PipeDocGen({ format, template, template_file: file }, check) {
    check.halt(template !== undefined && file !== undefined, "template_sources", "template");
    check.halt(format === "pptx" && file === undefined, "template_file", "format");
  },
  PipeSequence({ steps }, check) {
    check.halt(steps.length === 0, "no_steps", "steps");
    for (const [index, step] of steps.entries()) checkStep(step, check, "steps", index);
  },
  PipeParallel({ branches }, check) {
    const { pipe, place, report } = check;
    if (branches.length === 0)
      report(looseDeclaration.at(within(place, "branches"), { owner: `Pipe '${pipe}'`, slip: "no_branches" }));
    const results = new Set<string>();
    for (const [index, step] of branches.entries()) {
      checkStep(step, check, "branches", index);
      const { result: name } = step;
      if (name === undefined) continue;
      if (results.has(name)) report(repeatedResult.at(within(place, "branches", index, "result"), { pipe, name }));
      results.add(name);
    }
  },
  PipeBatch({ inputs, input_list_name: list, input_item_name: item }, check) {
    if (!isSnakeCase(list)) check.storedName(list, "input_list_name");
    check.storedName(item, "input_item_name");
    check.halt(!inputs?.has(list), "batch_list", "input_list_name");
    check.collision(item === list || !!inputs?.has(item), item, "input_item_name");
  },
  PipeCondition({ expression, expression_template: template, outcomes, default_outcome: fallback }, check) {
    check.halt(bothOrNeither(expression, template), "expression_pair");
    check.halt(outcomes ? outcomes.size === 0 : fallback === "fail", "no_outcomes", "outcomes");
    check.halt(
      !!outcomes?.size && [...outcomes.values(), fallback].every((outcome) => outcome === "fail"),
      "all_fail",
      "outcomes",
    );
  },
};

/** Checks which keys go together, and says whether the pipe is coherent enough to check further. */
export function checkPipeKeys<Kind extends PipeKind>(
  code: string,
  blueprint: PipeBlueprint<Kind> & { type: Kind },
  place: Place,
  report: Report,
): boolean {
  const check = new Checker(code, place, report);
  checkTraits(blueprint as PipeBlueprint, check);
  RULES[blueprint.type]?.(blueprint, check);
  return check.coherent;
}
