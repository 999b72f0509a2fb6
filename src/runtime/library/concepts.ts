import { type FieldBlueprint, hasMistypedChoices } from "../../schemas/concept.js";
import { choiceValues } from "../../schemas/facts.js";
import { isConceptReference, splitReference } from "../../schemas/names.js";
import { isNativeCode, NATIVE_CODES } from "../../schemas/natives.js";
import type { Concept, Field, ValueType } from "../concepts/concept.js";
import { toData } from "../concepts/data.js";
import { NATIVES } from "../concepts/natives.js";
import { limitPassed } from "../diagnostics/catalogue/files.js";
import { namedAfterClass, uncheckedPython } from "../diagnostics/catalogue/python.js";
import { badConcept, conceptCycle, unknownConcept } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { labelsOf } from "../documents/labels.js";
import type { ConceptDeclaration } from "../documents/model.js";
import { readFieldFacts, readUnit } from "../documents/read-facts.js";
import { LIMITS } from "../limits.js";
import { classStructure, LIST_CLASS } from "../python/classes.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import { type Declared, type Namespaces, nearReferences, type Origin } from "./namespace.js";

type Structure = Pick<Concept, "parent" | "native" | "fields" | "broken" | "className" | "baseClasses">;

const PLAIN_TYPES = ["text", "integer", "number", "boolean", "date", "datetime", "time"] as const;
const NO_STRUCTURE: Structure = { parent: undefined, native: undefined, fields: new Map(), broken: true };
/**
 * @quirk field-hides-its-type: The reference writes a structure as a Python class, where a field with a value hides the
 * type of its name.
 */
const PYTHON_TYPES: Readonly<Record<string, string>> = {
  text: "str",
  integer: "int",
  number: "float",
  boolean: "bool",
  choices: "Literal",
  any: "Any",
};

function pythonNames(type: ValueType): string[] {
  if (type.kind === "list") return ["list", ...pythonNames(type.item)];
  if (type.kind === "dict") return ["dict", "str", ...pythonNames(type.value)];
  return type.kind === "concept" ? [] : [PYTHON_TYPES[type.kind] ?? type.kind];
}

export function brokenConcept(reference: string): Concept {
  const { domain = "", code } = splitReference(reference);
  return { ref: reference, domain, code, description: "", place: undefined, ...NO_STRUCTURE };
}

function plainType(word: string | undefined): ValueType {
  if (word === "dict") return { kind: "dict", value: { kind: "any" } };
  if (word === "list") return { kind: "list", item: { kind: "any" } };
  return { kind: PLAIN_TYPES.find((kind) => kind === word) ?? "any" };
}

const inherited = (parent: Concept): Structure => ({
  parent,
  native: parent.native,
  fields: parent.fields,
  broken: parent.broken,
});

/** Builds each concept once, after those that it holds or refines. */
export class ConceptBuilder {
  readonly concepts = new Map<string, Concept>();
  private readonly building: string[] = [];
  private readonly extents = new Map<Concept, { values: number; depth: number }>();

  constructor(
    private readonly namespaces: Namespaces,
    private readonly report: Report,
  ) {}

  /** A broken stand-in where it does not resolve. Its syntax is checked already. */
  resolve(reference: string, from: Origin, place: Place): Concept {
    if (!isConceptReference(reference)) return brokenConcept(reference);
    const { package: packageName, domain = "native", code } = splitReference(reference);
    if (packageName === undefined && domain === "native" && isNativeCode(code)) {
      // A declaration that takes a native's name is reported, and its uses are not judged by the native's fields.
      const isShadowed = reference === code && from.namespace.concepts.has(`${from.bundle.domain}.${code}`);
      return isShadowed ? brokenConcept(reference) : NATIVES[code];
    }
    const target = this.namespaces.locate(reference, from, place);
    const declared = target?.namespace.concepts.get(target.key);
    if (declared) return this.build(declared, place);
    if (target && !target.namespace.incomplete) {
      const suggestions = nearReferences(reference, target.namespace.concepts.keys(), from.bundle.domain, NATIVE_CODES);
      this.report(unknownConcept.at(place, { reference, suggestions }));
    }
    return brokenConcept(reference);
  }

  build(declared: Declared<ConceptDeclaration>, usedAt = declared.declaration.place): Concept {
    const { ref, bundle, declaration } = declared;
    const built = this.concepts.get(ref);
    if (built) return built;
    const start = this.building.indexOf(ref);
    if (start >= 0) this.report(conceptCycle.at(usedAt, { chain: [...this.building.slice(start), ref] }));
    if (start >= 0 || this.isPast(this.building.length, LIMITS.nesting, "levels", declared)) return brokenConcept(ref);

    this.building.push(ref);
    const { code, description, place, malformed } = declaration;
    const structure = this.structureOf(declared);
    this.building.pop();
    const extent = this.extentOf(structure);
    const isHuge =
      this.isPast(extent.values, LIMITS.conceptValues, "values", declared) ||
      this.isPast(extent.depth, LIMITS.nesting, "levels", declared);
    const unit = readUnit(declaration, structure, this.report);
    const concept = {
      ref,
      domain: bundle.domain,
      code,
      description,
      place,
      unit,
      ...(isHuge ? NO_STRUCTURE : structure),
    };
    concept.broken ||= malformed;
    this.extents.set(concept, isHuge ? { values: 1, depth: 0 } : extent);
    this.concepts.set(ref, concept);
    return concept;
  }

