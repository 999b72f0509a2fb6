import type { WiredStep } from "../../../schemas/pipes/wiring.js";
import { countFits, fits, isOpen, refines } from "../../concepts/compatibility.js";
import type { Flow, Slot } from "../../concepts/concept.js";
import { NATIVES } from "../../concepts/natives.js";
import {
  inputMismatch,
  toleratedMismatch,
  undeclaredInput,
  unneededInput,
  unreadItem,
} from "../../diagnostics/catalogue/flow.js";
import type { Report } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { Scope } from "../../library/scope.js";
import { calleeOfStep, flowOfStep, placeOfStep, rootOf } from "../../library/steps.js";
import { keyWithin, type Place } from "../../text/place.js";
import { nearestNames } from "../../text/suggest.js";

/** What a name holds at one point of a controller. */
export interface Held {
  /** Undefined where it cannot be known. */
  readonly flow: Flow | undefined;
  /** Why it may be absent, if it may. */
  readonly absence: string | undefined;
}

/** What a call leaves in its caller's memory, beside its result. */
export type Stores = ReadonlyMap<string, Held>;

export interface FlowContext {
  readonly report: Report;
  storesOf(pipe: Pipe): Stores;
}

export interface Need {
  readonly reader: string;
  /** Undefined where any value will do. */
  readonly wanted: Flow | undefined;
  readonly slot?: Slot | undefined;
  readonly place: Place;
}

/**
 * @quirk strictness-by-controller: How closely the reference holds a controller's input to what its pipes declare
 * differs by type of controller.
 */
type Strictness = "loose" | "exact_last" | "exact" | "names_only";

/** Follows the names in one controller: what each holds, and who reads it. */
export class Ledger {
  readonly scope: Scope<Held>;
  /** The stored names that nothing has read since. */
  readonly unread = new Map<string, Place>();
  /** A pipe that it calls is unknown, and may need any input. */
  unsure = false;
  private readonly needs = new Map<string, Need[]>();
  private readonly meant = new Set<string>();

  constructor(
    private readonly pipe: Pipe,
    private readonly context: FlowContext,
  ) {
    this.scope = new Scope(pipe);
  }

  /** Keeps a name that another rule has reported from being reported again. */
  excuse(name: string, meant: string | undefined): void {
    this.needs.set(name, []);
    if (meant) this.meant.add(meant);
  }

  /** Notes a read, and gives what the name holds. */
  read(name: string, need: Need): Held | undefined {
    const stored = this.scope.visible.get(name);
    this.unread.delete(name);
    if (stored) {
      // A value stored as Anything is whatever its pipe made of it.
      const given =
        stored.flow?.concept === NATIVES.Anything && need.wanted
          ? { ...stored.flow, concept: need.wanted.concept }
          : stored.flow;
      this.compare(name, given, need, { fromInput: false });
      return stored;
    }
    const earlier = this.needs.get(name);
    if (earlier) earlier.push(need);
    else this.needs.set(name, [need]);
    const flow = this.pipe.inputs.get(name);
    if (flow) return { flow, absence: flow.presence === "optional" ? `its input '${name}' is optional` : undefined };
    if (earlier) return undefined;

    const names = function* (...tables: ReadonlyMap<string, unknown>[]) {
      for (const table of tables) yield* table.keys();
    };
    const suggestions = nearestNames(name, names(this.pipe.inputs, this.scope.visible));
    if (suggestions[0]) this.meant.add(suggestions[0]);
    const { code: pipe, domain } = this.pipe;
    this.context.report(
      undeclaredInput.at(need.place, {
        pipe,
        domain,
        name,
        reader: need.reader,
        needed: need.slot ?? need.wanted,
        suggestions,
      }),
    );
    return undefined;
  }

