import type { PipeBlueprint } from "../../schemas/pipe.js";
import type { Construct, ConstructField } from "../../schemas/pipes/compose.js";
import type { TomlPath } from "../../schemas/toml.js";
import type { Bundle } from "../documents/model.js";
import { compileTemplate } from "../template/compile.js";
import type { CompileOptions } from "../template/types.js";
import { type Place, within } from "../text/place.js";
import type { Span } from "../text/source.js";
import type { PipeTemplate } from "./model.js";

/** Every field of a construct, nested ones included, with its path in the pipe. */
export function* constructFields(
  construct: Construct,
  path: TomlPath = ["construct"],
): Generator<[ConstructField, TomlPath]> {
  for (const [name, field] of construct) {
    yield [field, [...path, name]];
    if (field.kind === "nested") yield* constructFields(field.fields, [...path, name]);
  }
}

export function placeIn({ place, offset }: PipeTemplate, { start, end }: Span): Place {
  return {
    file: place.file,
    path: place.path,
    span: { start: Math.max(0, start - offset), end: Math.max(0, end - offset) },
  };
}

type Style = Omit<CompileOptions, "inputs"> & Partial<CompileOptions>;

/** In some templates the reference takes an inline `@input` for plain text, as it does any other `@`. */
const LENIENT = { inputs: new Set<string>() };
const BASIC: Style = { category: "basic", shorthands: true };
const PROMPT: Style = { category: "llm_prompt", shorthands: true, attachesImages: true };
const EXPRESSION: Style = { category: "expression", shorthands: false };

/** A pipe's templates, compiled. `domainPrompt` is the bundle whose system prompt a PipeLLM takes by default. */
export function templatesOf(blueprint: PipeBlueprint, place: Place, domainPrompt: Bundle | undefined): PipeTemplate[] {
  const inputs = new Set(blueprint.inputs?.keys());
  const templates: PipeTemplate[] = [];
  const add = (source: string | undefined, style: Style, path: TomlPath, more?: Partial<PipeTemplate>): void => {
    if (source === undefined) return;
    const template = compileTemplate(source, { inputs, ...style });
    templates.push({
      key: path.join("."),
      template,
      place: within(place, ...path),
      offset: 0,
      inherited: false,
      ...more,
    });
  };
  switch (blueprint.type) {
    case "PipeLLM":
      add(blueprint.system_prompt, PROMPT, ["system_prompt"]);
      if (!blueprint.system_prompt && domainPrompt) {
        const path = ["system_prompt"];
        add(domainPrompt.systemPrompt, PROMPT, path, { place: { file: domainPrompt.file, path }, inherited: true });
      }
      add(blueprint.prompt, PROMPT, ["prompt"]);
      break;
    case "PipeImgGen":
      add(blueprint.prompt, PROMPT, ["prompt"]);
      add(blueprint.negative_prompt, PROMPT, ["negative_prompt"]);
      break;
    case "PipeSearch":
      add(blueprint.prompt, BASIC, ["prompt"]);
      break;
    case "PipeJudge":
      add(blueprint.prompt, PROMPT, ["prompt"]);
      add(blueprint.question, BASIC, ["question"]);
      for (const [name, { question }] of blueprint.questions ?? [])
        add(question, BASIC, ["questions", name, "question"]);
      break;
    case "PipeDocGen":
      add(blueprint.filename, BASIC, ["filename"]);
      add(blueprint.template, { ...BASIC, category: "html" }, ["template"]);
      break;
    case "PipeCondition":
      if (blueprint.expression !== undefined)
        add(`{{ ${blueprint.expression} }}`, EXPRESSION, ["expression"], { offset: 3 });
      if (blueprint.expression_template !== undefined) {
        // The reference expands `$x` here when it renders, but not when it looks for variables.
        const source = blueprint.expression_template;
        const { render } = compileTemplate(source, { ...EXPRESSION, ...LENIENT, shorthands: true });
        add(source, EXPRESSION, ["expression_template"], {
          template: { ...compileTemplate(source, { ...EXPRESSION, inputs }), render },
        });
      }
      break;
    case "PipeCompose": {
      const { template, construct = new Map() } = blueprint;
      if (typeof template !== "object") add(template, BASIC, ["template"]);
      else
        add(template.template, { ...BASIC, category: template.category }, ["template", "template"], {
          key: "template",
        });
      for (const [field, path] of constructFields(construct)) {
        if (field.kind === "template") add(field.template, { ...BASIC, ...LENIENT }, [...path, "template"]);
      }
    }
  }
  return templates;
}
