import type { Content, Data, Stuff } from "../concepts/data.js";
import type { Span } from "../text/source.js";
import type { Body } from "./ast.js";

export type TemplateCategory =
  "basic" | "expression" | "html" | "markdown" | "mermaid" | "llm_prompt" | "img_gen_prompt";

/** One place where a template reads a name that it does not set itself. */
export interface VariableRead {
  /** The name, then the attributes that follow it: `a.b.c[0].d` gives `["a", "b", "c"]`. */
  readonly path: readonly [string, ...string[]];
  /** Where the name alone stands. */
  readonly span: Span;
  /** Whether the read is safe when the name is absent, as under `@?x` or `{% if x %}`. */
  readonly guarded: boolean;
  /** The filters applied to the value, in order. */
  readonly filters: readonly string[];
  /** False where a field is read further on, as in `x[0].url`. */
  readonly whole: boolean;
}

export type TemplateFaultKind =
  | "syntax"
  | "inline_at"
  /** A filter, a test, a format or a file that the runtime does not have. */
  | "unavailable"
  | "private_name"
  /** The sandbox does not allow it. */
  | "refused"
  | "render"
  | "limit";

export interface TemplateFault {
  readonly kind: TemplateFaultKind;
  /** What is wrong, as a clause without a full stop, in the author's terms. */
  readonly reason: string;
  readonly span: Span;
  /** The variable, field, filter or test at fault, where there is one. */
  readonly name?: string;
  /** The names that would have worked in its place. */
  readonly known?: readonly string[];
  /** It stands under an `if`, and fails only a rendering that gets there. */
  readonly conditional?: boolean;
}

export interface CompileOptions {
  readonly category: TemplateCategory;
  /** The pipe's declared inputs: an inline `@x` is a fault only where `x` is one. */
  readonly inputs: ReadonlySet<string>;
  /** Whether `$x`, `@x` and `@?x` are expanded. */
  readonly shorthands: boolean;
  /** Whether the text goes to a model that can be shown images. */
  readonly attachesImages?: boolean;
}

/** What is printed in place of a value: the word None, nothing for a part that is not there, or a Python object. */
export type Lack = "none" | "blank" | "generator" | "method";

/** Told what a rendering does on its way. Spans are those of `syntax.body`. */
export interface Watcher {
  tested(test: Span, isTrue: boolean): void;
  printedLack(what: Lack, span: Span): void;
}

/** What stands in a prompt for the images that go with it. */
export interface ImageTokens {
  /** Those that the prompt names in a field, as `page.page_view`. */
  readonly byPath: ReadonlyMap<string, string>;
  of(image: Content): string;
}

export interface RenderOptions {
  readonly images?: ImageTokens | undefined;
  readonly watcher?: Watcher | undefined;
  /** An absent optional input is left out. */
  readonly stuffs: ReadonlyMap<string, Stuff>;
  /** Plain values, such as a template's `extra_context`. They hide stuffs of the same name. */
  readonly extras?: ReadonlyMap<string, Data>;
  /** Whether printing a missing value fails, as it does in a prompt that carries images. */
  readonly strict?: boolean;
  readonly tagStyle?: "no_tag" | "ticks" | "xml" | "square_brackets";
  readonly textFormat?: "plain" | "markdown" | "html" | "json";
}

/** A field that its value lacks, where that is no failure: it rendered as nothing, or was false or empty. */
export interface SilentMiss {
  readonly name: string;
  readonly known: readonly string[];
  readonly span: Span;
}

export type Rendering =
  | { readonly ok: true; readonly text: string; readonly misses: readonly SilentMiss[] }
  | { readonly ok: false; readonly fault: TemplateFault };

export interface Template {
  readonly source: string;
  /** Every fault that shows without rendering. After a `syntax` or `limit` fault, `reads` is empty. */
  readonly faults: readonly TemplateFault[];
  readonly reads: readonly VariableRead[];
  /** Undefined where it does not parse. */
  readonly syntax?: {
    /** With its shorthands expanded. */
    readonly body: Body;
    /** Where a span of the body is in `source`. */
    writtenSpan(span: Span): Span;
  };
  /** Never throws. */
  render(options: RenderOptions): Rendering;
}
