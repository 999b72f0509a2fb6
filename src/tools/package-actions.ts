import { dirname, isAbsolute, join, relative } from "node:path";
import { checkMethod } from "../runtime/check-method.js";
import { VENDOR_INLINE } from "../runtime/diagnostics/advice.js";
import { type Diagnostic, isError, type Report } from "../runtime/diagnostics/diagnostic.js";
import { Failure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { readManifest } from "../runtime/documents/read-manifest.js";
import type { Manifest } from "../runtime/documents/sources.js";
import { buildLibrary } from "../runtime/library/build.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { adviceOnVersion, wantedDependency } from "../runtime/packages/add.js";
import { Remotes } from "../runtime/packages/fetch.js";
import { changesBetween, installLocked, lockPackage, withLatestFloors } from "../runtime/packages/install.js";
import { checkLockCovers, readLock } from "../runtime/packages/lock-file.js";
import { initialManifest, withDependency } from "../runtime/packages/manifest-text.js";
import { withSlashes } from "../runtime/packages/vendor.js";
import { fileFailure, notFound, readOnlyFailure } from "../runtime/workspace/failures.js";
import { diskFolder } from "../runtime/workspace/folder.js";
import { packageRoot } from "../runtime/workspace/load-method.js";
import { readTree } from "../runtime/workspace/tree.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import type { Lock } from "../schemas/lock.js";
import { LOCK_NAME, MANIFEST_NAME } from "../schemas/manifest.js";
import type { PackageArguments as Arguments, PackageResult as Result } from "./package.js";
import { vendor } from "./package-vendor.js";
import type { ToolContext } from "./tool.js";
import { invalidMethod, warningsOf } from "./verdict.js";

/** The faults that a manifest has a part in. The `validate` tool has the rest. */
const PACKAGE_CODES = [
  "method.package_invalid",
  "method.dependency_missing",
  "method.pipe_not_exported",
  "method.syntax",
];

/** What `read` gives, unless it reports an error. */
function checked<Value>(read: (report: Report) => Value | undefined, errorType = "ValidateBundleError"): Value {
  const faults: Diagnostic[] = [];
  const value = read((fault) => isError(fault) && faults.push(fault));
  const items = faults.slice(0, 15).map((fault) => itemOf(fault));
  if (value !== undefined && items.length === 0) return value;
  const details = errorType === "ArgumentError" ? {} : { is_valid: false, validation_errors: items };
  throw new Failure({
    errorType,
    domain: "input",
    message: items[0]?.message ?? "",
    hint: items[0]?.hint ?? "",
    details,
  });
}

const manifestOf = (root: string, workspace: Workspace): Manifest =>
  checked((report) => readManifest(workspace.readText(join(root, MANIFEST_NAME)), report));

function lockOf(root: string, workspace: Workspace, report: Report = () => {}): Lock | undefined {
  const path = join(root, LOCK_NAME);
  return workspace.kindOf(path) ? readLock(workspace.readText(path), report) : undefined;
}

function describe({ identity, dependencies, exports }: Manifest, lock: Lock | undefined): Result {
  const domains = new Map<string, string[]>();
  for (const { domain, code } of exports) if (!domains.get(domain)?.push(code)) domains.set(domain, [code]);
  const listed = [...dependencies].map(([alias, dependency]) => [
    alias,
    { ...dependency, locked: lock?.get(dependency.address)?.version },
  ]);
  return { package: identity, dependencies: Object.fromEntries(listed), exports: Object.fromEntries(domains) };
}

function init(
  root: string,
  { name, address, version, description, license, authors, force }: Arguments,
  workspace: Workspace,
): Result {
  const path = join(root, MANIFEST_NAME);
  if (workspace.kindOf(path) && !force)
    throw fileFailure("FileExistsError", path, "exists already", "Pass force to write it anew.");
  const tree = {
    ...readTree(diskFolder(root, workspace.resolve), () => undefined),
    manifest: undefined,
    diagnostics: [],
  };
  if (tree.bundles.length === 0)
    throw fileFailure("FileNotFoundError", root, "holds no .mthds bundle", "Write the method first, with assemble.");
  // A bundle that does not parse would silently be missing from the exports.
  const library = checked((report) =>
    buildLibrary(
      { tree, entry: undefined, libraries: [], inputsFile: () => undefined },
      (fault) => fault.kind.code === "method.syntax" && report(fault),
    ),
  );
  const text = initialManifest(root, library, { name, address, version, description, license, authors });
  const manifest = checked((report) => readManifest({ name: MANIFEST_NAME, text }, report), "ArgumentError");
  workspace.write([{ path, content: text, replaces: force ?? false }]);
  return {
    ...describe(manifest, undefined),
    next_step: `${address ? "" : "Set the real address. "}Every pipe is exported: take out those that are private.`,
  };
}

const isAnchored = (path: string): boolean => isAbsolute(path) || path.startsWith("~/");

/** The folder that `local_path` names: a relative one starts at the package, as it does in the manifest. */
function localFolder(root: string, path: string, workspace: Workspace): string {
  const folder = workspace.resolve(isAnchored(path) ? path : join(root, path));
  if (workspace.kindOf(folder) !== "folder") throw notFound(path, root);
  return folder;
}

async function add(root: string, args: Arguments, { workspace, signal }: ToolContext): Promise<Result> {
  const { file, dependencies } = manifestOf(root, workspace);
  const given = args.local_path;
  const folder = given === undefined ? undefined : localFolder(root, given, workspace);
  const local = folder === undefined ? undefined : manifestOf(folder, workspace).identity;
  // A manifest goes to other machines, where an absolute path means nothing.
  const path = folder && given && isAnchored(given) ? withSlashes(relative(root, folder)) || "." : given;
  const { alias, address, version } = wantedDependency(args, local, dependencies);
  const text = withDependency(file, alias, { address, version, path });
  const manifest = checked((report) => readManifest({ name: MANIFEST_NAME, text }, report), "ArgumentError");
  workspace.write([{ path: join(root, MANIFEST_NAME), content: text, replaces: file }]);

  const isDefault = !local && args.version === undefined && !dependencies.has(alias);
  const advice = isDefault ? await adviceOnVersion(address, version, { env: workspace.env, signal }) : undefined;
  const fetching = local ? "" : "Call package with the action 'lock', then 'install'. ";
  return {
    alias,
    ...describe(manifest, lockOf(root, workspace)),
    versions: advice?.versions,
    next_step: advice?.step ?? `${fetching}To run on today's runtime, ${VENDOR_INLINE}.`,
  };
}

async function validate(root: string, workspace: Workspace): Promise<Result> {
  const method = checkMethod(workspace.loadMethod({ path: root }), { deck: loadDeck(workspace, root) });
  const errors = method.errors.filter(
    ({ kind, place }) => PACKAGE_CODES.includes(kind.code) || place.path[0] === "domain",
  );
  const report: Report = (fault) => isError(fault) && errors.push(fault);
  const [lock, { manifest }] = [lockOf(root, workspace, report), method.sources.tree];
  if (lock && manifest) checkLockCovers(lock, manifest, report);
  if (errors.length > 0) throw await invalidMethod({ ...method, errors });
  const others = method.errors.length > 0 ? "The bundles have errors of their own: call validate." : undefined;
  return { is_valid: true, package: manifest?.identity, warnings: warningsOf(method).warnings, next_step: others };
}

async function resolveAndFetch(
  root: string,
  { action, latest }: Arguments,
  { workspace, signal, progress }: ToolContext,
): Promise<Result> {
  if (workspace.readOnly) throw readOnlyFailure();
  const manifest = manifestOf(root, workspace);
  const remotes = new Remotes({ env: workspace.env, signal }, progress);
  const lock_path = join(root, LOCK_NAME);
  const next_step = manifest.dependencies.size > 0 ? `To run on today's runtime, ${VENDOR_INLINE}.` : undefined;
  if (action === "install" && workspace.kindOf(lock_path)) {
    const lock = checked((report) => {
      const read = lockOf(root, workspace, report);
      if (read) checkLockCovers(read, manifest, report);
      return read;
    });
    return { lock_path, packages: await installLocked(lock, remotes, workspace), next_step };
  }
  const before = lockOf(root, workspace) ?? new Map();
  const wanted = latest && action === "update" ? await withLatestFloors(manifest, remotes) : manifest;
  const lock = await lockPackage(root, wanted, manifest.file, remotes, workspace);
  return {
    lock_path,
    packages: await installLocked(lock, remotes, workspace),
    changes: changesBetween(before, lock),
    next_step,
  };
}

async function fetchAndVendor(root: string, args: Arguments, context: ToolContext): Promise<Result> {
  const { workspace } = context;
  if (workspace.readOnly) throw readOnlyFailure();
  const from = args.local_path === undefined ? undefined : localFolder(root, args.local_path, workspace);
  const manifest = workspace.kindOf(join(root, MANIFEST_NAME)) && manifestOf(root, workspace);
  const isRemote = manifest && [...manifest.dependencies.values()].some(({ path }) => path === undefined);
  if (isRemote && (from === undefined || args.inline)) {
    const lock = lockOf(root, workspace);
    const gaps: Diagnostic[] = [];
    if (lock) checkLockCovers(lock, manifest, (gap) => gaps.push(gap));
    await resolveAndFetch(root, { action: lock && gaps.length === 0 ? "install" : "lock" }, context);
  }
  return vendor(root, { from, inline: args.inline, force: args.force }, workspace);
}

export async function runAction(
  args: Arguments,
  context: ToolContext,
): Promise<Result & { action: string; manifest_path: string }> {
  const { workspace } = context;
  const { action, path = "." } = args;
  const kind = workspace.kindOf(path);
  if (!kind) throw notFound(path, workspace.base);
  const folder = kind === "folder" ? workspace.resolve(path) : dirname(workspace.resolve(path));
  const root =
    action === "init" ? folder : (packageRoot(folder, workspace) ?? (action === "vendor" ? folder : undefined));
  if (root === undefined)
    throw fileFailure(
      "FileNotFoundError",
      folder,
      `has no ${MANIFEST_NAME} in or above it`,
      "Call package with the action 'init'.",
    );
  const perform = (): Result | Promise<Result> => {
    if (action === "init") return init(root, args, workspace);
    if (action === "add") return add(root, args, context);
    if (action === "vendor") return fetchAndVendor(root, args, context);
    if (action === "list") return describe(manifestOf(root, workspace), lockOf(root, workspace));
    return action === "validate" ? validate(root, workspace) : resolveAndFetch(root, args, context);
  };
  return { action, manifest_path: join(root, MANIFEST_NAME), ...(await perform()) };
}
