import { isPipeOf, type Library, type Pipe } from "../library/model.js";
import { checkAttachments } from "./attachments.js";
import { checkBundleLookalike } from "./bundle-lookalike.js";
import { type CallOrder, orderCalls } from "./call-order.js";
import { checkComposedOutput } from "./compose.js";
import { checkConstruct } from "./construct.js";
import type { Rule, RuleContext } from "./context.js";
import { checkDocumentEngine, checkTemplateFile } from "./doc-gen.js";
import { checkExtract } from "./extract.js";
import { followBatch } from "./flow/batch.js";
import { followCondition } from "./flow/condition.js";
import { checkBatchLeaks, checkCounts } from "./flow/leaks.js";
import type { FlowContext, Stores } from "./flow/ledger.js";
import { followParallel } from "./flow/parallel.js";
import { followSequence } from "./flow/sequence.js";
import { checkImageSettings } from "./image-settings.js";
import { checkJudge } from "./judge.js";
import { checkLlmOutput, checkPreliminaryText } from "./llm.js";
import { checkModels } from "./models.js";
import { checkOperatorOutput } from "./operator-concepts.js";
import { checkDescribedClass, checkNamedFunction } from "./python.js";
import { checkSearch } from "./search.js";
import { checkStructure } from "./structure.js";
import { checkTemplates } from "./templates.js";
import { checkVariables } from "./variables.js";

/** These hold for a malformed pipe too. */
const TEMPLATE_RULES: readonly Rule[] = [checkTemplates, checkVariables];

const RULES: readonly Rule[] = [
  checkExtract,
  checkOperatorOutput,
  checkLlmOutput,
  checkComposedOutput,
  checkSearch,
  checkStructure,
  checkJudge,
  checkConstruct,
  checkAttachments,
  checkTemplateFile,
  checkNamedFunction,
  checkDescribedClass,
  checkModels,
  checkDocumentEngine,
  checkImageSettings,
  checkPreliminaryText,
  checkBundleLookalike,
  checkBatchLeaks,
  checkCounts,
];

const NOTHING: Stores = new Map();

function follow(pipe: Pipe, context: FlowContext, isCalled: boolean): Stores {
  if (isPipeOf(pipe, "PipeSequence")) return followSequence(pipe, context, isCalled);
  if (isPipeOf(pipe, "PipeParallel")) return followParallel(pipe, context);
  if (isPipeOf(pipe, "PipeCondition")) return followCondition(pipe, context);
  return isPipeOf(pipe, "PipeBatch") ? followBatch(pipe, context) : NOTHING;
}

/** Applies every rule to every pipe, once. */
export function applyRules(library: Library, given: Omit<RuleContext, "calledEarly">): CallOrder {
  const [earlier, calledEarly] = [new Set<Pipe>(), new Set<Pipe>()];
  for (const pipe of library.pipes.values()) {
    earlier.add(pipe);
    for (const { target } of pipe.calls) if (target && !earlier.has(target)) calledEarly.add(target);
  }
  const context = { calledEarly, ...given };
  const order = orderCalls(library.pipes.values(), context.report);
  const called = new Set(order.pipes.flatMap(({ calls }) => calls.map(({ target }) => target)));
  const stores = new Map<Pipe, Stores>();
  const flow: FlowContext = { report: context.report, storesOf: (pipe) => stores.get(pipe) ?? NOTHING };
  for (const pipe of order.pipes) {
    for (const rule of TEMPLATE_RULES) rule(pipe, context);
    if (pipe.malformed) continue;
    for (const rule of RULES) rule(pipe, context);
    const left = follow(pipe, flow, called.has(pipe));
    if (!order.bottomless.has(pipe)) stores.set(pipe, left);
  }
  return order;
}
