import { isSnakeCase, splitReference } from "../../../schemas/names.js";
import { badExport } from "../../diagnostics/catalogue/files.js";
import { wrongPackageValue } from "../../diagnostics/catalogue/shape.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { valueAt } from "../../documents/check-shape.js";
import { parseToml } from "../../documents/parse-toml.js";
import { doubting, type Fix, type Fixer, fixer, onlyMatch, remove, rename, safely, set, unsafely } from "./fix.js";
import { isSlipFor } from "./near-names.js";
import type { Survey } from "./survey.js";

type BadExport = Diagnostic<{ domain: string; code: string }>;

/** A pipe that is listed under another domain than its own. */
function moveExport({ place, params: { domain: listed, code } }: BadExport, domain: string, survey: Survey): Fix {
  const { library, sources } = survey.method;
  const exported = sources.tree.manifest?.exports ?? [];
  const codesUnder = (one: string): string[] => exported.filter((pipe) => pipe.domain === one).map((pipe) => pipe.code);
  const table = { file: place.file, path: place.path.slice(0, -2) };
  const isWholeTable =
    !`${listed}${domain}`.includes(".") &&
    !library.bundles.some((bundle) => bundle.domain === listed) &&
    exported.every((pipe) => !pipe.domain.startsWith(`${listed}.`) && pipe.domain.split(".")[0] !== domain) &&
    codesUnder(listed).every((one) => library.pipes.has(`${domain}.${one}`));
  const doubt = `'${code}' is in the domain '${domain}': list it under [exports.${domain}], or declare it in '${listed}'.`;
  if (isWholeTable) {
    const fix = safely(`Rename [exports.${listed}] to [exports.${domain}]`, rename(table, domain));
    return doubting(fix, isSlipFor(listed, domain, survey) ? undefined : doubt);
  }
  const list = { file: place.file, path: ["exports", ...domain.split("."), "pipes"] };
  const codes = [...new Set([...codesUnder(domain), code])];
  return { ...unsafely(`Move '${code}' under [exports.${domain}]`, remove(place), set(list, codes)), doubt };
}

function mendExport(fault: BadExport, survey: Survey): Fix | undefined {
  const [{ place, params }, near] = [fault, onlyMatch(fault)];
  if (near === undefined) return undefined;
  const { domain = params.domain, code } = splitReference(near);
  if (domain !== params.domain) return code === params.code ? moveExport(fault, domain, survey) : undefined;
  // Exporting a pipe makes it public, so a near name will do only where it is surely the one meant.
  const isSure = isSlipFor(params.code, code, survey);
  const fix = safely(`Correct '${params.code}' to '${code}'`, set(place, code));
  return doubting(fix, isSure ? undefined : `If '${params.code}' is another pipe, declare it.`);
}

function mendPackageName({ place }: Diagnostic): Fix | undefined {
  const name =
    place.path.join(".") === "package.name"
      ? valueAt(
          parseToml(place.file, () => {}),
          place.path,
        )
      : undefined;
  if (typeof name !== "string") return undefined;
  const fresh = name
    .trim()
    .replace(/[-. ]+/g, "_")
    .toLowerCase();
  if (fresh === name || !isSnakeCase(fresh) || fresh.length > 25) return undefined;
  const doubt = `Write '${fresh}'. Methods that call this package by its name must then follow.`;
  return { ...unsafely(`Rename the package '${name}' to '${fresh}'`, set(place, fresh)), doubt };
}

/** Faults in `METHODS.toml`. */
export const MANIFEST_FIXERS: readonly Fixer[] = [
  fixer(badExport, mendExport),
  fixer(wrongPackageValue, mendPackageName),
];
