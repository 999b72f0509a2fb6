import { basename } from "node:path";
import { type Dependency, MANIFEST_NAME, type PackageIdentity } from "../../schemas/manifest.js";
import type { TomlTable, TomlValue } from "../../schemas/toml.js";
import { editedFile } from "../authoring/edited-sources.js";
import type { Library } from "../library/model.js";
import type { SourceFile } from "../text/source.js";
import { formatToml, keepFormatted } from "../toml/format/index.js";
import { nodeAt, outlineOf } from "../toml/outline.js";
import { writeSection } from "../toml/write.js";

/** A folder's or an address's last word, as a package's name or an alias. */
export function nameFrom(path: string): string {
  const words = basename(path)
    .replace(/\.git$/, "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "_")
    .replace(/^_|_$/g, "");
  return (/^[a-z]./.test(words) ? words : `method_${words}`).slice(0, 25);
}

const defined = (table: object): TomlTable =>
  Object.fromEntries(Object.entries(table).filter(([, value]) => value !== undefined));

/** A first manifest, which exports every pipe. What is not given comes from the bundles. */
export function initialManifest(
  root: string,
  { bundles, pipes, mainPipe }: Library,
  given: Partial<PackageIdentity>,
): string {
  const name = given.name ?? nameFrom(given.address ?? root);
  const description =
    mainPipe?.bundle.description ||
    mainPipe?.blueprint.description ||
    bundles.find((bundle) => bundle.description)?.description ||
    name;
  const identity = {
    name,
    address: `example.com/your-name/${name}`,
    version: "0.1.0",
    description,
    main_pipe: mainPipe?.code,
    ...defined(given),
  };
  const exports = new Map<string, string[]>();
  for (const { ref, domain, code } of pipes.values())
    if (!ref.includes("->") && !exports.get(domain)?.push(code)) exports.set(domain, [code]);
  const sections = [...exports]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([domain, codes]) => writeSection(["exports", ...domain.split(".")], { pipes: codes }, () => false));
  const text = [writeSection(["package"], defined(identity), () => false), ...sections].join("\n");
  return formatToml({ name: MANIFEST_NAME, text });
}

function dependencyEdited(file: SourceFile, alias: string, dependency: Dependency): string {
  const node = nodeAt(outlineOf(file), ["dependencies"]);
  const table = defined(dependency);
  if (node?.children?.has(alias)) {
    const path = ["dependencies", alias];
    const edits = Object.entries(table).map(([key, value]) => ({ op: "set", path: [...path, key], value }) as const);
    return editedFile(
      file,
      dependency.path === undefined ? [...edits, { op: "remove", path: [...path, "path"] }] : edits,
    ).text;
  }
  if (node?.holder) return editedFile(file, [{ op: "set", path: ["dependencies", alias], value: table }]).text;
  const { length } = file.text;
  const text = `${file.text.endsWith("\n") ? "" : "\n"}\n${writeSection(["dependencies"], { [alias]: table }, () => false)}`;
  return editedFile(file, [{ op: "splice", path: [], span: { start: length, end: length }, text }]).text;
}

/** The manifest's text with a dependency added or changed, and all else as it was. */
export const withDependency = (file: SourceFile, alias: string, dependency: Dependency): string =>
  keepFormatted(file, dependencyEdited(file, alias, dependency));

/** The manifest with one more exported pipe, and all else as it was. */
export function withExport(file: SourceFile, domain: string, code: string): SourceFile {
  const outline = outlineOf(file);
  const nested = ["exports", ...domain.split(".")];
  const path = [["exports", domain], nested].find((one) => nodeAt(outline, [...one, "pipes"]));
  if (path) return editedFile(file, [{ op: "insert", path: [...path, "pipes", 0], value: code }]);
  const missing = nested.findIndex((_, index) => !nodeAt(outline, nested.slice(0, index + 1)));
  const depth = missing < 0 ? nested.length : missing;
  const keys = [...nested, "pipes"];
  const value = keys.slice(depth + 1).reduceRight<TomlValue>((inner, key) => ({ [key]: inner }), [code]);
  const section = missing < 0 ? {} : { section: writeSection(nested, { pipes: [code] }, () => false) };
  return editedFile(file, [{ op: "set", path: keys.slice(0, depth + 1), value, ...section }]);
}
