import { Content, type Contents, type Data } from "../concepts/data.js";
import { unusableInput } from "../diagnostics/catalogue/operators.js";
import { silentField } from "../diagnostics/catalogue/templates.js";
import { attachmentsOf, imagesReadOffLists } from "../library/attachments.js";
import type { PipeTemplate } from "../library/model.js";
import { OUTPUT_FILENAME, placeIn } from "../library/templates.js";
import { templateDiagnostic } from "../rules/templates.js";
import { isRuntimeName } from "../rules/variables.js";
import type { RenderOptions } from "../template/types.js";
import { nearestNames } from "../text/suggest.js";
import { checkAttached, valueAt } from "./attached.js";
import { anyMocked, type Frame } from "./run.js";
import { Tokens } from "./tokens.js";

export type Style = Omit<RenderOptions, "stuffs">;

/** A template that has a reported fault, or reads what is unknown, would only fail again for the same reason. */
function isRenderable({ pipe }: Frame, { template }: PipeTemplate): boolean {
  const isKnown = (name: string): boolean =>
    pipe.inputs.get(name)?.concept.broken === false || isRuntimeName(name, pipe);
  return (
    template.faults.every(({ conditional }) => conditional) && template.reads.every(({ path }) => isKnown(path[0]))
  );
}

/** The text, or undefined where there is a fault. */
export function render(frame: Frame, template: PipeTemplate, style: Style = {}): string | undefined {
  const { pipe, inputs, run } = frame;
  if (!isRenderable(frame, template)) return undefined;
  const rendering = template.template.render({ stuffs: inputs, watcher: run.watcherOf?.(template), ...style });
  if (!rendering.ok) {
    run.fault(templateDiagnostic(pipe, template, rendering.fault));
    return undefined;
  }
  for (const { name, known, span } of rendering.misses) {
    if (pipe.traits.hasStrictTemplates)
      run.fault(
        templateDiagnostic(pipe, template, {
          kind: "render",
          reason: `there is no field '${name}'`,
          name,
          known,
          span,
        }),
      );
    else
      run.warn(
        silentField.at(placeIn(template, span), {
          pipe: pipe.code,
          key: template.key,
          name,
          known,
          suggestions: nearestNames(name, known),
        }),
      );
  }
  run.note({ rendered: [template, rendering.text] });
  return rendering.text;
}

function strayIn(content: Contents, kind: string): string | undefined {
  const stray = [content]
    .flat()
    .find((item) => Array.isArray(item) || (item.concept.native !== kind && !item.concept.broken));
  return Array.isArray(stray) ? "a list of lists" : stray?.concept.code;
}

export interface RenderedPrompts {
  /** By key. Undefined where there is a fault. */
  readonly texts: ReadonlyMap<string, string | undefined>;
  readonly attachesFiles: boolean;
}

/** Renders a model's prompts. An attached input gives way to a token such as `[Image 1]`, which has no fields. */
export function renderPrompts(frame: Frame, style: Style = {}): RenderedPrompts {
  const { pipe, inputs, run } = frame;
  const extras = new Map<string, Data>();
  const images = new Tokens(anyMocked(inputs.values()));
  let strict = pipe.traits.hasStrictTemplates;
  for (const { template, read, kind, isList } of attachmentsOf(pipe)) {
    const [name] = read.path;
    const content = inputs.get(name)?.content;
    if (!content || extras.has(name)) continue;
    strict ||= kind === "Image" && (content instanceof Content || content.length > 0);
    if (read.path.length > 1) {
      const [path, image] = [read.path.join("."), valueAt(frame, read.path)];
      if (kind === "Image" && image instanceof Content && !images.byPath.has(path))
        images.byPath.set(path, images.of(image));
      continue;
    }
    const stray = Array.isArray(content) === isList ? strayIn(content, kind) : isList ? "a single value" : "a list";
    if (stray) {
      const unfit = {
        pipe: pipe.code,
        type: pipe.blueprint.type,
        name,
        concept: stray,
        expected: `a real ${kind}${isList ? "[]" : ""}, as the prompt attaches it`,
      };
      run.fault(unusableInput.at(placeIn(template, read.span), unfit));
    }
    // @quirk attached-list-is-text: A list of images or documents that a prompt attaches is one string there, so a loop goes over its characters.
    const tokens = [content].flat().map((file) => (file instanceof Content ? images.of(file) : ""));
    extras.set(name, tokens.join(kind === "Image" ? ", " : "\n"));
  }
  checkAttached(frame);
  const failed = new Set<PipeTemplate>();
  for (const { template, read } of imagesReadOffLists(pipe)) {
    const [name, ...fields] = read.path;
    if (!inputs.has(name) || !isRenderable(frame, template)) continue;
    const reason = `'${name}' is a list, and only its items have '${fields.join(".")}'; loop over it, or batch the pipe`;
    run.fault(templateDiagnostic(pipe, template, { kind: "render", reason, span: read.span }));
    failed.add(template);
  }
  const texts = new Map<string, string | undefined>();
  for (const template of pipe.templates)
    if (!failed.has(template) && template.key !== OUTPUT_FILENAME)
      texts.set(template.key, render(frame, template, { extras, images, strict, ...style }));
  return { texts, attachesFiles: extras.size + images.byPath.size > 0 };
}
