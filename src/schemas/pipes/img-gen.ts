import { z } from "zod/v3";
import {
  flag,
  integer,
  integerFrom,
  scalar,
  strictFlag,
  strictInteger,
  strictNumber,
  table,
  text,
  textOrTable,
} from "../building-blocks.js";
import { modelChoice, orAuto, pipeShape } from "./common.js";
import { definePipe } from "./traits.js";

const ASPECT_RATIOS = [
  "square",
  "landscape_4_3",
  "landscape_3_2",
  "landscape_16_9",
  "landscape_21_9",
  "landscape_4_1",
  "landscape_8_1",
  "portrait_3_4",
  "portrait_2_3",
  "portrait_9_16",
  "portrait_9_21",
  "portrait_1_4",
  "portrait_1_8",
] as const;

export const SIZE_TIERS: readonly string[] = ["0.5k", "1k", "2k", "4k"];

const sizeName = scalar(`a tier (${SIZE_TIERS.join(", ")}) or an exact size such as 2048x1152`, (value) =>
  typeof value === "string" && (SIZE_TIERS.includes(value) || /^[1-9]\d*x[1-9]\d*$/.test(value)) ? value : undefined,
);

export const imageChoiceSchema = modelChoice({
  quality: z.enum(["low", "medium", "high"]).optional(),
  nb_steps: strictInteger(1).optional(),
  guidance_scale: strictNumber("a number above 0", (value) => value > 0).optional(),
  is_moderated: strictFlag.optional(),
  safety_tolerance: strictInteger(1, 6).optional(),
});

const shape = pipeShape("PipeImgGen", {
  model: imageChoiceSchema.optional(),
  aspect_ratio: z.enum(ASPECT_RATIOS).optional(),
  size: textOrTable(table({ width: integerFrom(1), height: integerFrom(1) }), sizeName).optional(),
  is_raw: flag.optional(),
  seed: orAuto(integer).optional(),
  background: z.enum(["transparent", "opaque", "auto"]).optional(),
  output_format: z.enum(["png", "jpeg", "webp"]).optional(),
  prompt: text,
  negative_prompt: text.optional(),
});

export const imgGenPipe = definePipe(shape, {
  label: "image",
  modelType: "img_gen",
  modelKeys: ["model"],
  templates: (pipe) => [
    { source: pipe.prompt, path: ["prompt"], style: "prompt" },
    { source: pipe.negative_prompt, path: ["negative_prompt"], style: "prompt" },
  ],
  construct: () => undefined,
  wiring: () => undefined,
  inheritsSystemPrompt: false,
  attaches: ["Image"],
  reader: "prompt",
  hasStrictTemplates: false,
  takesOneInput: false,
  givesOneValue: false,
  outputNative: "Image",
  describesOutput: false,
  mainKeys: "prompt",
  summary: "Draws an `Image`, or `Image[N]`, from its prompt. Image inputs are references.",
  example: {
    pipe_code: "draw_cover",
    description: "Draw a cover",
    inputs: { text: "Text" },
    output: "Image",
    aspect_ratio: "portrait_2_3",
    prompt: "A book cover for: $text",
  },
});
