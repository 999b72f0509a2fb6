// A file of cases/ exports, as its default, the cases of each quirk by the id of its tag. Any new file there is read.
// It imports nothing that needs vitest, as `npm run quirks` loads it too.
import { readdirSync } from "node:fs";

type Files = Readonly<Record<string, string>>;

type Fields = Readonly<Record<string, readonly string[]>>;

/** What the reference's `validate` says. It `varies` where the reference's random mocks decide. */
export type ReferenceVerdict = "valid" | "invalid" | "no verdict" | "varies";

/** For a case that hangs on the working folder or on what the reference reads as it starts. */
export interface OwnStart {
  readonly env?: Readonly<Record<string, string>>;
  /** The `error_type` of each warning of ours. */
  readonly warnings?: readonly string[];
}

export type QuirkCase = Asked & { readonly ownStart?: OwnStart };

type Asked =
  | {
      readonly kind: "verdict";
      readonly files: Files;
      readonly errors: readonly string[];
      readonly reference: ReferenceVerdict;
    }
  | { readonly kind: "run"; readonly files: Files; readonly inputs: object; readonly content: unknown }
  | { readonly kind: "template"; readonly files: Files; readonly fields: Fields }
  | { readonly kind: "ours"; readonly answer: () => unknown; readonly expected: unknown };

const filesOf = (method: string | Files): Files => (typeof method === "string" ? { "main.mthds": method } : method);

/** A bundle's text, or files by path, that we pass. So does the reference, unless `reference` says otherwise. */
export function valid(method: string | Files, reference: ReferenceVerdict = "valid"): QuirkCase {
  return { kind: "verdict", files: filesOf(method), errors: [], reference };
}

/** A method that we refuse with one error, of this `error_type`. */
export function refused(errorType: string, method: string | Files, reference: ReferenceVerdict = "invalid"): QuirkCase {
  return { kind: "verdict", files: filesOf(method), errors: [errorType], reference };
}

/** A dry run of the main pipe, whose output has exactly this content on both sides. Undefined is a run that fails. */
export function gives(content: unknown, method: string | Files, inputs: object = {}): QuirkCase {
  return { kind: "run", files: filesOf(method), inputs, content };
}

/** The inputs template of the main pipe, which on both sides has these fields for each input. */
export function asksFor(fields: Fields, method: string | Files): QuirkCase {
  return { kind: "template", files: filesOf(method), fields };
}

export const fieldsIn = (template: Readonly<Record<string, { readonly content: object }>>): Fields =>
  Object.fromEntries(Object.entries(template).map(([name, { content }]) => [name, Object.keys(content)]));

/** The reference is started for this case alone, in the case's folder. */
export const inItsFolder = (given: QuirkCase, ownStart: OwnStart = {}): QuirkCase => ({ ...given, ownStart });

/** The last resort, for what neither a verdict nor a dry run shows: it cannot be put to the reference. */
export function oursAlone(answer: () => unknown, expected: unknown): QuirkCase {
  return { kind: "ours", answer, expected };
}

export interface NamedCase {
  readonly quirk: string;
  /** The quirk's id and the case's number in it. */
  readonly id: string;
  readonly given: QuirkCase;
}

export async function loadCases(): Promise<NamedCase[]> {
  const cases: NamedCase[] = [];
  for (const file of readdirSync("test/quirks/cases").sort()) {
    const topic: { default: Record<string, QuirkCase[]> } = await import(`./cases/${file.replace(/\.ts$/, "")}.ts`);
    for (const [quirk, list] of Object.entries(topic.default))
      cases.push(...list.map((given, index) => ({ quirk, id: `${quirk}-${index + 1}`, given })));
  }
  return cases;
}
