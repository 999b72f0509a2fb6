import { splitReference } from "../../../schemas/names.js";
import { badConceptReference } from "../../diagnostics/catalogue/declarations.js";
import { unknownConcept, unknownPipe } from "../../diagnostics/catalogue/references.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { readBundle } from "../../documents/read-bundle.js";
import type { SourceFile } from "../../text/source.js";
import type { Survey } from "./survey.js";

function referenceOf(fault: Diagnostic): string | undefined {
  if (unknownConcept.is(fault) || unknownPipe.is(fault)) return fault.params.reference;
  return badConceptReference.is(fault) ? fault.params.text.replace(/[[?!].*/s, "") : undefined;
}

function codesIn(file: SourceFile): Set<string> {
  const { concepts = [], pipes = [] } = readBundle(file, () => {}) ?? {};
  return new Set([...concepts, ...pipes].map(({ code }) => code));
}

/** The bundle beside a lone one that declares the name that a fault misses. That name is no slip, and has no fix. */
export function declaringSibling(fault: Diagnostic, survey: Survey): SourceFile | undefined {
  const reference = referenceOf(fault);
  if (reference === undefined) return undefined;
  const { code } = splitReference(reference);
  const siblings = survey.method.sources.siblings?.() ?? [];
  return siblings.find((file) => file.text.includes(code) && survey.memo("codes", file, () => codesIn(file)).has(code));
}
