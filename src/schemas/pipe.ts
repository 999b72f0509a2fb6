import { z } from "zod/v3";
import type { Fields } from "./building-blocks.js";
import { batchPipe } from "./pipes/batch.js";
import { contractShape, type ModelChoice, type ModelKey } from "./pipes/common.js";
import { composePipe } from "./pipes/compose.js";
import { conditionPipe } from "./pipes/condition.js";
import { docGenPipe } from "./pipes/doc-gen.js";
import { extractPipe } from "./pipes/extract.js";
import { funcPipe } from "./pipes/func.js";
import { imgGenPipe } from "./pipes/img-gen.js";
import { judgePipe } from "./pipes/judge.js";
import { llmPipe } from "./pipes/llm.js";
import { parallelPipe } from "./pipes/parallel.js";
import { searchPipe } from "./pipes/search.js";
import { sequencePipe } from "./pipes/sequence.js";
import { structurePipe } from "./pipes/structure.js";
import { NO_WORK, type Traits } from "./pipes/traits.js";

/** Every type of pipe, with its shape and its traits. A type's other row is its runner's, in `dry-run/execute.ts`. */
const TABLE = [
  llmPipe,
  composePipe,
  extractPipe,
  imgGenPipe,
  searchPipe,
  funcPipe,
  structurePipe,
  judgePipe,
  docGenPipe,
  sequencePipe,
  parallelPipe,
  batchPipe,
  conditionPipe,
];

type Row = (typeof TABLE)[number];
type RowsByType = { [One in Row as One["shape"]["type"]["value"]]: One };

export type PipeType = keyof RowsByType;

export const PIPE_TRAITS = Object.fromEntries(TABLE.map((row) => [row.shape.type.value, row])) as RowsByType;

export const PIPE_SHAPES = Object.fromEntries(TABLE.map(({ shape }) => [shape.type.value, shape])) as {
  [Type in PipeType]: RowsByType[Type]["shape"];
};

export const PIPE_TYPES = Object.keys(PIPE_TRAITS) as [PipeType, ...PipeType[]];

export function isPipeType(type: unknown): type is PipeType {
  return typeof type === "string" && Object.hasOwn(PIPE_TRAITS, type);
}

/** A pipe with no `type`: a contract that is still to be met. */
export const signatureShape = { ...contractShape, signature_for: z.enum(PIPE_TYPES).optional() };

type Blueprints = { [Type in PipeType]: Fields<RowsByType[Type]["shape"]> } & {
  PipeSignature: Fields<typeof signatureShape> & { type: "PipeSignature" };
};

export type PipeKind = keyof Blueprints;

/** A pipe's table, with its shape checked. */
export type PipeBlueprint<Kind extends PipeKind = PipeKind> = Blueprints[Kind];

/** The traits that a signature has too: all but those that the guide teaches. */
export type PipeTraits = Omit<Traits<PipeBlueprint>, "mainKeys" | "summary" | "example">;

const SIGNATURE_TRAITS: PipeTraits = { ...NO_WORK, label: "signature", wiring: () => undefined };

export function traitsOf(kind: PipeKind): PipeTraits {
  return kind === "PipeSignature" ? SIGNATURE_TRAITS : PIPE_TRAITS[kind];
}

/** The models that a pipe names, each with its key. */
export function modelChoicesOf(blueprint: PipeBlueprint): [key: ModelKey, choice: ModelChoice][] {
  const written = blueprint as Partial<Record<ModelKey, ModelChoice>>;
  return traitsOf(blueprint.type).modelKeys.flatMap((key): [ModelKey, ModelChoice][] => {
    const choice = written[key];
    return choice === undefined ? [] : [[key, choice]];
  });
}
