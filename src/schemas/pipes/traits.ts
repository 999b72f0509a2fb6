import type { z } from "zod/v3";
import type { Fields } from "../building-blocks.js";
import type { ModelType } from "../deck.js";
import type { TomlPath } from "../toml.js";
import type { ModelKey } from "./common.js";
import type { Construct, TemplateCategory } from "./compose.js";
import type { Wiring } from "./wiring.js";

/** A template that a pipe holds, if it is written. */
export interface TemplateSource {
  readonly source: string | undefined;
  readonly path: TomlPath;
  /** How the runtime reads it: see `library/templates.ts`. */
  readonly style: "prompt" | "basic" | "construct" | "expression" | "expression_template";
  /** The set of filters that it has, where that is not its style's own. */
  readonly category?: TemplateCategory;
  /** What results call it, where that is not its path. */
  readonly key?: string;
}

/** All that code for every type of pipe needs to know of one type. None is optional, so the compiler names what a new type lacks. */
export interface Traits<Blueprint> {
  /** A word or two for a person, as in a flowchart's legend. */
  readonly label: string;
  /** The part of the deck that its models are from. Undefined where it calls none. */
  readonly modelType: ModelType | undefined;
  /** The keys that choose a model. */
  readonly modelKeys: readonly ModelKey[];
  templates(pipe: Blueprint): readonly TemplateSource[];
  construct(pipe: Blueprint): Construct | undefined;
  /** What it calls, passes and stores. Undefined for all but a controller. */
  wiring(pipe: Blueprint): Wiring | undefined;
  /** It takes its domain's system prompt where it has none. */
  readonly inheritsSystemPrompt: boolean;
  /** The inputs that its prompts hand to the model as files. */
  readonly attaches: readonly ("Image" | "Document")[];
  /** What must read each of its inputs. Undefined where none need be named. */
  readonly reader: "prompt" | "template" | undefined;
  /** A field that is not there fails its templates, where others print nothing. */
  readonly hasStrictTemplates: boolean;
  readonly takesOneInput: boolean;
  readonly givesOneValue: boolean;
  /** The native that its output must be or refine. */
  readonly outputNative: "Image" | "Document" | undefined;
  /** A model is sent its output's structure. */
  readonly describesOutput: boolean;
  /** Its own keys in a few words, for the description of the `pipe` tool. */
  readonly mainKeys: string;
  /** Its page in the guide. */
  readonly summary: string;
  /** A spec. With the guide's concepts, those of all types make one valid method. */
  readonly example: Readonly<Record<string, unknown>>;
}

export function definePipe<Shape extends z.ZodRawShape>(
  shape: Shape,
  traits: Traits<Fields<Shape>>,
): Traits<Fields<Shape>> & { readonly shape: Shape } {
  return { shape, ...traits };
}

/** The traits of a pipe that does no work of its own: a controller, or a signature. */
export const NO_WORK = {
  modelType: undefined,
  modelKeys: [],
  templates: () => [],
  construct: () => undefined,
  inheritsSystemPrompt: false,
  attaches: [],
  reader: undefined,
  hasStrictTemplates: false,
  takesOneInput: false,
  givesOneValue: false,
  outputNative: undefined,
  describesOutput: false,
} as const satisfies Partial<Traits<unknown>>;
