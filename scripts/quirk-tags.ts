import { readdirSync, readFileSync } from "node:fs";

export interface QuirkTag {
  readonly id: string;
  readonly sentence: string;
  readonly file: string;
}

/** The sentence may run over several lines. It ends at the first full stop that a space follows. */
const TAG = /^ ([a-z][a-z0-9]*(?:-[a-z0-9]+)*): (.+?\.)(?:\s|$)/;

/** The text from a tag to the end of its comment, on one line. */
function restOfComment(afterTag: string): string {
  const joined = afterTag.replaceAll(/\r?\n\s*(?:\/\/|\*(?!\/)) ?/g, " ");
  return joined.split(/\n|\*\//, 1)[0] ?? "";
}

export function tagsIn(text: string, file: string): QuirkTag[] {
  const afterEachTag = text.split("@quirk").slice(1);
  return afterEachTag.map(restOfComment).map((comment) => {
    const [, id, sentence] = TAG.exec(comment) ?? [];
    if (id && sentence) return { id, sentence, file };
    throw new Error(`${file}: write '@quirk${comment}' as '@quirk some-id: One sentence.'`);
  });
}

/** Every tag of src/, by file. */
export function quirkTags(): QuirkTag[] {
  const names = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const files = names.map((name) => `src/${name.replaceAll("\\", "/")}`).sort();
  return files.flatMap((file) => tagsIn(readFileSync(file, "utf8"), file));
}
