import type { Concept, Field, Slot, ValueType } from "../concepts/concept.js";
import { conform, Misfit } from "../concepts/conform.js";
import { type Json, toJson } from "../concepts/data.js";
import { conceptClassOf, type Facts } from "../concepts/facts/facts.js";
import type { Pipe } from "../library/model.js";
import type { Declaration, Member, Shape } from "./model.js";
import { Names, pascalCase, wishesOf } from "./names.js";
import { formsOf, type OutputForm } from "./outputs.js";

const ANY: Shape = { kind: "any" };

/** A Python class is read anew wherever it is held, and is one type all the same. */
const keyOf = ({ ref, domain, className }: Concept): string => (domain === "" ? `class ${className}` : ref);

const isRefinement = ({ parent, fields }: Concept): boolean => parent?.fields === fields;

function heldBy(type: ValueType): Concept[] {
  if (type.kind === "concept") return [type.concept];
  return type.kind === "list" ? heldBy(type.item) : type.kind === "dict" ? heldBy(type.value) : [];
}

/** The concepts and all that they refine or hold, each after those that it needs. */
function inOrder(roots: readonly Concept[]): Concept[] {
  const seen = new Set<string>();
  const ordered: Concept[] = [];
  const visit = (concept: Concept): void => {
    if (seen.has(keyOf(concept))) return;
    seen.add(keyOf(concept));
    if (concept.parent && isRefinement(concept)) visit(concept.parent);
    else for (const { type } of concept.fields.values()) heldBy(type).forEach(visit);
    ordered.push(concept);
  };
  roots.forEach(visit);
  return ordered;
}

/** The runtime does not check every default, and one that is not of its field's type would not compile. */
function fallbackOf({ type, defaultValue }: Field): Json | undefined {
  try {
    const json = defaultValue === undefined ? undefined : toJson(conform(defaultValue, type, []));
    return typeof json === "number" && !Number.isFinite(json) ? undefined : json;
  } catch (error) {
    if (error instanceof Misfit) return undefined;
    throw error;
  }
}

function described(description: string, unit: string | undefined, labels: Field["labels"] = new Map()): string {
  const first = unit === undefined ? description.trim() : `${description.trim()} (${unit})`.trim();
  return [first, ...[...labels].map(([value, label]) => `- ${value}: ${label}`)].join("\n").trim();
}

const constrains = (facts: Facts | undefined): facts is Facts =>
  !!facts &&
  [facts.lower, facts.upper, facts.minLength, facts.maxLength, facts.pattern, facts.format, facts.choices].some(
    (fact) => fact !== undefined,
  );

class Declarer {
  readonly declarations: Declaration[] = [];
  private readonly byConcept = new Map<string, Declaration>();

  constructor(private readonly names: Names) {}

  private add(declaration: Declaration): Declaration {
    this.declarations.push(declaration);
    return declaration;
  }

  concept(concept: Concept, name: string): void {
    const { parent, native, fields } = concept;
    const named = { name, description: described(concept.description, concept.unit), concept };
    const open = native === "Composite" ? ({ kind: "dict", value: ANY } as const) : ANY;
    let declaration: Declaration;
    if (parent && isRefinement(concept)) declaration = { ...named, shape: this.holding(parent) };
    else if (native !== undefined && fields.size === 0) declaration = { ...named, shape: open };
    else declaration = { ...named, members: [...fields.values()].map((field) => this.member(field, name)) };
    this.byConcept.set(keyOf(concept), this.add(declaration));
  }

  pipe(pipe: Pipe, wishes: readonly string[]): void {
    const nameOf = (suffix: string): string => this.names.take(...wishes.map((wish) => wish + suffix));
    const [inputs, output] = [nameOf("Inputs"), nameOf("Output")];
    const members = [...pipe.inputs].map(([name, slot]) => this.input(name, slot, inputs.replace(/Inputs$/, "")));
    const description = `${pipe.blueprint.description.trim()}\n\nThe content of each input of ${pipe.code}.`.trim();
    this.add({ name: inputs, description, members, isInputs: true });
    this.add({ name: output, description: `The content of the output of ${pipe.code}.`, shape: this.output(pipe) });
  }

