import { defineError, defineWarning } from "../diagnostic.js";

export const specialFile = defineError<{ name: string; kind: string }>({
  code: "method.package_invalid",
  errorType: "tree_entry_invalid",
  summary: "The method's folder holds a symbolic link, a device or a named pipe.",
  message: ({ name, kind }) => `'${name}' is ${kind}, which a method's folder cannot hold.`,
  hint: () => "Put a real file in its place, or list it in .gitignore.",
});

export const collidingFiles = defineError<{ name: string; earlier: string }>({
  code: "method.package_invalid",
  errorType: "tree_paths_collide",
  summary: "Two files, or a file and a folder, have names that differ only in case or in Unicode form.",
  message: ({ name, earlier }) => `'${name}' and '${earlier}' are one name on some systems.`,
  hint: () => "Rename one of them.",
});

export const foreignExtension = defineWarning<{ name: string }>({
  code: "mthds_mcp.extension",
  errorType: "extension_refused_by_runtime",
  summary: "A bundle's name ends in `.plx`, or in an upper-case extension.",
  message: ({ name }) => `The reference runtime does not read '${name}': it reads only names that end in .mthds.`,
  hint: () => "Rename the file.",
});

const notARequirement = {
  code: "method.package_invalid",
  message: ({ line }: { line: string }) => `'${line}' is not a plain requirement.`,
  hint: ({ mended }: { mended: string | undefined }) =>
    mended
      ? `Write '${mended}', and put the comment on a line of its own.`
      : "Give a package's name and versions, as 'httpx>=0.27,<1' or 'httpx==0.27.2', with no option, URL, path or comment.",
};

export const badRequirement = defineError<{ line: string; mended: string | undefined }>({
  ...notARequirement,
  errorType: "requirement_invalid",
  summary:
    "A line of `requirements.txt` is not one PEP 508 requirement, or has an option, a URL or a comment after it.",
});

export const ignoredRequirement = defineWarning<{ line: string; mended: string | undefined }>({
  ...notARequirement,
  errorType: "requirement_invalid",
  summary: "The same, in a method with no Python, where the runtime does not read that file.",
});

export const badTreePath = defineError<{ name: string }>({
  code: "method.package_invalid",
  errorType: "tree_path_invalid",
  summary: "A file's path holds a colon, a backslash or a control character, or is too long.",
  message: ({ name }) => `${JSON.stringify(name)} cannot name a file of a method.`,
  hint: () =>
    "Rename it with no colon, backslash or control character, in at most 255 bytes a name and 1024 in all, or list it in .gitignore.",
});

export const noMainInManifest = defineWarning<{ pipe: string }>({
  code: "request.pipe_unspecified",
  errorType: "manifest_without_main_pipe",
  summary: "A bundle has a `main_pipe` and the manifest has none, so the runtime does not know where to start.",
  message: ({ pipe }) =>
    `The manifest has no main_pipe, and under a manifest the runtime ignores the bundle's ('${pipe}'): a run that names no pipe stops.`,
  hint: ({ pipe }) => `Add main_pipe = "${pipe}" under [package], and list it under [exports] if it is not there.`,
});

export const missingResource = defineError<{ pipe: string; name: string }>({
  code: "method.resource_missing",
  errorType: "resource_missing",
  summary: "A pipe names a file that is not in the method's folder.",
  message: ({ pipe, name }) => `Pipe '${pipe}' names the file '${name}', which is not in the method's folder.`,
  hint: () => "Add the file, give its path from the bundle's folder, and validate the folder and not the bundle alone.",
});

export const limitPassed = defineError<{ what: string; limit: string }>({
  code: "mthds_mcp.limit_exceeded",
  errorType: "limit_exceeded",
  summary: "The method passes one of the limits on size and depth.",
  message: ({ what, limit }) => `${what} passes the limit of ${limit}.`,
  hint: () => "Make it smaller, or split it.",
});

export const badExport = defineError<{ domain: string; code: string }>({
  code: "method.package_invalid",
  errorType: "export_unresolved",
  summary: "The manifest names a pipe that the package does not have.",
  message: ({ domain, code }) =>
    `The manifest names the pipe '${domain && `${domain}.`}${code}', which no bundle declares.`,
  hint: () => "Correct the name, or remove it from METHODS.toml.",
});

export const aheadOfRuntime = defineWarning<{ feature: string; instead: string }>({
  code: "mthds_mcp.ahead_of_runtime",
  errorType: "refused_by_runtime",
  summary: "The standard allows this, and the reference runtime refuses it.",
  message: ({ feature }) => `The standard allows ${feature}, but the reference runtime (pipelex 0.92.2) refuses it.`,
  hint: ({ instead }) => `To run there, ${instead}.`,
});

export const oldLock = defineError({
  code: "method.package_invalid",
  errorType: "lock_outdated",
  summary: "The lock file has `hash` keys, from before tree digests.",
  message: () => "The lock file predates tree digests, so its hashes cannot be verified.",
  hint: () => "Call package with the action 'lock', which writes it anew.",
});

export const staleLock = defineError<{ address: string; constraint: string }>({
  code: "method.package_invalid",
  errorType: "lock_stale",
  summary: "The lock file has no version that meets a dependency of the manifest.",
  message: ({ address, constraint }) => `The lock file has no version of ${address} that meets ${constraint}.`,
  hint: () => "Call package with the action 'lock'.",
});
