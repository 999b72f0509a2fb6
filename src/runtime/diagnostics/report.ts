import type { Item } from "../../schemas/results.js";
import { listNames } from "../text/wording.js";
import { locate } from "../toml/locate.js";
import type { Diagnostic } from "./diagnostic.js";

const LONGEST_TEXT = 600;

/** A message quotes the author's names, which can be of any length. */
const bounded = (text: string): string => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);

/** A diagnostic as results show it. */
export function itemOf({ kind, params, place }: Diagnostic, nameOf?: Parameters<typeof locate>[1]): Item {
  const [table, code] = place.path;
  const suggestions = params.suggestions?.length ? [...params.suggestions] : undefined;
  return {
    code: kind.code,
    error_type: kind.errorType,
    pipe_code: table === "pipe" && typeof code === "string" ? bounded(code) : undefined,
    concept_code: table === "concept" && typeof code === "string" ? bounded(code) : undefined,
    message: bounded(kind.message(params)),
    hint: bounded((suggestions ? `Did you mean ${listNames(suggestions, "or")}? ` : "") + kind.hint(params)),
    suggestions,
    location: locate(place, nameOf),
    example: params.example,
    other_location: params.other && locate(params.other, nameOf),
  };
}
