import type { ValueType } from "../concepts/concept.js";
import { isDeadEnd, walkFields } from "../concepts/paths.js";
import { attachedListRead, type FixedTest, fixedTest, leftAsText } from "../diagnostics/catalogue/hazards.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { attachmentsOf } from "../library/attachments.js";
import type { Pipe, PipeTemplate } from "../library/model.js";
import { placeIn } from "../library/templates.js";
import { type Expression, namesOnPath, nodesOf, type Statement } from "../template/ast.js";
import { represent } from "../template/print.js";
import { unexpandedIn } from "../template/shorthands.js";
import type { Place } from "../text/place.js";

type Literal = boolean | bigint | number | string;

/** A path into an input, as a template writes it. */
interface Read {
  readonly path: string;
  readonly type: ValueType;
  readonly isAlwaysThere: boolean;
  readonly place: Place;
}

/** Filters that take their value for a list. */
const OF_LISTS = ["length", "count", "first", "last", "join", "list", "map"];

export function shorthandsLeft({ code, inputs, templates }: Pipe): Diagnostic[] {
  return templates
    .filter(({ offset }) => offset === 0)
    .flatMap((template) => {
      const { source } = template.template;
      return unexpandedIn(source, inputs).map(({ path, ...span }) =>
        leftAsText.at(placeIn(template, span), {
          pipe: code,
          key: template.key,
          path,
          written: source.slice(span.start, span.end),
        }),
      );
    });
}

const rootOf = (node: Expression): Expression => (node.kind === "attribute" ? rootOf(node.of) : node);

/** Undefined for any other expression, and for a name that the template sets itself. */
function readAt({ inputs }: Pipe, template: PipeTemplate, node: Expression): Read | undefined {
  const [name = "", ...fields] = namesOnPath(node) ?? [];
  const slot = inputs.get(name);
  const { syntax, reads } = template.template;
  const span = slot && syntax?.writtenSpan(rootOf(node));
  if (!slot || !span || !reads.some((read) => read.span.start === span.start)) return undefined;
  const [type, holder] = [walkFields(slot, fields), walkFields(slot, fields.slice(0, -1))];
  if (isDeadEnd(type) || isDeadEnd(holder)) return undefined;
  const isAlwaysThere =
    slot.presence !== "optional" &&
    (fields.length === 0 ||
      (fields.length === 1 && holder.kind === "concept" && !!holder.concept.fields.get(fields[0] ?? "")?.required));
  return { path: [name, ...fields].join("."), type, isAlwaysThere, place: placeIn(template, span) };
}

function literalsOf(node: Expression): Literal[] | undefined {
  const nodes = node.kind === "list" || node.kind === "tuple" ? node.items : [node];
  const values = nodes.flatMap((one) => (one.kind === "literal" && one.value !== null ? [one.value] : []));
  return values.length > 0 && values.length === nodes.length ? values : undefined;
}

type Reason = Pick<FixedTest, "why" | "instead">;

const firstField = ({ path, type }: Read): string[] =>
  type.kind === "concept" ? [...type.concept.fields.keys()].slice(0, 1).map((name) => `${path}.${name}`) : [];

/** Why no value of the type equals the literal. */
function neverEqual(read: Read, literal: Literal): Reason | undefined {
  const { type } = read;
  if (type.kind === "concept") return { why: "whole", instead: firstField(read) };
  if (type.kind === "choices")
    return type.choices.some((choice) => choice === literal)
      ? undefined
      : { why: "value", instead: type.choices.map((choice) => represent(choice)) };
  if (typeof literal !== "string")
    return type.kind === "text" ? { why: "value", instead: ["a quoted text"] } : undefined;
  if (type.kind === "boolean") return { why: "value", instead: ["true", "false"] };
  return type.kind === "integer" || type.kind === "number"
    ? { why: "value", instead: ["an unquoted number"] }
    : undefined;
}

/** Reads one template for what runs, and cannot be what its author meant. */
class SlipReader {
  readonly warnings: Diagnostic[] = [];

  constructor(
    private readonly pipe: Pipe,
    private readonly template: PipeTemplate,
    private readonly attachedLists: ReadonlySet<string>,
  ) {}

  visit(node: Statement | Expression): void {
    if (node.kind === "if") for (const [test] of node.branches) this.test(test);
    else if (node.kind === "conditional") this.test(node.test);
    else if (node.kind === "compare") this.comparison(node);
    else if (node.kind === "for") this.asList(node.over);
    else if (node.kind === "item" || node.kind === "slice") this.asList(node.of);
    else if (node.kind === "filter" && OF_LISTS.includes(node.applied.name)) this.asList(node.of);
  }

  private read(node: Expression): Read | undefined {
    return readAt(this.pipe, this.template, node);
  }

  private warn({ path, place }: Read, reason: Reason, literal = ""): void {
    this.warnings.push(fixedTest.at(place, { pipe: this.pipe.code, key: this.template.key, path, literal, ...reason }));
  }

  private asList(node: Expression): void {
    const read = node.kind === "name" && this.attachedLists.has(node.name) ? this.read(node) : undefined;
    if (read)
      this.warnings.push(
        attachedListRead.at(read.place, { pipe: this.pipe.code, key: this.template.key, name: read.path }),
      );
  }

  private test(node: Expression): void {
    if (node.kind === "unary" && node.operator === "not") this.test(node.of);
    else if (node.kind === "binary" && ["and", "or"].includes(node.operator)) {
      this.test(node.left);
      this.test(node.right);
    } else {
      const read = this.read(node);
      if (read?.isAlwaysThere && read.type.kind === "concept" && read.type.concept.native === "YesNo")
        this.warn(read, { why: "verdict", instead: firstField(read) });
    }
  }

  private comparison({ left, links }: Expression & { kind: "compare" }): void {
    const [[operator, right] = [], next] = links;
    if (!right || next) return;
    if (operator === "==" || operator === "!=") {
      if (right.kind === "literal") this.equality(left, right);
      if (left.kind === "literal") this.equality(right, left);
    } else if (operator === "in" || operator === "not in") {
      if (right.kind === "list" || right.kind === "tuple") this.equality(left, right);
      else this.search(left, right);
    }
  }

  private equality(side: Expression, other: Expression): void {
    const [read, literals = []] = [this.read(side), literalsOf(other)];
    const reasons = read ? literals.flatMap((literal) => neverEqual(read, literal) ?? []) : [];
    // A list of several spellings is sound if one of them can match.
    if (read && reasons[0] && reasons.length === literals.length)
      this.warn(read, reasons[0], literals.map((literal) => represent(literal)).join(" or "));
  }

  private search(sought: Expression, within: Expression): void {
    const read = within.kind === "name" ? this.read(within) : undefined;
    if (read?.type.kind !== "concept" || sought.kind !== "literal" || typeof sought.value !== "string") return;
    const { fields, native } = read.type.concept;
    if ((native === "Text" || native === "Markdown" || native === "JSON") && !fields.has(sought.value))
      this.warn(read, { why: "search", instead: firstField(read) }, represent(sought.value));
  }
}

/** Tests that always go one way, and attached lists that are read as lists. */
export function slipsIn(pipe: Pipe): Diagnostic[] {
  const attached = attachmentsOf(pipe).filter(({ isList, read }) => isList && read.path.length === 1);
  const attachedLists = new Set(attached.map(({ read }) => read.path[0]));
  return pipe.templates.flatMap((template) => {
    const reader = new SlipReader(pipe, template, attachedLists);
    for (const node of nodesOf(template.template.syntax?.body ?? [])) reader.visit(node);
    return reader.warnings;
  });
}
