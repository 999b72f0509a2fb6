import { Content, type Contents, type Stuff } from "../concepts/data.js";
import { OUTPUT_FILENAME } from "../library/templates.js";
import type { Frame } from "./run.js";

const LONGEST_BYTES = 255;
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/i;

function cleaned(text: string): string {
  const name = text
    .normalize("NFC")
    .replace(/\s+/g, " ")
    .replace(/[/\\:*?"<>|\p{Cc}]/gu, "-")
    .replace(/^[ .]+/, "")
    .slice(0, 4 * LONGEST_BYTES)
    .replace(/[ .]+$/, "");
  return DEVICE.test(name) ? `${name}_` : name;
}

function fileName(name: string, file: Content, index: number): string | undefined {
  const own = /\.\w+$/.exec(String(file.fields.get("url")))?.[0] ?? "";
  const extension = own && name.toLowerCase().endsWith(own.toLowerCase()) ? name.slice(-own.length) : "";
  const ending = (index > 0 ? ` (${index + 1})` : "") + (extension || own);
  const stem = [...name.slice(0, name.length - extension.length)].slice(0, LONGEST_BYTES);
  while (stem.length > 0 && Buffer.byteLength(stem.join("") + ending) > LONGEST_BYTES) stem.pop();
  return stem.length > 0 ? stem.join("") + ending : undefined;
}

/** Standard 9.2, "Naming the files a step produces". A name that cannot be made never fails a run. */
export function withFileNames({ pipe, inputs }: Frame, stuff: Stuff): Stuff {
  const rendering = pipe.templates.find(({ key }) => key === OUTPUT_FILENAME)?.template.render({ stuffs: inputs });
  if (!rendering?.ok) return stuff;
  const name = cleaned(rendering.text);
  const named = (content: Contents, index: number): Contents => {
    if (Array.isArray(content)) return content.map(named);
    const filename = fileName(name, content, index);
    return filename ? new Content(content.concept, new Map(content.fields).set("filename", filename)) : content;
  };
  return { ...stuff, content: named(stuff.content, 0) };
}
