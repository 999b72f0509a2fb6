import type { Concept, Field } from "./model.js";

/** A dotted way into a concept. */
export interface Path {
  readonly text: string;
  readonly field: Field;
  /** A list stands before its last field, so only a binding step can follow it. */
  readonly crossesList: boolean;
  readonly mayBeAbsent: boolean;
}

function pathsInto(root: string, concept: Concept, enters: (concept: Concept) => boolean = () => true): Path[] {
  if (!enters(concept)) return [];
  return concept.fields.flatMap((field) => {
    const text = `${root}.${field.name}`;
    const mayBeAbsent = field.presence === "optional";
    const deeper = typeof field.holds === "object" ? pathsInto(text, field.holds, enters) : [];
    return [
      { text, field, crossesList: false, mayBeAbsent },
      ...deeper.map((path) => ({
        ...path,
        crossesList: path.crossesList || field.isList,
        mayBeAbsent: path.mayBeAbsent || mayBeAbsent,
      })),
    ];
  });
}

export const directPaths = (root: string, concept: Concept): Path[] =>
  pathsInto(root, concept).filter((path) => !path.crossesList);

const SEALED = ["Text", "Markdown", "Number", "Time", "JSON"];

export const bindablePaths = (root: string, concept: Concept): Path[] =>
  pathsInto(root, concept, ({ native }) => !SEALED.includes(native ?? ""));
