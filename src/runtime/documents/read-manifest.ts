import { z } from "zod/v3";
import { manifestSchema, pipeCodeSchema } from "../../schemas/manifest.js";
import { isSnakeCase, RESERVED_DOMAINS } from "../../schemas/names.js";
import { isTable, type TomlValue } from "../../schemas/toml.js";
import { PACKAGE_SHAPE } from "../diagnostics/catalogue/shape.js";
import { manifestSyntax, tomlSyntax } from "../diagnostics/catalogue/toml.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { keyWithin, type Place, within } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { nodeAt, outlineOf } from "../toml/outline.js";
import { checkShape } from "./check-shape.js";
import { parseToml } from "./parse-toml.js";
import type { ExportedPipe, Manifest } from "./sources.js";

// Standard 9.1.3, "Validation Rules": stage 6, "Manifest Validation".

const owner = "The manifest";

function refuseKey(place: Place, expected: string, report: Report): void {
  const [key, found] = [place.path.slice(0, -1).join("."), `the name '${place.path.at(-1)}'`];
  report(PACKAGE_SHAPE.wrongValue.at(keyWithin(place), { owner, key, found, expected }));
}

function exportsUnder(entries: Iterable<[string, TomlValue]>, place: Place, report: Report): ExportedPipe[] {
  const domain = place.path.slice(1).join(".");
  return [...entries].flatMap(([key, value]): ExportedPipe[] => {
    const at = within(place, key);
    if (key === "pipes" && domain !== "" && !isTable(value)) {
      const codes =
        checkShape(z.array(pipeCodeSchema), value, { owner, place: at, report, kinds: PACKAGE_SHAPE }) ?? [];
      return codes.map((code, index) => ({ domain, code, place: within(at, index) }));
    }
    if (!isTable(value)) refuseKey(at, "'pipes', in a table named after a domain", report);
    else if (!key.split(".").every(isSnakeCase) || (domain === "" && RESERVED_DOMAINS.includes(key))) {
      refuseKey(at, "a domain in snake_case that is not reserved", report);
    } else return exportsUnder(Object.entries(value), at, report);
    return [];
  });
}

/** Undefined where the manifest is too broken to use. Every fault is reported. */
export function readManifest(file: SourceFile, report: Report): Manifest | undefined {
  const data = parseToml(file, (fault) =>
    report(tomlSyntax.is(fault) ? manifestSyntax.at(fault.place, fault.params) : fault),
  );
  const top: Place = { file, path: [] };
  const manifest = data && checkShape(manifestSchema, data, { owner, place: top, report, kinds: PACKAGE_SHAPE });
  if (!manifest) return undefined;
  const { package: identity, dependencies = new Map() } = manifest;
  for (const alias of dependencies.keys()) {
    if (!isSnakeCase(alias)) refuseKey(within(top, "dependencies", alias), "an alias in snake_case", report);
  }
  return {
    file,
    identity,
    dependencies,
    exports: exportsUnder(manifest.exports ?? [], within(top, "exports"), report),
  };
}

/** Whether it has the table at all, even an empty one. */
export function hasDependenciesTable(manifest: Manifest | undefined): boolean {
  if (!manifest?.file.text.includes("dependencies")) return false;
  return nodeAt(outlineOf(manifest.file), ["dependencies"]) !== undefined;
}
