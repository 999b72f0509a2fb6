import { unquotableDescription } from "../diagnostics/catalogue/declarations.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { Place } from "../text/place.js";

const PYTHON_ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[^xuUN\0])/g;

function flawOf(description: string): string | undefined {
  const rest = description.replace(PYTHON_ESCAPE, "_");
  if (rest.includes('"""')) return "three double quotes";
  if (rest.includes("\0")) return "a null character";
  if (rest.endsWith('"') && !rest.endsWith('""')) return "a double quote at its end";
  if (rest.endsWith("\\")) return "a backslash at its end";
  return /\\./s.exec(rest)?.[0];
}

/** @quirk description-in-docstring: The reference puts a concept's description into a Python docstring as it is. */
export function checkDescription(concept: string, description: string, place: Place, report: Report): void {
  const found = flawOf(description);
  if (found) report(unquotableDescription.at(place, { concept, found }));
}
