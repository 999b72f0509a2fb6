import type { Span } from "../text/source.js";
import { analyse } from "./analyse.js";
import type { Body } from "./ast.js";
import { Evaluator, Scope } from "./evaluate.js";
import { TemplateError } from "./fault.js";
import { filtersFor } from "./filters/index.js";
import { GLOBALS } from "./globals.js";
import { parseTemplate } from "./parse.js";
import { Renderer } from "./render.js";
import { expandShorthands } from "./shorthands.js";
import type { CompileOptions, Rendering, RenderOptions, Template, TemplateFault } from "./types.js";
import { Input, type Value } from "./value.js";
import { startWork } from "./work.js";

function valueNamed(name: string, { stuffs, extras }: RenderOptions): Value | undefined {
  if (extras?.has(name)) return extras.get(name);
  const stuff = stuffs.get(name);
  return stuff ? new Input(name, stuff) : GLOBALS.get(name);
}

/** Parses a template once. Never throws. */
export function compileTemplate(source: string, options: CompileOptions): Template {
  const expansion = options.shorthands ? expandShorthands(source, options.inputs) : undefined;
  const written = ({ start, end }: Span): Span => {
    const from = expansion?.sourceOffset(start) ?? start;
    return { start: from, end: Math.max(from, expansion?.sourceOffset(end) ?? end) };
  };
  const placed = <Item extends { span: Span }>(item: Item): Item => ({ ...item, span: written(item.span) });
  const faultOf = (error: unknown): TemplateFault => {
    // Macros, loops and brackets each have a limit, but all at once they can still fill the stack.
    if (error instanceof RangeError) return faultOf(new TemplateError("limit", "it passes the limit on depth or size"));
    if (!(error instanceof TemplateError)) throw error;
    return {
      kind: error.kind,
      reason: error.reason,
      span: written(error.span ?? { start: 0, end: 0 }),
      ...error.names,
    };
  };

  let body: Body;
  try {
    body = parseTemplate(expansion?.text ?? source);
  } catch (error) {
    const fault = faultOf(error);
    return { source, faults: [fault], reads: [], render: () => ({ ok: false, fault }) };
  }

  const filters = filtersFor(options);
  const analysis = analyse(body, filters);
  const faults = [...(expansion?.faults ?? []), ...analysis.faults.map(placed)];
  const render = (values: RenderOptions): Rendering => {
    const fault = faults.find(({ conditional }) => !conditional);
    if (fault) return { ok: false, fault };
    const evaluator = new Evaluator(
      { filters, tagStyle: values.tagStyle, textFormat: values.textFormat, images: values.images },
      values.watcher,
    );
    const scope = new Scope({ get: (name) => valueNamed(name, values) });
    try {
      startWork();
      const text = new Renderer(evaluator, options.category === "html", values.strict ?? false).text(body, scope);
      return { ok: true, text, misses: [...evaluator.misses.values()].map(placed) };
    } catch (error) {
      return { ok: false, fault: faultOf(error) };
    }
  };
  return { source, faults, reads: analysis.reads.map(placed), syntax: { body, writtenSpan: written }, render };
}
