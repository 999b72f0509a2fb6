import type { Random } from "../random.js";
import type { Table, Toml } from "./model.js";

/** References of the stock deck: presets, aliases, waterfalls and handles. */
export const MODELS = {
  llm: [
    "$writing-factual",
    "$retrieval",
    "$vision",
    "$deep-analysis",
    "@default-small",
    "@best-gpt",
    "gpt-4o-mini",
    "claude-4.5-sonnet",
    "gpt-5.6-luna",
  ],
  image: [
    "$gen-image",
    "$gen-image-fast",
    "@default-small",
    "gpt-image-1",
    "gpt-image-2",
    "nano-banana",
    "nano-banana-pro",
    "flux-2",
  ],
  extract: [
    "@default-extract-document",
    "@default-extract-image",
    "@default-text-from-pdf",
    "~document-extractor",
    "$extract-testing",
    "mistral-ocr",
  ],
  search: ["$standard", "$deep", "@default-search", "linkup-standard"],
  judge: ["@default-judgment", "@default-judgment-vision", "jev-1.13.0"],
  document: ["@default-pdf", "reportlab-pdf"],
} as const;

type ModelType = keyof typeof MODELS;

const SETTINGS: Readonly<Record<ModelType, Record<string, readonly Toml[]>>> = {
  llm: { max_tokens: [500, "auto"], reasoning_effort: ["low", "high", "none", "xhigh"], image_detail: ["low", "auto"] },
  image: {
    quality: ["low", "high"],
    nb_steps: [20],
    guidance_scale: [2.5],
    is_moderated: [true],
    safety_tolerance: [2],
  },
  extract: { max_nb_images: [0, 4], image_min_size: [32] },
  search: { include_images: [true], max_results: [3], include_inline_citations: [false] },
  judge: {},
  document: {},
};

export function modelChoice(random: Random, type: ModelType): Toml {
  if (random.chance(0.7)) return random.pick(MODELS[type]);
  const model = random.pick(MODELS[type].filter((name) => !name.startsWith("$")));
  return {
    model,
    ...(type === "llm" && { temperature: random.pick([0, 0.4, 1]) }),
    ...random.someOf(0.3, SETTINGS[type]),
  };
}

export function maybeModel(random: Random, type: ModelType): Table {
  return random.chance(0.3) ? { model: modelChoice(random, type) } : {};
}
