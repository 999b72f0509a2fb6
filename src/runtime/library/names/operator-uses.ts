import type { Construct } from "../../../schemas/pipes/compose.js";
import { isTable } from "../../../schemas/toml.js";
import { valueAt } from "../../documents/check-shape.js";
import { keyWithin, type Place, within } from "../../text/place.js";
import type { Span } from "../../text/source.js";
import type { Pipe, PipeTemplate } from "../model.js";
import { placeIn } from "../templates.js";
import type { Fields } from "./fields.js";
import { spanIn, type Use, type UseKind } from "./name.js";
import { entriesIn } from "./references.js";
import { type Shapes, UNKNOWN, unlisted } from "./shapes.js";
import { traceTemplate } from "./template-uses.js";
import type { Values } from "./values.js";

/** What a template's outer names are: a pipe's own, unless said otherwise. */
export interface TemplateNames {
  readonly kind: UseKind;
  /** Names that are no value of the pipe, with what they hold. */
  readonly extras: ReadonlyMap<string, Shapes>;
}

/** The names that a pipe's `extra_context` gives its template. */
export function extrasOf({ bundle, place }: Pipe): Map<string, Shapes> {
  const given = valueAt(bundle.data, [...place.path, "template", "extra_context"]);
  return new Map(entriesIn(given).map(([name]) => [name, []]));
}

/** Finds the names of values and fields in what an operator holds: its templates, its construct and its questions. */
export class OperatorUses {
  constructor(
    private readonly values: Values,
    private readonly fields: Fields,
  ) {}

  add(pipe: Pipe): void {
    const { blueprint, bundle, place, traits } = pipe;
    const table = valueAt(bundle.data, place.path);
    const extras = extrasOf(pipe);
    for (const template of pipe.templates) this.template(pipe, template, { kind: "template", extras });
    const output = unlisted(this.values.of(pipe).output);
    const construct = traits.construct(blueprint);
    if (construct) this.construct(pipe, construct, output, within(place, "construct"));
    for (const [name] of entriesIn(valueAt(table, ["questions"])))
      this.fields.read(output, name, { kind: "question", place: keyWithin(place, "questions", name) });
    if ("row_field" in blueprint && blueprint.row_field !== undefined)
      this.named(output, blueprint.row_field, "field", within(place, "row_field"));
  }

  template(pipe: Pipe, template: PipeTemplate, { kind, extras }: TemplateNames): void {
    const { syntax, source } = template.template;
    if (!syntax) return;
    const { names, scope } = this.values.of(pipe);
    // A shorthand repeats its name in text that nobody wrote.
    const writtenAt = (name: string, span: Span): Place | undefined => {
      const written = syntax.writtenSpan(span);
      return source.slice(written.start, written.end) === name ? placeIn(template, written) : undefined;
    };
    traceTemplate(syntax.body, {
      root: (text, span, isLocal) => {
        const place = writtenAt(text, span);
        const isTaken = (name: string): boolean => isLocal(name) || extras.has(name);
        const isExtra = extras.has(text) && !names.declared.has(text);
        if (place && !isExtra) names.named(text).uses.push({ kind, place, isTaken });
        return extras.get(text) ?? scope.get(text) ?? UNKNOWN;
      },
      field: (of, text, span) => {
        const place = writtenAt(text, span);
        return place ? this.fields.read(of, text, { kind, place }) : [];
      },
    });
  }

  /** The keys of a value that is written out, as a construct's fixed value or an input is. */
  data(value: unknown, shapes: Shapes, place: Place, useAt: (place: Place, table: object) => Use): void {
    if (shapes.length === 0) return;
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) this.data(item, shapes, within(place, index), useAt);
    } else if (isTable(value)) {
      const known = unlisted(shapes).filter(({ kind }) => kind !== "unknown");
      for (const [key, item] of Object.entries(value))
        this.data(item, this.fields.read(known, key, useAt(keyWithin(place, key), value)), within(place, key), useAt);
    }
  }

  /** Fields of a pipe's output, each within the one before it. */
  fieldPath(pipe: Pipe, segments: readonly [string, Place][], kind: UseKind): void {
    let shapes = unlisted(this.values.of(pipe).output);
    for (const [text, place] of segments) shapes = this.fields.read(shapes, text, { kind, place });
  }

  private named(of: Shapes, text: string, kind: UseKind, place: Place): void {
    this.fields.read(of, text, { kind, place: spanIn(place, 0, text) });
  }

  private construct(pipe: Pipe, construct: Construct, of: Shapes, place: Place): void {
    for (const [name, field] of construct) {
      const at = within(place, name);
      const held = this.fields.read(of, name, { kind: "construct", place: keyWithin(at) });
      if (field.kind === "nested") this.construct(pipe, field.fields, held, at);
      if (field.kind === "fixed") this.data(field.value, held, at, (key) => ({ kind: "construct", place: key }));
      if (field.kind !== "from") continue;
      const copied = this.values.readPath(pipe, field.from, "construct", within(at, "from"));
      for (const shape of unlisted(held)) if (shape.kind === "concept") this.fields.standIn(copied, shape.concept);
      const key = field.list_to_dict_keyed_by;
      if (key !== undefined) this.named(unlisted(copied), key, "construct", within(at, "list_to_dict_keyed_by"));
    }
  }
}
