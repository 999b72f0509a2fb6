import { anyConcept, kindOf } from "./concepts.js";
import type { Draft } from "./draft.js";
import type { Concept, Count, Input, Marker, Request, Value } from "./model.js";

export function someCount(draft: Draft, listShare: number): Count {
  return draft.random.chance(listShare) ? draft.random.pick<Count>(["list", "list", "list", 2, 3]) : "one";
}

/** A value that no step makes: it becomes an input of every controller above its reader. */
export function freshValue(draft: Draft, concept: Concept, count: Count): Value {
  return { name: draft.name("value"), concept, count, mayBeAbsent: count === "one" && draft.random.chance(0.15) };
}

export function findValue(draft: Draft, request: Request, suits: (value: Value) => boolean): Value | undefined {
  return draft.random.chance(0.75) ? draft.random.pickIfAny(request.visible.filter(suits)) : undefined;
}

/** One or two values, among them the one that the request names. With `natives`, a fresh one is of such a kind. */
export function valuesToRead(draft: Draft, request: Request, natives?: readonly Concept[]): Value[] {
  const suits = (value: Value) => !natives || natives.some(({ code }) => code === value.concept.native);
  const invent = () => {
    const concept = natives ? kindOf(draft, draft.random.pick(natives)) : anyConcept(draft);
    return freshValue(draft, concept, someCount(draft, 0.2));
  };
  const next = () => findValue(draft, request, suits) ?? invent();
  return [...new Set([request.reads ?? next(), ...(draft.random.chance(0.3) ? [next()] : [])])];
}

export function asInput(draft: Draft, value: Value, markers: readonly Marker[] = ["", "?", "!"]): Input {
  const { random } = draft;
  const marked = value.count === "one" && (value.mayBeAbsent || random.chance(0.03));
  const concept = value.concept.parent && random.chance(0.15) ? value.concept.parent : value.concept;
  return { value, concept, marker: marked ? random.pick(markers) : "" };
}

/** What a controller declares: all that its parts read, but for what it makes itself. */
export function controllerInputs(draft: Draft, read: readonly Value[], made: readonly Value[] = []): Input[] {
  return [...new Set(read)]
    .filter((value) => !made.includes(value))
    .map((value) => ({
      value,
      concept: value.concept,
      marker: value.mayBeAbsent ? draft.random.pick<Marker>(["?", "?", "?", "", "!"]) : "",
    }));
}
