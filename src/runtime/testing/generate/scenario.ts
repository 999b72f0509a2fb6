import type { TomlTable } from "../../../schemas/toml.js";
import type { Concept, ValueType } from "../../concepts/concept.js";
import { type Json, toJson } from "../../concepts/data.js";
import { Mocks } from "../../concepts/mocks.js";
import { takesPlainValue } from "../../inputs/partial-answer.js";
import type { Library } from "../../library/model.js";
import { asToml } from "../cases.js";
import { nameOf } from "../names.js";
import { ITEMS, type Knob, LENGTH, PRESENCE } from "./knobs.js";
import type { Source } from "./origins.js";

export interface Setting {
  readonly knob: Knob;
  readonly value: Json;
}

/** What a case says of one source. */
export interface Given {
  /** By the path of the knob. */
  readonly settings: ReadonlyMap<string, Setting>;
  /** An object with all its required fields is read as whole, so its optional ones are written out to stay made up. */
  readonly keepsOptional: boolean;
}

export type Scenario = ReadonlyMap<Source, Given>;

export const NOTHING_SET: Given = { settings: new Map(), keepsOptional: true };

export const idOf = ({ path }: Knob): string => JSON.stringify(path);

export const valueIn = (scenario: Scenario, knob: Knob): Json | undefined =>
  scenario.get(knob.source)?.settings.get(idOf(knob))?.value;

/** With no value, the knob is left to be made up. */
export function withSetting(scenario: Scenario, knob: Knob, value: Json | undefined): Scenario {
  const given = scenario.get(knob.source) ?? NOTHING_SET;
  const settings = new Map(given.settings);
  if (value === undefined) settings.delete(idOf(knob));
  else settings.set(idOf(knob), { knob, value });
  return new Map(scenario).set(knob.source, { ...given, settings });
}

/** The settings as a tree, in which a list's length and a value's presence are parts beside its fields. */
interface Wish {
  value?: Json;
  readonly parts: Map<string, Wish>;
}

const NO_WISH: Wish = { parts: new Map() };

function wishOf({ settings }: Given): Wish {
  const root: Wish = { parts: new Map() };
  for (const { knob, value } of settings.values()) {
    let wish = root;
    for (const key of knob.path) {
      const part = wish.parts.get(key) ?? { parts: new Map() };
      wish.parts.set(key, part);
      wish = part;
    }
    wish.value = value;
  }
  return root;
}

const isUnset = ({ parts }: Wish): boolean => parts.get(PRESENCE)?.value === false;

const MOCKS = new Mocks();

function conceptValue(concept: Concept, wish: Wish, keepsOptional: boolean): Json {
  if (concept.fields.size === 0) return typedValue({ kind: "any" }, wish, "mock", keepsOptional);
  const fields = [...concept.fields.values()];
  const isWhole = fields.every(({ name, required }) => !required || wish.parts.has(name));
  const entries = fields.flatMap(({ name, type }): [string, Json][] => {
    const part = wish.parts.get(name);
    if (!part && !(isWhole && keepsOptional)) return [];
    const mock = toJson(MOCKS.content(concept).fields.get(name) ?? null);
    return [[name, part ? typedValue(type, part, mock, keepsOptional) : mock]];
  });
  const [only] = entries;
  const isPlain = only && entries.length === 1 && only[0] === fields[0]?.name && takesPlainValue(concept);
  return isPlain ? only[1] : Object.fromEntries(entries);
}

function typedValue(type: ValueType, wish: Wish, mock: Json, keepsOptional: boolean): Json {
  const { parts, value } = wish;
  if (isUnset(wish)) return null;
  if (type.kind === "concept") return conceptValue(type.concept, wish, keepsOptional);
  if (type.kind === "list") {
    const item = typedValue(type.item, parts.get(ITEMS) ?? NO_WISH, [mock].flat()[0] ?? null, keepsOptional);
    return Array<Json>(Number(parts.get(LENGTH)?.value ?? 1)).fill(item);
  }
  const keyed = [...parts].filter(([key]) => key !== PRESENCE);
  if (keyed.length === 0) return value ?? mock;
  const inner = type.kind === "dict" ? type.value : type;
  return Object.fromEntries(keyed.map(([key, part]) => [key, typedValue(inner, part, null, keepsOptional)]));
}

/** An input is read as the runtime reads it, where only some natives can be bare. */
function asInput(item: Json, concept: Concept): { item: Json; isBare: boolean } {
  const { native, fields } = concept;
  if (native === undefined || fields.size === 0) return { item, isBare: true };
  const isObject = typeof item === "object" && item !== null;
  if (!isObject && native !== "Choice" && native !== "Rating") return { item, isBare: true };
  const [first = ""] = fields.keys();
  const given = isObject ? item : { [first]: item };
  const required = [...MOCKS.content(concept).fields].filter(([name]) => fields.get(name)?.required);
  const whole = { ...(toJson(new Map(required)) as object), ...given } as Record<string, Json>;
  const isShort =
    Object.keys(whole).length === 1 &&
    ["Text", "Markdown", "Number", "YesNo", "Date", "Time", "JSON", "Image", "Document"].includes(native);
  return isShort ? { item: whole[first] ?? null, isBare: true } : { item: whole, isBare: false };
}

function sourceValue({ of, slot: { concept, multiplicity } }: Source, given: Given): Json {
  const wish = wishOf(given);
  if (isUnset(wish)) return null;
  const one = conceptValue(
    concept,
    multiplicity === "single" ? wish : (wish.parts.get(ITEMS) ?? NO_WISH),
    given.keepsOptional,
  );
  const isInput = typeof of === "string";
  const { item, isBare } = isInput ? asInput(one, concept) : { item: one, isBare: true };
  // One answer stands for every item of a list whose length is fixed.
  const fixed = isInput && typeof multiplicity === "number" ? multiplicity : undefined;
  const length = wish.parts.get(LENGTH)?.value ?? fixed ?? (isInput && multiplicity === "list" ? 1 : undefined);
  const content = length === undefined ? item : Array<Json>(Number(length)).fill(item);
  return isBare ? content : { concept: concept.ref, content };
}

/** A scenario as the keys of a case. */
export function keysOf(scenario: Scenario, library: Library): { inputs?: TomlTable; mock_outputs?: TomlTable } {
  const tableOf = (isInput: boolean): TomlTable | undefined => {
    const entries = [...scenario].flatMap(([source, given]) => {
      const { of } = source;
      const name = typeof of === "string" ? of : nameOf(of, library);
      return (typeof of === "string") === isInput ? [[name, asToml(sourceValue(source, given))]] : [];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return { inputs: tableOf(true), mock_outputs: tableOf(false) };
}
