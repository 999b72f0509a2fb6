import { listNames } from "../../text/wording.js";
import { type DiagnosticKind, defineError } from "../diagnostic.js";

export interface ShapeKinds {
  readonly unknownKey: DiagnosticKind<{ owner: string; key: string; known: readonly string[] }>;
  readonly missingKey: DiagnosticKind<{ owner: string; key: string }>;
  readonly wrongValue: DiagnosticKind<{ owner: string; key: string; expected: string; found: string }>;
}

export function shapeKinds(code: string, document: string): ShapeKinds {
  return {
    unknownKey: defineError({
      code,
      errorType: "unknown_key",
      summary: `A table of ${document} has a key that it cannot have.`,
      message: ({ owner, key }) => `${owner} has the unknown key '${key}'.`,
      hint: ({ known }) => `Its keys are ${listNames(known)}.`,
    }),
    missingKey: defineError({
      code,
      errorType: "missing_key",
      summary: `A table of ${document} lacks a key that it needs.`,
      message: ({ owner, key }) => `${owner} has no '${key}'.`,
      hint: ({ key }) => `Add '${key}'.`,
    }),
    wrongValue: defineError({
      code,
      errorType: "invalid_value",
      summary: `A value in ${document} has the wrong type or form.`,
      message: ({ owner, key, found }) => `${owner} has ${found} for '${key}'.`,
      hint: ({ expected }) => `It must be ${expected}.`,
    }),
  };
}

export const BUNDLE_SHAPE = shapeKinds("method.schema_violation", "a bundle");
export const PACKAGE_SHAPE = shapeKinds("method.package_invalid", "a manifest or a lock file");

export const { unknownKey, missingKey, wrongValue } = BUNDLE_SHAPE;
export const {
  unknownKey: unknownPackageKey,
  missingKey: missingPackageKey,
  wrongValue: wrongPackageValue,
} = PACKAGE_SHAPE;
