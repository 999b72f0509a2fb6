import { splitReference } from "../../schemas/names.js";
import { missingDependency } from "../diagnostics/catalogue/packages.js";
import { declaredTwice } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { limitFailure } from "../diagnostics/failure.js";
import type { Bundle, ConceptDeclaration, PipeDeclaration } from "../documents/model.js";
import { readBundle } from "../documents/read-bundle.js";
import type { MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import { keyWithin, type Place } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";

// Standard 9.1.3, "Validation Rules": stages 5 and 7.

/** Where a reference is written, which decides what it means. */
export interface Origin {
  readonly namespace: Namespace;
  readonly tree: MethodTree;
  readonly bundle: Bundle;
}

export interface Declared<Declaration> extends Origin {
  readonly ref: string;
  readonly declaration: Declaration;
}

/** The names of one package. The method and its libraries share one, and each dependency has its own. */
export interface Namespace {
  /** `alias->` for a dependency. */
  readonly prefix: string;
  readonly bundles: Bundle[];
  /** By `domain.code`. */
  readonly concepts: Map<string, Declared<ConceptDeclaration>>;
  readonly pipes: Map<string, Declared<PipeDeclaration>>;
  /** Each signature that another declaration of the same pipe stands for. */
  readonly restated: Declared<PipeDeclaration>[];
  /** By domain, the first bundle that has a system prompt. */
  readonly systemPrompts: Map<string, Bundle>;
  /** A bundle did not parse, so a name that is not found may well be declared. */
  incomplete: boolean;
}

const isSignature = ({ declaration }: Declared<PipeDeclaration>): boolean =>
  declaration.blueprint?.type === "PipeSignature" && !declaration.malformed;

/** Reads packages as references reach them. */
export class Namespaces {
  readonly all: Namespace[] = [];
  readonly own: Namespace;
  readonly dependencies = new Map<MethodTree, Namespace>();
  private pipeCount = 0;

  constructor(
    trees: readonly MethodTree[],
    private readonly report: Report,
  ) {
    this.own = this.read("", trees);
  }

  /** The namespace and the `domain.code` that a reference means. Undefined once a missing package is reported. */
  locate(reference: string, from: Origin, place: Place): { namespace: Namespace; key: string } | undefined {
    const { package: packageName, domain, code } = splitReference(reference);
    if (packageName === undefined) return { namespace: from.namespace, key: `${domain ?? from.bundle.domain}.${code}` };
    const tree = from.tree.dependency(packageName);
    if (!tree) {
      const aliases = from.tree.manifest?.dependencies;
      const declared = !!aliases?.has(packageName);
      const copies = packageName.includes("/") ? from.tree.copiesAt(packageName.replace(/@.*/, "")) : [];
      const suggestions = nearestNames(packageName, aliases?.keys() ?? []);
      this.report(missingDependency.at(place, { reference, packageName, declared, copies, suggestions }));
      return undefined;
    }
    const namespace = this.dependencies.get(tree) ?? this.read(`${from.namespace.prefix}${packageName}->`, [tree]);
    this.dependencies.set(tree, namespace);
    const declared = () =>
      [...namespace.concepts.keys(), ...namespace.pipes.keys()].filter((key) => key.endsWith(`.${code}`));
    const [only, another] = domain === undefined ? declared() : [];
    return { namespace, key: only && !another ? only : `${domain ?? ""}.${code}` };
  }

  private read(prefix: string, trees: readonly MethodTree[]): Namespace {
    const namespace: Namespace = {
      prefix,
      bundles: [],
      concepts: new Map(),
      pipes: new Map(),
      restated: [],
      systemPrompts: new Map(),
      incomplete: false,
    };
    this.all.push(namespace);
    if (trees.reduce((count, { bundles }) => count + bundles.length, 0) > LIMITS.bundles) {
      throw limitFailure("The method", `${LIMITS.bundles} bundles`);
    }
    for (const tree of trees) {
      tree.diagnostics.forEach(this.report);
      for (const file of tree.bundles) {
        const bundle = readBundle(file, this.report);
        if (bundle) this.add({ namespace, tree, bundle });
        else namespace.incomplete = true;
      }
    }
    return namespace;
  }

  private add(origin: Origin): void {
    const { namespace, bundle } = origin;
    this.pipeCount += bundle.pipes.length;
    if (this.pipeCount > LIMITS.pipes) throw limitFailure("The method", `${LIMITS.pipes} pipes`);
    namespace.bundles.push(bundle);
    if (bundle.systemPrompt && !namespace.systemPrompts.has(bundle.domain))
      namespace.systemPrompts.set(bundle.domain, bundle);
    const clash = (what: "concept" | "pipe", ref: string, place: Place, earlier: Place): void =>
      this.report(declaredTwice.at(keyWithin(place), { what, ref, other: keyWithin(earlier) }));

    for (const declaration of bundle.concepts) {
      const key = `${bundle.domain}.${declaration.code}`;
      const earlier = namespace.concepts.get(key);
      if (earlier) clash("concept", key, declaration.place, earlier.declaration.place);
      else namespace.concepts.set(key, { ref: namespace.prefix + key, declaration, ...origin });
    }
    for (const declaration of bundle.pipes) {
      const key = `${bundle.domain}.${declaration.code}`;
      const declared = { ref: namespace.prefix + key, declaration, ...origin };
      const earlier = namespace.pipes.get(key);
      if (earlier && isSignature(declared)) namespace.restated.push(declared);
      else if (earlier && !isSignature(earlier)) clash("pipe", key, declaration.place, earlier.declaration.place);
      else {
        if (earlier) namespace.restated.push(earlier);
        namespace.pipes.set(key, declared);
      }
    }
  }
}

const MOST_SCANNED = 500;

/** Near references, written as the author would write them there: the same code in another domain, or a near code. */
export function nearReferences(
  reference: string,
  keys: Iterable<string>,
  domain: string,
  more: readonly string[] = [],
): string[] {
  const written = splitReference(reference);
  const prefix = written.package === undefined ? "" : `${written.package}->`;
  const elsewhere: string[] = [];
  const candidates = written.domain === undefined ? [...more] : [];
  let scanned = 0;
  for (const key of keys) {
    if (++scanned > MOST_SCANNED) break;
    const { domain: own, code } = splitReference(key);
    const isBare = written.domain === undefined && own === domain && prefix === "";
    if (code === written.code) elsewhere.push(prefix + key);
    else candidates.push(isBare ? code : prefix + key);
  }
  if (written.domain !== undefined && more.includes(written.code)) elsewhere.push(written.code);
  return elsewhere.length > 0 ? elsewhere.slice(0, 3) : nearestNames(reference, candidates);
}
