import { isShapedAs } from "../../concepts/compatibility.js";
import type { Concept } from "../../concepts/concept.js";
import { keyWithin, type Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import { Name, segmentsOf, type Use, type UseKind } from "./name.js";
import { anyOf, type Part, type Shape, type Shapes, settled, shapesOfType, UNKNOWN, unlisted } from "./shapes.js";

/** The names of fields, and the places that read them. */
export class Fields {
  /** By a field's name, the reads of it on values of which nothing is known. */
  readonly untraced = new Map<string, Use[]>();
  private readonly names = new Map<Concept["fields"], Map<string, Name>>();

  constructor(private readonly ownFiles: ReadonlySet<SourceFile>) {}

  /** A concept shares the fields of the one that it refines. */
  of(concept: Concept): ReadonlyMap<string, Name> {
    const known = this.names.get(concept.fields);
    if (known) return known;
    let owner = concept;
    while (owner.parent?.fields === concept.fields) owner = owner.parent;
    const { code, fields, place, className } = owner;
    const isOwn = !!place && className === undefined && this.ownFiles.has(place.file);
    const home = { holds: "fields", owner: `concept '${code}'`, declared: fields, isForeign: !isOwn } as const;
    const names = new Map([...fields.keys()].map((text) => [text, new Name(text, home)]));
    if (isOwn)
      for (const [text, { uses }] of names)
        uses.push({ kind: "declaration", place: keyWithin(place, "structure", text) });
    this.names.set(fields, names);
    return names;
  }

  /** Those that have been asked for. */
  all(): Name[] {
    return [...this.names.values()].flatMap((names) => [...names.values()]);
  }

  /** Notes that a place reads a field of a value, and gives what the field holds. */
  read(shapes: Shapes, text: string, use: Use): Shapes {
    const alternatives = settled(shapes);
    if (alternatives.some(({ kind }) => kind === "unknown") && !this.untraced.get(text)?.push(use))
      this.untraced.set(text, [use]);
    const parts = alternatives.flatMap((shape) => this.partOf(shape, text) ?? []);
    const [first, ...others] = parts.flatMap(({ name }) => name ?? []);
    first?.uses.push(use);
    for (const other of others) first?.link(other);
    return anyOf(parts.map((part) => part.shapes));
  }

  /** The same, along the segments of a dotted path that follow its root. It goes through lists. */
  follow(root: Shapes, path: string, kind: UseKind, place: Place): Shapes {
    let shapes = root;
    for (const [segment, at] of segmentsOf(path, place).slice(1)) {
      const items = unlisted(shapes);
      const isListItself = segment === "items" && !items.some((shape) => this.partOf(shape, segment)?.name);
      if (!isListItself) shapes = this.read(items, segment, { kind, place: at });
    }
    return shapes;
  }

  /** One concept passes for another only while their fields have the same names. */
  standIn(given: Shapes, wanted: Concept): void {
    for (const shape of unlisted(given)) {
      if (shape.kind !== "concept" || shape.concept.fields === wanted.fields) continue;
      if (shape.concept.broken || wanted.broken || !isShapedAs(shape.concept, wanted)) continue;
      for (const [text, name] of this.of(shape.concept)) this.of(wanted).get(text)?.link(name);
    }
  }

  private partOf(shape: Shape, text: string): Part | undefined {
    if (shape.kind === "record") return shape.parts.get(text);
    if (shape.kind === "list") return text === "items" ? { shapes: [shape] } : undefined;
    if (shape.kind !== "concept") return { shapes: UNKNOWN };
    const field = shape.concept.fields.get(text);
    return field && { shapes: shapesOfType(field.type), name: this.of(shape.concept).get(text) };
  }
}
