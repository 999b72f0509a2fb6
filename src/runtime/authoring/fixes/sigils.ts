import { inlineAt, templateSyntax } from "../../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Pipe, PipeTemplate } from "../../library/model.js";
import { readsOf } from "../../library/reads.js";
import { placeIn } from "../../library/templates.js";
import type { Place } from "../../text/place.js";
import type { Span } from "../../text/source.js";
import { lastAtOrBefore } from "../../text/splice.js";
import { errorsOfKind } from "./evidence.js";
import { doubting, type Fix, type Fixer, fixer, ifOld, rewrite, safely, textAt, unsafely, upgrading } from "./fix.js";
import type { Survey } from "./survey.js";

/** `literal` is a raw block or a comment, and `code` the inside of a tag. */
type Setting = "text" | "literal" | "code";

const RAW = String.raw`\{%[-+]?\s*raw\s*-?%\}.*?(?:\{%[-+]?\s*endraw\s*[-+]?%\}|$)|\{#.*?(?:#\}|$)`;
const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const JINJA = new RegExp(String.raw`(${RAW})|\{[{%](?:${STRING}|.)*?(?:[}%]\}|$)`, "gs");

/** What each offset of a template stands in. */
function settingsOf(source: string, survey: Survey): (offset: number) => Setting {
  return survey.memo("settings", source, () => {
    const parts = [...source.matchAll(JINJA)];
    const starts = parts.map(({ index }) => index);
    return (offset) => {
      const part = parts[lastAtOrBefore(starts, offset)];
      if (!part || offset >= part.index + part[0].length) return "text";
      return part[1] === undefined ? "code" : "literal";
    };
  });
}

const isBlank = (character: string | undefined): boolean => character === " " || character === "\t";

/** A range with the blanks around it, and whether that opens and closes its line. */
function onItsLine(text: string, span: Span): Span & { opens: boolean; closes: boolean } {
  let { start, end } = span;
  while (isBlank(text[start - 1])) start--;
  while (isBlank(text[end])) end++;
  return {
    start,
    end,
    opens: start === 0 || text[start - 1] === "\n",
    closes: /^\r?\n?$|^\n/.test(text.slice(end, end + 2)),
  };
}

function giveOwnLine(place: Place, text: string, span: Span): Fix {
  const written = text.slice(span.start, span.end);
  const { start, end, opens, closes } = onItsLine(text, span);
  const range = { start: opens ? span.start : start, end: closes ? span.end : end };
  const lines = `${opens ? "" : "\n"}${written}${closes ? "" : "\n"}`;
  return upgrading(`Give ${written} a line of its own`, rewrite(place, lines, range));
}

/** Whether the pipe reads an input in any other way than by an inline `@`. */
function isReadOtherwise(pipe: Pipe, name: string, survey: Survey): boolean {
  const names = survey.memo("read otherwise", pipe, () => {
    const ends = errorsOfKind(pipe, inlineAt, survey).map(({ place, params }) => {
      const start = (place.span?.end ?? 0) - (params.name?.length ?? 0);
      return `${place.path.join(".")} ${start}`;
    });
    const inline = new Set(ends);
    const others = readsOf(pipe).filter(({ place }) => !inline.has(`${place.path.join(".")} ${place.span?.start}`));
    return new Set(others.map((read) => read.name));
  });
  return names.has(name);
}

function mendInlineAt({ place, params }: Diagnostic<{ name?: string | undefined }>, survey: Survey): Fix | undefined {
  const [text, { span }, pipe] = [textAt(place, survey), place, survey.pipeAt(place)];
  if (!span) return undefined;
  const written = text.slice(span.start, span.end);
  const setting = settingsOf(text, survey)(span.start);
  if (setting !== "text") {
    const fix = upgrading(`Write ${written} as @${written}, which is plain text`, rewrite(place, `@${written}`));
    const doubt = `It stands inside a Jinja tag, which takes no line of its own: for the value, write ${params.name} there.`;
    return doubting(fix, setting === "code" ? doubt : undefined);
  }
  const fix = giveOwnLine(place, text, span);
  const [root = ""] = params.name?.split(".", 1) ?? [];
  const mayBeText = !!pipe && root === params.name && isReadOtherwise(pipe, root, survey);
  return mayBeText ? { ...ifOld(fix), doubt: `'${root}' is read elsewhere too, so this @ may be plain text.` } : fix;
}

