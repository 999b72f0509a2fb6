import type { DiagnosticKind } from "../diagnostic.js";
import * as declarations from "./declarations.js";
import * as editing from "./editing.js";
import * as facts from "./facts.js";
import * as files from "./files.js";
import * as flow from "./flow.js";
import * as hazards from "./hazards.js";
import * as inputs from "./inputs.js";
import * as models from "./models.js";
import * as operators from "./operators.js";
import * as packages from "./packages.js";
import * as python from "./python.js";
import * as references from "./references.js";
import * as shape from "./shape.js";
import * as templates from "./templates.js";
import * as toml from "./toml.js";

export type CatalogueEntry = Pick<DiagnosticKind<never>, "code" | "errorType" | "severity" | "summary" | "domain">;

const isEntry = (value: object): value is CatalogueEntry => "code" in value;

/** Every kind of diagnostic, for the pages that list them. */
export const CATALOGUE: readonly CatalogueEntry[] = [
  toml,
  files,
  packages,
  shape,
  declarations,
  facts,
  references,
  templates,
  flow,
  operators,
  models,
  python,
  inputs,
  hazards,
  editing,
]
  .flatMap((module) => Object.values<object>(module))
  .filter(isEntry);
