import { misplacedFilename } from "../diagnostics/catalogue/facts.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { keyWithin } from "../text/place.js";
import type { Pipe } from "./model.js";

/** Standard 9.2, "Understanding the pipe contract": `activity`, and `output_filename` on an operator that writes files. */
export function checkPipeExtras({ code, place, blueprint, wiring, output }: Pipe, report: Report): void {
  if (blueprint.type === "PipeSignature") return;
  for (const key of ["activity", "output_filename"] as const) {
    if (blueprint[key] !== undefined)
      report(aheadOfRuntime.at(keyWithin(place, key), { feature: `'${key}' on a pipe (9.2)`, instead: "remove it" }));
  }
  const { native, broken } = output.concept;
  const writesFiles = !wiring && (broken || native === "Image" || native === "Document");
  if (blueprint.output_filename !== undefined && !writesFiles)
    report(misplacedFilename.at(keyWithin(place, "output_filename"), { pipe: code }));
}
