import { parseSlot, splitReference } from "../../schemas/names.js";
import { isNativeCode } from "../../schemas/natives.js";
import { traitsOf } from "../../schemas/pipe.js";
import type { InputTable } from "../../schemas/pipes/common.js";
import type { WiredStep } from "../../schemas/pipes/wiring.js";
import type { Slot } from "../concepts/concept.js";
import { NATIVES } from "../concepts/natives.js";
import { aheadOfRuntime, badExport, limitPassed } from "../diagnostics/catalogue/files.js";
import { signatureMismatch } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { valueAt } from "../documents/check-shape.js";
import type { Bundle, PipeDeclaration } from "../documents/model.js";
import { readInputFacts } from "../documents/read-facts.js";
import type { MethodSources, MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import { type Place, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import { resolveCall } from "./calls.js";
import { brokenConcept, ConceptBuilder } from "./concepts.js";
import { checkManifestExtras } from "./manifest-extras.js";
import type { Call, Library, Pipe } from "./model.js";
import { type Declared, type Namespace, Namespaces, nearReferences, type Origin } from "./namespace.js";
import { checkPipeExtras } from "./pipe-extras.js";
import { placeOfStep, withLabelledCalls } from "./steps.js";
import { templatesOf } from "./templates.js";

const isSameSlot = (a: Slot, b: Slot | undefined): boolean =>
  !!b &&
  (a.concept.broken ||
    b.concept.broken ||
    (a.concept === b.concept && a.multiplicity === b.multiplicity && a.presence === b.presence));

/**
 * A callee may be built later than its caller, so it is looked up on use. A getter on a plain object would be made in
 * V8's old generation, and keep the whole library alive until a full collection.
 */
class LateCall implements Call {
  constructor(
    readonly reference: string,
    readonly step: WiredStep,
    readonly place: Place,
    private readonly callee: Pipe["callee"],
  ) {}

  get target(): Pipe | undefined {
    return this.callee(this.reference);
  }
}

class PipeBuilder {
  readonly pipes = new Map<string, Pipe>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly concepts: ConceptBuilder,
    private readonly report: Report,
  ) {}

  add(declared: Declared<PipeDeclaration>): void {
    const pipe = this.build(declared);
    if (!pipe) return;
    this.pipes.set(pipe.ref, pipe);
    checkPipeExtras(pipe, this.report);
  }

  compare(restated: Declared<PipeDeclaration>): void {
    const [signature, pipe] = [this.build(restated), this.pipes.get(restated.ref)];
    if (!signature || !pipe) return;
    const sameInputs =
      signature.inputs.size === pipe.inputs.size &&
      [...pipe.inputs].every(([name, slot]) => isSameSlot(slot, signature.inputs.get(name)));
    if (sameInputs && isSameSlot(pipe.output, signature.output)) return;
    this.report(signatureMismatch.at(pipe.place, { pipe: pipe.code, other: signature.place }));
  }

  private slot(text: string, from: Origin, place: Place): Slot {
    const syntax = parseSlot(text);
    if (!syntax) return { concept: brokenConcept(text), multiplicity: "single", presence: "plain", place };
    const concept = this.concepts.resolve(syntax.concept, from, place);
    if (!concept.broken && syntax.concept.includes("->")) {
      // @quirk package-concept-in-slot: Another package's concept cannot be a pipe's input or output.
      const feature = `another package's concept as an ${place.path[2] === "inputs" ? "input" : "output"}`;
      this.report(aheadOfRuntime.at(place, { feature, instead: "declare a concept of your own with the same fields" }));
    }
    const isHuge = Number(syntax.multiplicity) > LIMITS.dryRunSteps;
    if (isHuge) this.report(limitPassed.at(place, { what: "The count", limit: `${LIMITS.dryRunSteps} items` }));
    const presence = syntax.multiplicity === "single" ? syntax.presence : "plain";
    return { concept, multiplicity: isHuge ? "list" : syntax.multiplicity, presence, place };
  }

  private input(table: InputTable, from: Declared<PipeDeclaration>, place: Place): Slot {
    const slot = this.slot(table.concept, from, within(place, "concept"));
    const owner = `Input '${place.path.at(-1)}' of pipe '${from.declaration.code}'`;
    const facts = readInputFacts(table, slot.concept, { owner, place, report: this.report });
    return { ...slot, facts, description: table.description };
  }

  private build(declared: Declared<PipeDeclaration>): Pipe | undefined {
    const { ref, bundle, tree, namespace } = declared;
    const { code, place, blueprint, malformed } = declared.declaration;
    if (!blueprint) return undefined;
    const inputs = new Map<string, Slot>();
    for (const [name, slot] of blueprint.inputs ?? []) {
      const at = within(place, "inputs", name);
      inputs.set(name, typeof slot === "string" ? this.slot(slot, declared, at) : this.input(slot, declared, at));
    }
    const output = this.slot(blueprint.output, declared, within(place, "output"));

    const targets = new Map<string, string>();
    const callee = (reference: string): Pipe | undefined => this.pipes.get(targets.get(reference) ?? "");
    const traits = traitsOf(blueprint.type);
    const wiring = withLabelledCalls(traits.wiring(blueprint), valueAt(bundle.data, place.path));
    const calls: Call[] = [];
    for (const step of wiring?.steps ?? []) {
      const { pipe: reference } = step;
      if (reference === undefined) continue;
      const at = placeOfStep({ place }, step, "pipe");
      const target = resolveCall(reference, at, declared, this.namespaces, this.report);
      if (target) targets.set(reference, target.ref);
      calls.push(new LateCall(reference, step, at, callee));
    }
    const templates = templatesOf(blueprint, place, namespace.systemPrompts.get(bundle.domain));
    return {
      ref,
      domain: bundle.domain,
      code,
      bundle,
      tree,
      place,
      blueprint,
      traits,
      wiring,
      malformed,
      inputs,
      output,
      templates,
      calls,
      callee,
    };
  }
}

function checkExports({ manifest }: MethodTree, { pipes, incomplete }: Namespace, report: Report): void {
  if (!manifest || incomplete) return;
  for (const { domain, code, place } of manifest.exports) {
    if (pipes.has(`${domain}.${code}`)) continue;
    report(badExport.at(place, { domain, code, suggestions: nearReferences(code, pipes.keys(), domain) }));
  }
  const { main_pipe: code } = manifest.identity;
  const codes = code === undefined ? [] : [...pipes.values()].map(({ declaration }) => declaration.code);
  if (code === undefined || codes.includes(code)) return;
  report(
    badExport.at(
      { file: manifest.file, path: ["package", "main_pipe"] },
      { domain: "", code, suggestions: nearestNames(code, codes) },
    ),
  );
}

/** The named bundle's main pipe, else the manifest's, else that of the bundle with the usual name, else the only one. */
function mainPipeOf(
  { tree, entry }: MethodSources,
  bundles: readonly Bundle[],
  pipes: ReadonlyMap<string, Pipe>,
): Pipe | undefined {
  const files = new Set(tree.bundles);
  const mains = bundles
    .filter(({ file }) => files.has(file))
    .flatMap(({ domain, mainPipe }) => pipes.get(`${domain}.${mainPipe ?? ""}`) ?? []);
  const code = tree.manifest?.identity.main_pipe;
  return (
    mains.find(({ bundle }) => bundle.file === entry) ??
    (code === undefined
      ? undefined
      : [...mains, ...pipes.values()].find((pipe) => pipe.code === code && pipe.tree === tree)) ??
    mains.find(({ bundle }) => ["bundle.mthds", "main.mthds"].includes(bundle.file.name)) ??
    (mains.length === 1 && (!entry || tree.manifest) ? mains[0] : undefined)
  );
}

/** Reads a method's bundles and resolves every reference in them. */
export function buildLibrary(sources: MethodSources, report: Report): Library {
  const trees = [sources.tree, ...sources.libraries];
  const namespaces = new Namespaces(trees, report);
  const concepts = new ConceptBuilder(namespaces, report);
  const builder = new PipeBuilder(namespaces, concepts, report);
  // Resolving adds each dependency that is reached to the list.
  for (const namespace of namespaces.all) {
    for (const declared of namespace.concepts.values()) concepts.build(declared);
    for (const declared of namespace.pipes.values()) builder.add(declared);
    for (const declared of namespace.restated) builder.compare(declared);
  }
  checkExports(sources.tree, namespaces.own, report);

  const { pipes } = builder;
  const bundles = namespaces.all.flatMap((namespace) => namespace.bundles);
  const library: Library = {
    bundles,
    concepts: concepts.concepts,
    pipes,
    mainPipe: mainPipeOf(sources, bundles, pipes),
    dependencies: [...namespaces.dependencies.keys()],
    concept(reference, from) {
      const { package: packageName, domain, code } = splitReference(reference);
      if (packageName === undefined && (domain ?? "native") === "native" && isNativeCode(code)) return NATIVES[code];
      const declared = concepts.concepts.get(domain === undefined ? `${from}.${code}` : reference);
      const named =
        declared || domain !== undefined
          ? []
          : [...concepts.concepts.values()].filter((concept) => concept.code === code);
      return declared ?? (named.length === 1 ? named[0] : undefined);
    },
  };
  checkManifestExtras(sources.tree, library, report);
  return library;
}
