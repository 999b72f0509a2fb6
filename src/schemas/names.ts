const SNAKE_CASE = /^[a-z][a-z0-9_]*$/;
const PASCAL_CASE = /^[A-Z][a-zA-Z0-9]*$/;
const FIELD_SEGMENT = /^[A-Za-z][A-Za-z0-9_]*$/;

export const RESERVED_DOMAINS: readonly string[] = ["native", "mthds", "pipelex"];

const PYTHON_KEYWORDS: ReadonlySet<string> = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

/** The form of pipe codes, input names and stored names. */
export const isSnakeCase = (name: string): boolean => SNAKE_CASE.test(name);
export const isConceptCode = (code: string): boolean => PASCAL_CASE.test(code);
export const isDomainCode = (code: string): boolean => code.split(".").every(isSnakeCase);
export const isFieldPath = (path: string): boolean => path.split(".").every((segment) => FIELD_SEGMENT.test(segment));

export function isPythonName(name: string): boolean {
  return /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name) && !PYTHON_KEYWORDS.has(name);
}

/** `code`, `domain.code` or `package->domain.code`, for a concept or a pipe. */
export interface Reference {
  /** A dependency's alias, or a package's full address. */
  readonly package: string | undefined;
  readonly domain: string | undefined;
  readonly code: string;
}

export function splitReference(text: string): Reference {
  const arrow = text.indexOf("->");
  const local = arrow < 0 ? text : text.slice(arrow + 2);
  const dot = local.lastIndexOf(".");
  return {
    package: arrow < 0 ? undefined : text.slice(0, arrow),
    domain: dot < 0 ? undefined : local.slice(0, dot),
    code: local.slice(dot + 1),
  };
}

export function isConceptReference(text: string): boolean {
  const reference = splitReference(text);
  if (reference.package === "" || !isConceptCode(reference.code)) return false;
  return reference.domain === undefined || isDomainCode(reference.domain);
}

/** A number is a fixed count of two or more: `X[1]` is single. */
export type Multiplicity = "single" | "list" | number;
export type Presence = "plain" | "optional" | "forced";

export interface SlotSyntax {
  readonly concept: string;
  readonly multiplicity: Multiplicity;
  readonly presence: Presence;
}

/** Reads `Concept`, `Concept[]`, `Concept[3]`, `Concept?` or `Concept!`; undefined where the text is none of these. */
export function parseSlot(text: string): SlotSyntax | undefined {
  const [, concept, count, marker] = /^([^[\]?!]+)(?:\[(\d*)\])?([?!])?$/.exec(text) ?? [];
  if (concept === undefined || !isConceptReference(concept) || (count && Number(count) === 0)) return undefined;
  const multiplicity = count === "" ? "list" : Number(count ?? 1) === 1 ? "single" : Number(count);
  return { concept, multiplicity, presence: marker === "?" ? "optional" : marker === "!" ? "forced" : "plain" };
}

export function writeSlot({ concept, multiplicity, presence }: SlotSyntax): string {
  const brackets = multiplicity === "single" ? "" : multiplicity === "list" ? "[]" : `[${multiplicity}]`;
  return concept + brackets + { plain: "", optional: "?", forced: "!" }[presence];
}
