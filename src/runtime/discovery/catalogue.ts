import type { CheckedMethod } from "../check-method.js";
import type { Concept } from "../concepts/concept.js";
import { NATIVE_CONCEPTS } from "../concepts/natives.js";
import { argumentFailure } from "../diagnostics/failure.js";
import type { Pipe } from "../library/model.js";
import { addressedRef } from "../packages/identity.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import type { Found } from "./found.js";

/** A pipe or a concept, with the method that it is in. */
export interface Entry<Item extends Pipe | Concept> {
  readonly item: Item;
  readonly found: Found;
  readonly method: CheckedMethod;
}

/** Tells apart the same reference in two methods, and joins a dependency's with the package's own. */
export function keyOf({ ref }: Pipe | Concept, { found, method }: Omit<Entry<Pipe>, "item">): string {
  const { tree } = method.sources;
  if (ref.startsWith("native.")) return ref;
  return ref.includes("->") ? addressedRef(ref, tree) : `${tree.manifest?.identity.address ?? found.path}::${ref}`;
}

/** The keys of a concept and of all that it refines. */
export function lineageOf(concept: Concept | undefined, home: Omit<Entry<Pipe>, "item">): string[] {
  return concept ? [keyOf(concept, home), ...lineageOf(concept.parent, home)] : [];
}

/** Whether `Code`, `domain.Code`, `address::Code` or `address::domain.Code` names it. */
function isNamed(entry: Entry<Pipe | Concept>, name: string): boolean {
  const key = keyOf(entry.item, entry);
  const [holder, local] = name.includes("::") ? name.split("::") : [undefined, name];
  return (
    (local === entry.item.code || local === entry.item.ref) && (holder === undefined || key.startsWith(`${holder}::`))
  );
}

function unknown(what: string, name: string, codes: readonly string[]): Error {
  const near = nearestNames(name.replace(/.*[.:]/, ""), codes);
  return argumentFailure(
    `No method has the ${what} '${name.slice(0, 200)}'.`,
    near.length > 0 ? `Did you mean ${listNames(near, "or")}?` : "Search with query first.",
  );
}

/** All that the methods declare. */
export class Catalogue {
  readonly pipes: Entry<Pipe>[] = [];
  readonly concepts: Entry<Concept>[] = [];

  constructor(methods: readonly Found[]) {
    for (const found of methods) {
      const { method } = found.load();
      if (!method) continue;
      for (const item of method.library.pipes.values())
        if (item.tree === method.sources.tree) this.pipes.push({ item, found, method });
      for (const item of method.library.concepts.values())
        if (!item.ref.includes("->")) this.concepts.push({ item, found, method });
    }
  }

  /** The lineage of each concept that a name can mean, its own key first. */
  lineages(name: string): string[][] {
    const native = NATIVE_CONCEPTS.find(({ code, ref }) => [code, ref].includes(name.replace("__native__::", "")));
    if (native) return [native.parent ? [native.ref, native.parent.ref] : [native.ref]];
    const named = this.concepts.filter((entry) => isNamed(entry, name));
    if (named.length === 0)
      throw unknown(
        "concept",
        name,
        [...NATIVE_CONCEPTS, ...this.concepts.map(({ item }) => item)].map(({ code }) => code),
      );
    return named.map((entry) => lineageOf(entry.item, entry));
  }

  pipe(name: string): Entry<Pipe> {
    const [only, ...others] = this.pipes.filter((entry) => isNamed(entry, name));
    if (!only)
      throw unknown(
        "pipe",
        name,
        this.pipes.map(({ item }) => item.code),
      );
    if (others.length === 0) return only;
    throw argumentFailure(
      `Several pipes are called '${name}'.`,
      `Name ${listNames(
        [only, ...others].map((entry) => keyOf(entry.item, entry)),
        "or",
      )}.`,
    );
  }
}

/** Pipes that can be given the concept, or that take a refinement of it. */
export function accepting(pipes: readonly Entry<Pipe>[], lineages: readonly string[][]): Entry<Pipe>[] {
  const [given, own] = [new Set(lineages.flat()), new Set(lineages.map(([key]) => key))];
  return pipes.filter((entry) =>
    [...entry.item.inputs.values()].some(
      ({ concept }) => given.has(keyOf(concept, entry)) || lineageOf(concept, entry).some((key) => own.has(key)),
    ),
  );
}

/** Pipes that give the concept, or a refinement of it. */
export function producing(pipes: readonly Entry<Pipe>[], lineages: readonly string[][]): Entry<Pipe>[] {
  const own = new Set(lineages.map(([key]) => key));
  return pipes.filter((entry) => lineageOf(entry.item.output.concept, entry).some((key) => own.has(key)));
}
