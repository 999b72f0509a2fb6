import type { TomlPath } from "../../../schemas/toml.js";
import type { Span } from "../../text/source.js";

export type JsonString = Span & { readonly text: string };

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],]/g;

const idOf = (path: TomlPath, onKey: boolean): string => JSON.stringify([onKey, path]);

/** Where each key and each string of a JSON text is written. The text must parse. */
export function jsonStrings(text: string): (path: TomlPath, onKey: boolean) => JsonString | undefined {
  const strings = new Map<string, JsonString>();
  const path: (string | number)[] = [];
  let expectsKey = false;
  for (const { 0: token, index: start } of text.matchAll(TOKEN)) {
    const last = path.at(-1);
    if (token === "{" || token === "[") path.push(token === "{" ? "" : 0);
    else if (token === "}" || token === "]") path.pop();
    else if (token === "," && typeof last === "number") path[path.length - 1] = last + 1;
    else if (token !== ",") {
      const said: string = JSON.parse(token);
      if (expectsKey) path[path.length - 1] = said;
      strings.set(idOf(path, expectsKey), { start, end: start + token.length, text: said });
    }
    expectsKey = token === "{" || (token === "," && typeof last === "string");
  }
  return (at, onKey) => strings.get(idOf(at, onKey));
}
