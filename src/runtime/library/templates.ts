import { type PipeBlueprint, traitsOf } from "../../schemas/pipe.js";
import type { TemplateSource } from "../../schemas/pipes/traits.js";
import type { Bundle } from "../documents/model.js";
import { compileTemplate } from "../template/compile.js";
import type { CompileOptions, Template } from "../template/types.js";
import { type Place, within } from "../text/place.js";
import type { Span } from "../text/source.js";
import type { Pipe, PipeTemplate } from "./model.js";

export function placeIn({ place, offset }: PipeTemplate, { start, end }: Span): Place {
  return {
    file: place.file,
    path: place.path,
    span: { start: Math.max(0, start - offset), end: Math.max(0, end - offset) },
  };
}

/** @quirk inline-at-as-text: In a construct's template the reference takes an inline `@input` for plain text. */
const LENIENT = { inputs: new Set<string>() };

const STYLES: Readonly<Record<TemplateSource["style"], Omit<CompileOptions, "inputs"> & Partial<CompileOptions>>> = {
  prompt: { category: "llm_prompt", shorthands: true, attachesImages: true },
  basic: { category: "basic", shorthands: true },
  construct: { category: "basic", shorthands: true, ...LENIENT },
  expression: { category: "expression", shorthands: false },
  expression_template: { category: "expression", shorthands: false },
};

/** The key of the one template that no model sees, and whose rendering never fails a run. */
export const OUTPUT_FILENAME = "output_filename";

const EXPRESSION_OPENER = "{{ ";

function compiled(source: string, { style, category }: TemplateSource, inputs: ReadonlySet<string>): Template {
  const options = { inputs, ...STYLES[style], ...(category && { category }) };
  if (style === "expression") return compileTemplate(`${EXPRESSION_OPENER}${source} }}`, options);
  const template = compileTemplate(source, options);
  if (style !== "expression_template") return template;
  // @quirk shorthand-in-expression-template: In an `expression_template` the reference expands `$x` when it renders,
  // but not when it looks for variables.
  const { render, syntax } = compileTemplate(source, { ...options, ...LENIENT, shorthands: true });
  return { ...template, render, syntax };
}

/** Another text, read as the pipe's template of that key is. Undefined where its type has no such key. */
export function templateLike(pipe: Pipe, key: string, source: string, place: Place): PipeTemplate | undefined {
  const written = pipe.traits.templates(pipe.blueprint).find((one) => (one.key ?? one.path.join(".")) === key);
  if (!written) return undefined;
  const offset = written.style === "expression" ? EXPRESSION_OPENER.length : 0;
  return { key, template: compiled(source, written, new Set(pipe.inputs.keys())), place, offset, inherited: false };
}

/** A pipe's templates, compiled. `domainPrompt` is the bundle that has the system prompt of the pipe's domain. */
export function templatesOf(blueprint: PipeBlueprint, place: Place, domainPrompt: Bundle | undefined): PipeTemplate[] {
  const traits = traitsOf(blueprint.type);
  const inputs = new Set(blueprint.inputs?.keys());
  const templates: PipeTemplate[] = [];
  const filename = blueprint.type === "PipeSignature" ? undefined : blueprint.output_filename;
  const naming: TemplateSource = { source: filename, path: [OUTPUT_FILENAME], style: "basic" };
  for (const written of [...traits.templates(blueprint), naming]) {
    const { source, path, style, key = path.join(".") } = written;
    const offset = style === "expression" ? EXPRESSION_OPENER.length : 0;
    if (source !== undefined) {
      const template = compiled(source, written, inputs);
      templates.push({ key, template, place: within(place, ...path), offset, inherited: false });
    }
    const inherits = traits.inheritsSystemPrompt && key === "system_prompt" && !source;
    if (inherits && domainPrompt?.systemPrompt !== undefined) {
      const template = compiled(domainPrompt.systemPrompt, written, inputs);
      templates.push({ key, template, place: { file: domainPrompt.file, path }, offset, inherited: true });
    }
  }
  return templates;
}
