import { bundleSchema } from "../../schemas/bundle.js";
import { isDomainCode, isSnakeCase, RESERVED_DOMAINS } from "../../schemas/names.js";
import { isTable, type TomlValue } from "../../schemas/toml.js";
import { badDomain, badPipeCode, mainPipeMissing, reservedName } from "../diagnostics/catalogue/declarations.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { type Place, within } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { nearestNames } from "../text/suggest.js";
import { checkShape } from "./check-shape.js";
import type { Bundle } from "./model.js";
import { parseToml } from "./parse-toml.js";
import { readConcept } from "./read-concept.js";
import { readPipe } from "./read-pipe.js";

// Standard 9.1.3, "Validation Rules": stage 2, "Bundle Structural Validation".

const textOf = (value: TomlValue | undefined): string | undefined => (typeof value === "string" ? value : undefined);
const entriesOf = (value: TomlValue | undefined): [string, TomlValue][] =>
  isTable(value) ? Object.entries(value) : [];

/** Undefined where the file is not TOML. A fault in one declaration hides none in another. */
export function readBundle(file: SourceFile, report: Report): Bundle | undefined {
  const data = parseToml(file, report);
  if (!data) return undefined;
  const top: Place = { file, path: [] };
  const header = checkShape(bundleSchema, data, { owner: "The bundle", place: top, report });

  const domain = header?.domain ?? textOf(data.domain);
  if (domain !== undefined && !isDomainCode(domain)) report(badDomain.at(within(top, "domain"), { domain }));
  else if (domain !== undefined && RESERVED_DOMAINS.includes(domain.split(".", 1).join(""))) {
    report(reservedName.at(within(top, "domain"), { what: "domain", name: domain }));
  }

  const concepts = [...(header?.concept ?? entriesOf(data.concept))].map(([code, table]) =>
    readConcept(code, table, within(top, "concept", code), report),
  );
  const pipes = [...(header?.pipe ?? entriesOf(data.pipe))].map(([code, table]) =>
    readPipe(code, table, within(top, "pipe", code), report),
  );

  const mainPipe = textOf(data.main_pipe);
  const codes = pipes.map(({ code }) => code);
  if (mainPipe !== undefined && !codes.includes(mainPipe)) {
    const kind = isSnakeCase(mainPipe) ? mainPipeMissing : badPipeCode;
    report(kind.at(within(top, "main_pipe"), { code: mainPipe, suggestions: nearestNames(mainPipe, codes) }));
  }
  const [description, systemPrompt] = [textOf(data.description), textOf(data.system_prompt)];
  return { file, data, domain: domain ?? "", description, systemPrompt, mainPipe, concepts, pipes };
}
