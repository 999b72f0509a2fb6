import { checkMethod } from "../runtime/check-method.js";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { buildLibrary } from "../runtime/library/build.js";
import { isExported } from "../runtime/library/calls.js";
import { LOADER_DOMAIN } from "../runtime/library/loading.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { type Vendored, type VendorOptions, vendorPackages } from "../runtime/packages/vendor.js";
import { diskFolder } from "../runtime/workspace/folder.js";
import { readTree } from "../runtime/workspace/tree.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { fullNameOf } from "../schemas/manifest.js";
import type { PackageResult } from "./package.js";
import { warningsOf } from "./verdict.js";

const MOST_PIPES = 20;

function describeCopy({ source: { manifest }, path, change }: Vendored, workspace: Workspace) {
  const address = fullNameOf(manifest.identity);
  const tree = readTree(diskFolder(path, workspace.resolve), () => undefined);
  const library = buildLibrary({ tree, entry: undefined, libraries: [], inputsFile: () => undefined }, () => {});
  const offered = [...library.pipes.values()].filter(
    ({ domain, bundle, code }) => domain !== LOADER_DOMAIN && isExported(tree, bundle, code),
  );
  const pipes = offered.slice(0, MOST_PIPES).map(({ ref }) => `${address}->${ref}`);
  return { address, version: manifest.identity.version, path, change, pipes };
}

/** The verdict on the method as it now is. One that has no bundle yet has none. */
function verdictAt(root: string, workspace: Workspace): PackageResult {
  if (readTree(diskFolder(root, workspace.resolve), () => undefined).bundles.length === 0) return {};
  const method = checkMethod(workspace.loadMethod({ path: root }), { deck: loadDeck(workspace, root) });
  const [error] = method.errors.map((one) => itemOf(one));
  return {
    is_valid: !error,
    warnings: warningsOf(method).warnings,
    next_step: error && `The method is not valid, and validate says all: ${error.message} ${error.hint}`,
  };
}

export function vendor(root: string, options: VendorOptions, workspace: Workspace): PackageResult {
  if (options.from === root) throw argumentFailure("local_path is the method itself.", "Name the package to copy in.");
  const { copies, changedFiles } = vendorPackages(root, options, workspace);
  const [packages, verdict] = [copies.map((copy) => describeCopy(copy, workspace)), verdictAt(root, workspace)];
  const naming = packages[0]
    ? `Name a pipe as ${packages[0].address}->domain.code, and commit .mthds/methods/ with the method.`
    : "There was nothing to copy. Give a package's folder as local_path, or use 'add' first.";
  const next_step = [naming, verdict.next_step].filter(Boolean).join(" ");
  return { packages, changed_files: changedFiles, ...verdict, next_step };
}