  private isPast(
    size: number,
    limit: number,
    unit: string,
    { ref, declaration }: Declared<ConceptDeclaration>,
  ): boolean {
    if (size > limit)
      this.report(limitPassed.at(declaration.place, { what: `The concept '${ref}'`, limit: `${limit} ${unit}` }));
    return size > limit;
  }

  private extentOf({ parent, fields }: Structure): { values: number; depth: number } {
    const extent = { values: 1, depth: parent ? (this.extents.get(parent)?.depth ?? 0) + 1 : 0 };
    for (const { type } of fields.values()) {
      const held = type.kind === "list" ? type.item : type;
      const inner = held.kind === "concept" ? this.extents.get(held.concept) : undefined;
      extent.values += inner?.values ?? 1;
      extent.depth = Math.max(extent.depth, (inner?.depth ?? 0) + 1);
    }
    return extent;
  }

  private structureOf(declared: Declared<ConceptDeclaration>): Structure {
    const { code, place, refines, structure } = declared.declaration;
    if (typeof structure === "object") return this.written(structure, declared);
    if (refines !== undefined) return this.refined(refines, declared);
    // @quirk concept-named-after-class: With no structure, the reference looks for a class of the concept's name before
    // it settles for text.
    const found = classStructure(structure ?? code, declared.tree);
    if (found?.unchecked)
      this.report(uncheckedPython.at(place, { owner: `The class of concept '${code}'`, unchecked: found.unchecked }));
    else if (found && structure === undefined) this.report(namedAfterClass.at(place, { concept: code }));
    if (found) return found.structure;
    if (structure !== undefined)
      this.report(badConcept.at(within(place, "structure"), { concept: code, fault: "class" }));
    else if (code === LIST_CLASS) this.report(badConcept.at(place, { concept: code, fault: "list_class" }));
    else return inherited(NATIVES.Text);
    return NO_STRUCTURE;
  }

  private refined(reference: string, declared: Declared<ConceptDeclaration>): Structure {
    const { code: concept, place } = declared.declaration;
    const at = within(place, "refines");
    const { domain, code } = splitReference(reference);
    if (domain === "native" && !isNativeCode(code) && code !== "ImgGenPrompt") {
      this.report(badConcept.at(at, { concept, fault: "native", suggestions: nearestNames(code, NATIVE_CODES) }));
      return NO_STRUCTURE;
    }
    const parent = this.resolve(reference, declared, at);
    if (parent !== NATIVES.Anything && parent.className === undefined) return inherited(parent);
    this.report(badConcept.at(at, { concept, fault: parent === NATIVES.Anything ? "anything" : "class_parent" }));
    return NO_STRUCTURE;
  }

  private written(blueprints: ReadonlyMap<string, FieldBlueprint>, declared: Declared<ConceptDeclaration>): Structure {
    const { code, place } = declared.declaration;
    const fields = new Map<string, Field>();
    let broken = false;
    for (const [name, blueprint] of blueprints) {
      const at = within(place, "structure", name);
      const type = this.typeOf(blueprint, declared, at);
      const { description, required = false, default_value: fallback } = blueprint;
      const hider =
        pythonNames(type).find((word) => word === name || fields.has(word)) ??
        (fields.has("Field") ? "Field" : undefined);
      if (hider) this.report(badConcept.at(keyWithin(place, "structure", hider), { concept: code, fault: "shadow" }));
      fields.set(name, {
        name,
        description,
        type,
        required,
        defaultValue: fallback === undefined ? undefined : toData(fallback),
        facts: readFieldFacts(blueprint, type, { owner: `Field '${code}.${name}'`, place: at, report: this.report }),
        labels: labelsOf(blueprint.choices),
      });
      const held = type.kind === "list" ? type.item : type;
      broken ||= held.kind === "concept" && held.concept.broken;
    }
    return { parent: undefined, native: undefined, fields, broken };
  }

  private typeOf(field: FieldBlueprint, from: Origin, place: Place): ValueType {
    const held = (key: "concept_ref" | "item_concept_ref"): ValueType => ({
      kind: "concept",
      concept: this.resolve(field[key] ?? "", from, within(place, key)),
    });
    if (field.choices?.length)
      return { kind: "choices", choices: choiceValues(field.choices), mistyped: hasMistypedChoices(field) };
    if (field.type === "concept") return held("concept_ref");
    if (field.type === "dict") return { kind: "dict", value: plainType(field.value_type) };
    if (field.type !== "list") return plainType(field.type);
    return {
      kind: "list",
      item: field.item_type === "concept" ? held("item_concept_ref") : plainType(field.item_type),
    };
  }
}
