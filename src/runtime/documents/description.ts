import { unquotableDescription } from "../diagnostics/catalogue/declarations.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { Place } from "../text/place.js";

const PYTHON_ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[^xuUN\0])/g;

interface Flaw {
  readonly found: string;
  readonly isAtEnd?: boolean;
}

function flawOf(description: string): Flaw | undefined {
  const rest = description.replace(PYTHON_ESCAPE, "_");
  if (rest.includes('"""')) return { found: "three double quotes" };
  if (rest.includes("\0")) return { found: "a null character" };
  if (rest.endsWith('"') && !rest.endsWith('""')) return { found: "a double quote at its end", isAtEnd: true };
  if (rest.endsWith("\\")) return { found: "a backslash at its end", isAtEnd: true };
  const [found] = /\\./s.exec(rest) ?? [];
  return found === undefined ? undefined : { found };
}

/** @quirk description-in-docstring: The reference puts a concept's description into a Python docstring as it is. */
export function checkDescription(concept: string, description: string, place: Place, report: Report): void {
  const flaw = flawOf(description);
  if (flaw) report(unquotableDescription.at(place, { concept, ...flaw }));
}
