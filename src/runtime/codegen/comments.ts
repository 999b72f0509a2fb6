const WIDTH = 100;

/** A text's lines, wrapped between words, with no control character. */
export function wrapped(text: string, margin: number, width = WIDTH): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).flatMap((paragraph) => {
    const lines = [""];
    for (const word of paragraph.split(/[\s\p{Cc}]+/u).filter(Boolean)) {
      const last = lines.pop() ?? "";
      const fits = margin + last.length + 1 + word.length <= width;
      lines.push(...(last === "" ? [word] : fits ? [`${last} ${word}`] : [last, word]));
    }
    return lines;
  });
}

/** A JSDoc comment, as lines. In the text, nothing ends the comment or starts a tag; `tags` are ours, and follow it. */
export function docComment(text: string, indent: string, tags: readonly string[] = []): string[] {
  const prose = text === "" ? [] : wrapped(text.replace(/(?<!\w)@/g, "\\@"), indent.length + 3);
  const lines = [...prose, ...tags].map((line) => line.replaceAll("*/", "*\\/"));
  const [first, second] = lines;
  if (first === undefined) return [];
  if (second === undefined && indent.length + first.length + 7 <= WIDTH) return [`${indent}/** ${first} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].map((line) => indent + line);
}

export const propertyKey = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name));

/** A file of TypeScript: its notice, and its statements with an empty line between them. */
export function typeScriptFile(notice: string, statements: readonly (readonly string[])[]): string {
  const head = wrapped(notice, 3).map((line) => `// ${line}`);
  return `${[head, ...statements].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
