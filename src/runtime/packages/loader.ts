import { fullNameOf } from "../../schemas/manifest.js";
import type { MethodTree } from "../documents/sources.js";
import { LOADER_DOMAIN, unloadedPackages } from "../library/loading.js";
import type { Library } from "../library/model.js";
import { formatToml } from "../toml/format/index.js";

/** The name of the method's loader, and of the bundle that it calls in each package. */
export const LOADER_NAME = `${LOADER_DOMAIN}.mthds`;

const HEADER = `# Written by \`mthds-mcp pkg vendor\`. The runtime loads a package only if the method calls one of its pipes.
domain = "${LOADER_DOMAIN}"
`;

const formatted = (text: string): string => formatToml({ name: LOADER_NAME, text });

/** A pipe that takes nothing and does nothing, for the loader to call. A main pipe needs no export. */
export const packageEntry = (): string =>
  formatted(`${HEADER}main_pipe = "load"

[pipe.load]
type = "PipeCondition"
description = "Does nothing"
output = "Text?"
expression_template = "loaded"
outcomes = { loaded = "continue" }
default_outcome = "continue"
`);

/** The packages that the runtime would not load unless a loader called them. */
export function packagesToLoad(library: Library): MethodTree[] {
  return unloadedPackages(library, ({ domain }) => domain !== LOADER_DOMAIN).filter(({ manifest }) => manifest);
}

/** A bundle that calls the entry of each package. Nothing calls it in turn. */
export function loaderOf(packages: readonly MethodTree[]): string {
  const names = new Set(packages.flatMap(({ manifest }) => (manifest ? [fullNameOf(manifest.identity)] : [])));
  const steps = [...names]
    .sort()
    .map((name, index) => `  { pipe = "${name}->${LOADER_DOMAIN}.load", result = "loaded_${index + 1}" },\n`);
  return formatted(`${HEADER}
[pipe.load_packages]
type = "PipeSequence"
description = "Makes the runtime load the packages that the method needs and does not call"
output = "Text?"
steps = [
${steps.join("")}]
`);
}