  /** Reads a callee's inputs, and says why it may be skipped, if it may. */
  call(callee: Pipe | undefined, place: Place, item?: string): string | undefined {
    this.unsure ||= !callee;
    let skipped: string | undefined;
    for (const [name, slot] of callee?.inputs ?? []) {
      // A dotted name is reported as a bad name, and then stands for its root.
      const [root = name, field] = name.split(".", 2);
      if (root === item) continue;
      const need = {
        reader: `'${callee?.code}'`,
        place,
        ...(field === undefined ? { wanted: slot, slot } : { wanted: undefined }),
      };
      const held = this.read(root, need);
      if (slot.presence === "plain") skipped ??= held?.absence;
    }
    if (callee && item !== undefined && ![...callee.inputs.keys()].some((name) => rootOf(name) === item)) {
      this.context.report(
        unreadItem.at(place, {
          pipe: this.pipe.code,
          name: item,
          callee: callee.code,
          suggestions: nearestNames(item, callee.inputs.keys()),
        }),
      );
    }
    return skipped;
  }

  /** Follows a step or a branch that calls a pipe. `list` is what a dotted `batch_over` has bound. */
  step(step: WiredStep, list?: Held): Held & { readonly skipped: string | undefined } {
    const callee = calleeOfStep(this.pipe, step);
    const { batch_over: over, batch_as: item } = step;
    if (over !== undefined && item !== undefined) {
      const concept = callee?.inputs.get(item)?.concept;
      const wanted = concept && ({ concept, multiplicity: "list" } as const);
      const need = { reader: `the batch of '${step.pipe}'`, wanted, place: placeOfStep(this.pipe, step, "batch_over") };
      if (list) this.compare(over, list.flow, need, { fromInput: false });
      else this.read(over, need);
    }
    const skipped = this.call(callee, placeOfStep(this.pipe, step, "pipe"), item);
    const flow = callee && flowOfStep(step, callee);
    const declared = callee?.output.presence === "optional" ? `the output of '${callee.code}' is optional` : undefined;
    return { flow, skipped, absence: flow?.multiplicity === "single" ? (skipped ?? declared) : undefined };
  }

  /** Checks the controller's inputs against all that was read. */
  close(strictness: Strictness): void {
    const { code: pipe, inputs, place } = this.pipe;
    for (const [name, slot] of inputs) {
      const needs = this.needs.get(name) ?? [];
      const isExcused = this.unsure || this.meant.has(name) || name.includes(".") || strictness === "names_only";
      if (needs.length === 0 && !isExcused)
        this.context.report(unneededInput.at(keyWithin(place, "inputs", name), { pipe, name }));
      const last = needs.findLast(({ wanted }) => wanted);
      for (const need of needs) {
        const everyReader = strictness === "exact" || (strictness === "loose" && slot.concept !== NATIVES.Anything);
        const decides = everyReader || (strictness !== "names_only" && need === last);
        const exact = strictness === "exact" || strictness === "exact_last";
        if (!this.compare(name, slot, need, { fromInput: true, tolerated: !decides, exact }) && decides) break;
      }
    }
  }

  /** Reports a value that is not what its reader declares, and says whether it is. */
  compare(
    name: string,
    given: Flow | undefined,
    { reader, wanted, slot, place }: Need,
    how: { fromInput: boolean; tolerated?: boolean; exact?: boolean },
  ): boolean {
    if (!given || !wanted || given.concept.broken || wanted.concept.broken) return true;
    const { code: pipe, domain, inputs } = this.pipe;
    const { fromInput, tolerated, exact } = how;
    if (isOpen(wanted)) return true;
    const passes = exact
      ? given.multiplicity === wanted.multiplicity && given.concept === wanted.concept
      : countFits(given.multiplicity, wanted.multiplicity) && fits(given.concept, wanted.concept);
    if (passes && (isOpen(given) || refines(given.concept, wanted.concept))) return true;
    const at = (fromInput && inputs.get(name)?.place) || place;
    const kind = passes || tolerated ? toleratedMismatch : inputMismatch;
    this.context.report(
      kind.at(at, { pipe, domain, name, given, wanted, reader, slot, fromInput, other: slot?.place }),
    );
    return passes;
  }
}

/** What a callee stores, as it stands for a caller that may skip it. */
export function lifted(stores: Stores, skipped: string | undefined): [string, Held][] {
  return [...stores].map(([name, held]) => [
    name,
    skipped && held.flow?.multiplicity === "single" ? { ...held, absence: held.absence ?? skipped } : held,
  ]);
}
