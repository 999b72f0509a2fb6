import { splitReference } from "../../schemas/names.js";
import { VENDOR_INLINE } from "../diagnostics/advice.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import { refusedTag } from "../diagnostics/catalogue/packages.js";
import { privatePipe, unknownPipe } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { PipeDeclaration } from "../documents/model.js";
import type { MethodTree } from "../documents/sources.js";
import type { Place } from "../text/place.js";
import { type Declared, type Namespaces, nearReferences } from "./namespace.js";

// Standard 9.1.3, "Validation Rules": stages 5 and 7.

const exportSets = new WeakMap<MethodTree, ReadonlySet<string>>();

/** Whether a package offers a pipe to other domains and packages. With no manifest, all are offered. */
export function isExported(
  tree: MethodTree,
  bundle: { domain: string; mainPipe: string | undefined },
  code: string,
): boolean {
  const { manifest } = tree;
  if (!manifest || code === bundle.mainPipe || code === manifest.identity.main_pipe) return true;
  const exported = exportSets.get(tree) ?? new Set(manifest.exports.map((pipe) => `${pipe.domain}.${pipe.code}`));
  exportSets.set(tree, exported);
  return exported.has(`${bundle.domain}.${code}`);
}

function warnOfPackageName(reference: string, place: Place, report: Report): void {
  const packageName = splitReference(reference).package;
  if (packageName === undefined) return;
  if (!packageName.includes("/"))
    report(aheadOfRuntime.at(place, { feature: "a reference through a dependency's alias", instead: VENDOR_INLINE }));
  // @quirk package-tag-on-github: A package named with @tag is found only if its address is on github.com.
  else if (packageName.includes("@") && !/^github\.com\//i.test(packageName))
    report(refusedTag.at(place, { packageName }));
}

/** The declaration that a call names. Undefined once it is reported that there is none. */
export function resolveCall(
  reference: string,
  place: Place,
  from: Declared<PipeDeclaration>,
  namespaces: Namespaces,
  report: Report,
): Declared<PipeDeclaration> | undefined {
  const pipe = from.declaration.code;
  const located = namespaces.locate(reference, from, place);
  const target = located?.namespace.pipes.get(located.key);
  if (!target) {
    if (!located || located.namespace.incomplete) return undefined;
    const special = from.declaration.blueprint?.type === "PipeCondition" ? ["fail", "continue"] : [];
    const suggestions = nearReferences(reference, located.namespace.pipes.keys(), from.bundle.domain, special);
    report(unknownPipe.at(place, { pipe, reference, suggestions: suggestions.filter((name) => name !== pipe) }));
    return undefined;
  }
  warnOfPackageName(reference, place, report);
  const { tree, bundle, declaration } = target;
  const isOutside = target.namespace !== from.namespace || bundle.domain !== from.bundle.domain;
  if (isOutside && !isExported(tree, bundle, declaration.code)) {
    const exported = (tree.manifest?.exports ?? [])
      .filter(({ domain }) => domain === bundle.domain)
      .map(({ code }) => code);
    report(privatePipe.at(place, { pipe, reference, exported, other: declaration.place }));
  }
  return target;
}
