import { z } from "zod/v3";
import type { Fields } from "./building-blocks.js";
import { batchShape } from "./pipes/batch.js";
import { contractShape } from "./pipes/common.js";
import { composeShape } from "./pipes/compose.js";
import { conditionShape } from "./pipes/condition.js";
import { docGenShape } from "./pipes/doc-gen.js";
import { extractShape } from "./pipes/extract.js";
import { funcShape } from "./pipes/func.js";
import { imgGenShape } from "./pipes/img-gen.js";
import { judgeShape } from "./pipes/judge.js";
import { llmShape } from "./pipes/llm.js";
import { parallelShape } from "./pipes/parallel.js";
import { searchShape } from "./pipes/search.js";
import { sequenceShape } from "./pipes/sequence.js";
import { structureShape } from "./pipes/structure.js";

export const PIPE_SHAPES = {
  PipeLLM: llmShape,
  PipeCompose: composeShape,
  PipeExtract: extractShape,
  PipeImgGen: imgGenShape,
  PipeSearch: searchShape,
  PipeFunc: funcShape,
  PipeStructure: structureShape,
  PipeJudge: judgeShape,
  PipeDocGen: docGenShape,
  PipeSequence: sequenceShape,
  PipeParallel: parallelShape,
  PipeBatch: batchShape,
  PipeCondition: conditionShape,
};

export type PipeType = keyof typeof PIPE_SHAPES;

export const PIPE_TYPES = Object.keys(PIPE_SHAPES) as [PipeType, ...PipeType[]];

export function isPipeType(type: unknown): type is PipeType {
  return typeof type === "string" && Object.hasOwn(PIPE_SHAPES, type);
}

/** A pipe with no `type`: a contract that is still to be met. */
export const signatureShape = { ...contractShape, signature_for: z.enum(PIPE_TYPES).optional() };

type Blueprints = { [Type in PipeType]: Fields<(typeof PIPE_SHAPES)[Type]> } & {
  PipeSignature: Fields<typeof signatureShape> & { type: "PipeSignature" };
};

export type PipeKind = keyof Blueprints;

/** A pipe's table, with its shape checked. */
export type PipeBlueprint<Kind extends PipeKind = PipeKind> = Blueprints[Kind];