  private output(pipe: Pipe): Shape {
    const shapeOf = ({ concept, depth }: OutputForm): Shape =>
      depth === 0 ? this.holding(concept) : { kind: "list", item: shapeOf({ concept, depth: depth - 1 }) };
    const options = formsOf(pipe).map(shapeOf);
    const [first = ANY, second] = options;
    const shape: Shape = second ? { kind: "either", options } : first;
    return pipe.output.presence === "optional" ? { kind: "nullable", value: shape } : shape;
  }

  private input(name: string, { concept, multiplicity, presence, facts, description }: Slot, owner: string): Member {
    const item = this.holding(concept, facts, owner + pascalCase(name));
    const count = typeof multiplicity === "number" ? multiplicity : undefined;
    return {
      name,
      description: described(description ?? "", facts?.unit),
      shape: multiplicity === "single" ? item : { kind: "list", item, count },
      isRequired: presence !== "optional",
    };
  }

  private member(field: Field, owner: string): Member {
    const { name, type, required, facts, labels } = field;
    const shape = this.shape(type, facts, owner + pascalCase(name));
    const fallback = fallbackOf(field);
    // A Python class's field with no description is given its name.
    const description = described(field.description === name ? "" : field.description, facts?.unit, labels);
    const examples = type.kind === "concept" ? undefined : facts?.examples?.map(toJson);
    const isNullable = !required && fallback === undefined && shape.kind !== "any";
    return {
      name,
      description,
      shape: isNullable ? { kind: "nullable", value: shape } : shape,
      isRequired: required,
      fallback,
      examples,
    };
  }

  private shape(type: ValueType, facts?: Facts, narrowedName = ""): Shape {
    switch (type.kind) {
      case "concept":
        return this.holding(type.concept, facts, narrowedName);
      case "list":
        return { kind: "list", item: this.shape(type.item) };
      case "dict":
        return { kind: "dict", value: this.shape(type.value) };
      case "choices":
        return { kind: "choices", choices: [...new Set(type.choices)] };
      case "text":
      case "integer":
      case "number":
        return facts?.choices ? { kind: "choices", choices: [...new Set(facts.choices)] } : { kind: type.kind, facts };
      default:
        return { kind: type.kind };
    }
  }

  /** A Text or a Number with facts of its holder's is a type of its own. */
  private holding(concept: Concept, facts?: Facts, narrowedName = ""): Shape {
    const plain = this.byConcept.get(keyOf(concept));
    if (!constrains(facts)) return plain ? { kind: "named", declaration: plain } : ANY;
    const name = this.names.take(narrowedName);
    const members = [...concept.fields.values()].map((field) =>
      this.member(field.name === conceptClassOf(concept) ? { ...field, facts } : field, name),
    );
    const declaration = this.add({ name, description: concept.description, concept, members, isNarrowed: true });
    return { kind: "named", declaration };
  }
}

/** The types of some concepts and of some pipes' inputs and outputs, with all that they need. */
export function declare(
  concepts: readonly Concept[],
  pipes: readonly Pipe[],
  mainDomain: string | undefined,
): Declaration[] {
  const slots = pipes.flatMap((pipe) => [...pipe.inputs.values(), ...formsOf(pipe)]);
  const ordered = inOrder([...concepts, ...slots.map(({ concept }) => concept)]);
  const names = new Names();
  // Declared concepts choose first, so that a Python class or a pipe never takes a concept's code.
  const declared = ordered.filter(({ domain }) => domain !== "");
  const wishes = wishesOf(declared, mainDomain);
  const byPriority = declared.toSorted((a, b) => wishes(b).length - wishes(a).length);
  const nameOf = new Map(byPriority.map((concept) => [concept, names.take(...wishes(concept))]));

  const declarer = new Declarer(names);
  for (const concept of ordered)
    declarer.concept(concept, nameOf.get(concept) ?? names.take(concept.code, `${concept.code}Class`));
  const pipeWishes = wishesOf(pipes, mainDomain);
  for (const pipe of pipes) declarer.pipe(pipe, pipeWishes(pipe));
  return declarer.declarations;
}
