import { anyConcept } from "./concepts.js";
import { composeConstruct } from "./construct.js";
import { batch, condition, parallel } from "./controllers.js";
import type { Draft } from "./draft.js";
import type { Body, Flow, Pipe, Request } from "./model.js";
import * as operators from "./operators.js";
import { func } from "./python.js";
import { sequence } from "./sequence.js";

type Maker = (draft: Draft, request: Request) => Body | undefined;

const anySignature: Maker = (draft, request) =>
  operators.signature(draft, request, operators.someFlow(draft, request, anyConcept(draft)));

function someMaker(draft: Draft, depth: number): Maker {
  const controllerShare = draft.pipes.length > 4 ? 0 : ([0.8, 0.25, 0.12][depth] ?? 0);
  if (draft.random.chance(controllerShare)) {
    return draft.random.weighted<Maker>([
      [depth === 0 ? 6 : 3, sequence],
      [2, parallel],
      [2, condition],
      [2, batch],
    ]);
  }
  return draft.random.weighted<Maker>([
    [depth === 0 ? 4 : 10, operators.llm],
    [3, operators.composeTemplate],
    [4, composeConstruct],
    [2, operators.extract],
    [2, operators.structure],
    [2, operators.imageGeneration],
    [1, operators.search],
    [2, operators.judge],
    [1, operators.documentGeneration],
    [4, func],
    [1, anySignature],
  ]);
}

export function makePipe(draft: Draft, request: Request): Pipe {
  let body: Body | undefined;
  while (!body) body = someMaker(draft, request.depth)(draft, request);
  return draft.addPipe(body, request.domain);
}

/** A pipe with the given output, as the outcomes of one condition need. */
export function makePipeGiving(draft: Draft, request: Request, output: Flow): Pipe {
  const make = operators.canBeWritten(output.concept) ? operators.llm : operators.signature;
  return draft.addPipe(make(draft, request, output), request.domain);
}

/** The request that a controller makes for one of its parts. */
export function partOf(draft: Draft, request: Request, needs: Partial<Request> = {}): Request {
  return { domain: draft.random.pick(draft.domains), visible: request.visible, depth: request.depth + 1, ...needs };
}