/** After these, `{{ x` cannot go on as an expression: a line's end, punctuation, or a word that Jinja does not know. */
const PROSE_AHEAD = String.raw`[ \t]*(?:\r?\n(?!\s*[|}])|$)|[.,;!?](?:\s|$)| +(?!(?:if|is|in|and|or|not)\b)\p{L}`;
const UNCLOSED = new RegExp(String.raw`^\{\{ *(\w+)(?:\.\w+)*(?:( *\})(?!\s*\})|(?=${PROSE_AHEAD}))`, "u");

/** `{{ x }` and `{{ x`, where `x` is an input or a field of one. */
function closeBraces({ place }: Diagnostic, survey: Survey): Fix | undefined {
  const text = textAt(place, survey);
  const start = text.lastIndexOf("{{", place.span?.start ?? 0);
  const [written, root = "", brace] = (start >= 0 && UNCLOSED.exec(text.slice(start))) || [];
  if (!written || !survey.pipeAt(place)?.inputs.has(root)) return undefined;
  const end = start + written.length;
  const [untilNextTag = ""] = text.slice(end).split("{{", 1);
  if (untilNextTag.includes("}}")) return undefined;
  return safely(`Close the braces of ${written}`, rewrite(place, brace ? "}" : " }}", { start: end, end }));
}

interface Found extends Span {
  readonly template: PipeTemplate;
  readonly written: string;
}

/** Where a pattern stands in the plain text of a pipe's own templates. */
function findInText(pipe: Pipe, pattern: RegExp, survey: Survey): Found[] {
  return pipe.templates
    .filter(({ inherited }) => !inherited)
    .flatMap((template) => {
      const { source } = template.template;
      return [...source.matchAll(pattern)]
        .filter(({ index }) => settingsOf(source, survey)(index) === "text")
        .map(({ 0: written, index }) => ({ template, written, start: index, end: index + written.length }));
    });
}

/** `$x "…"` is plain text to the runtime, and `{x}` and `${x}` are other languages' ways. */
export function readAsAttempted(pipe: Pipe, name: string, survey: Survey): Fix | undefined {
  const path = String.raw`${name}(?:\.\w+)*`;
  const pattern = new RegExp(String.raw`(?<![\w$])\$${path}(?=[ \t]+[({"'])|\$?(?<!\{)\{${path}\}(?!\})`, "g");
  const attempts = findInText(pipe, pattern, survey);
  const asJinja = ({ written }: Found): string => `{{ ${written.replace(/[${}]/g, "")} }}`;
  const [first] = attempts;
  if (!first) return undefined;
  const edits = attempts.map((found) => rewrite(placeIn(found.template, found), asJinja(found)));
  const fix = safely(`Write ${first.written} as ${asJinja(first)}`, ...edits);
  const mayBePrice = attempts.some(({ written }) => written.startsWith("${"));
  return doubting(fix, mayBePrice ? `If the $ before {${name}} is a currency sign, keep it.` : undefined);
}

/** The name as a bare word, most likely where it has a line to itself, or else where it comes last. */
export function restoreSigil(pipe: Pipe, name: string, survey: Survey): Fix | undefined {
  const words = findInText(pipe, new RegExp(String.raw`(?<![\w$@.?])${name}(?:\.\w+)*(?!\w)`, "g"), survey);
  const alone = words.find((word) => {
    const { opens, closes } = onItsLine(word.template.template.source, word);
    return opens && closes;
  });
  const word = alone ?? words.at(-1);
  if (!word) return undefined;
  const block = pipe.inputs.get(name)?.presence === "optional" ? "@?" : "@";
  const read = `${alone ? block : "$"}${word.written}`;
  return {
    ...unsafely(`Write '${word.written}' as ${read}`, rewrite(placeIn(word.template, word), read)),
    doubt: `'${name}' stands in the ${word.template.key} as a plain word, so most likely ${read} has lost its sign.`,
  };
}

/** The `.plx` language attached an image that a prompt did not name. */
export function attachImage(pipe: Pipe, name: string): Fix | undefined {
  const [prompt, slot] = [pipe.templates.find(({ key }) => key === "prompt"), pipe.inputs.get(name)];
  if (!prompt || pipe.traits.modelType !== "llm" || slot?.concept.native !== "Image") return undefined;
  const { length } = prompt.template.source.trimEnd();
  const read = `${slot.presence === "optional" ? "@?" : "$"}${name}`;
  const edit = rewrite(placeIn(prompt, { start: length, end: length }), `\n${read}`);
  return ifOld(unsafely(`End the prompt with ${read}, as an image is attached only where it is named`, edit));
}

/** The `$`, `@` and braces with which templates read. */
export const SIGIL_FIXERS: readonly Fixer[] = [fixer(inlineAt, mendInlineAt), fixer(templateSyntax, closeBraces)];
