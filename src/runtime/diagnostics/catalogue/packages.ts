import { listNames } from "../../text/wording.js";
import { VENDOR_INLINE } from "../advice.js";
import { defineError, defineWarning } from "../diagnostic.js";

interface Missing {
  readonly reference: string;
  readonly packageName: string;
  /** It is an alias of the manifest. */
  readonly declared: boolean;
  /** The full names of the copies that have `packageName` as their bare address. */
  readonly copies: readonly string[];
}

function wayToPackage({ packageName, declared, copies }: Missing): string {
  if (copies.length > 0) return `A package is named by its address and its name: write ${listNames(copies, "or")}.`;
  if (declared) return `Call package with the action 'install'. To run on today's runtime, ${VENDOR_INLINE}.`;
  if (packageName.includes("/"))
    return "Call package with the action 'vendor' and the package's folder as local_path. If it is in git, use 'add' and then 'vendor' with inline: true.";
  return `Call package with the action 'add' and the alias '${packageName}', then with 'vendor' and inline: true.`;
}

export const missingDependency = defineError<Missing>({
  code: "method.dependency_missing",
  errorType: "dependency_missing",
  summary: "A reference names a package that is not declared or not installed.",
  message: ({ reference, packageName }) => `'${reference}' is in the package '${packageName}', which is not installed.`,
  hint: wayToPackage,
});

export const unloadedPackage = defineWarning<{ name: string }>({
  code: "mthds_mcp.package_not_loaded",
  errorType: "package_refused_by_runtime",
  summary: "The method needs a package and calls none of its pipes, so the reference runtime does not load it.",
  message: ({ name }) =>
    `The reference runtime (pipelex 0.92.2) does not load '${name}', as the method itself calls none of its pipes.`,
  hint: () => "Call package with the action 'vendor', which adds a bundle that loads it.",
});

export const refusedTag = defineWarning<{ packageName: string }>({
  code: "mthds_mcp.package_tag",
  errorType: "tag_refused_by_runtime",
  summary: "A reference pins a tag of a package that is not on github.com.",
  message: ({ packageName }) =>
    `The reference runtime (pipelex 0.92.2) does not find '${packageName}': it reads a tag only on github.com.`,
  hint: () => "Leave out the tag. The copy in .mthds/methods/ is used whatever its version.",
});

export const staleCopy = defineWarning<{ name: string; source: string }>({
  code: "mthds_mcp.copy_stale",
  errorType: "stale_copy",
  summary: "A package has changed since it was copied into `.mthds/methods/`.",
  message: ({ name, source }) => `The copy of '${name}' is used, and ${source} has changed since it was made.`,
  hint: () => "Call package with the action 'vendor' to refresh it.",
});

export const unlistedMainPipe = defineWarning<{ domain: string; code: string }>({
  code: "mthds_mcp.main_pipe_unlisted",
  errorType: "manifest_refused_by_runtime",
  summary: "The manifest's `main_pipe` is not among its exports, which the reference runtime needs.",
  message: ({ code }) =>
    `The reference runtime (pipelex 0.92.2) refuses to run a package whose main_pipe, '${code}', is not listed among its exports.`,
  hint: ({ domain, code }) => `List "${code}" in pipes under [exports.${domain}].`,
});

export const hollowRefinement = defineWarning<{ concept: string; parent: string }>({
  code: "mthds_mcp.package_refinement",
  errorType: "refinement_emptied_by_runtime",
  summary: "A concept refines another package's, and so has no fields on the reference runtime.",
  message: ({ concept, parent }) =>
    `On the reference runtime (pipelex 0.92.2), '${concept}' gets no field of '${parent}', so its values are empty.`,
  hint: () => "Give it the same structure, or refine the same native, in place of the other package's concept.",
});
