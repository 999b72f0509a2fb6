import { Content, type Data, Moment } from "../data.js";
import { clockOf } from "../moments.js";
import { floatText, scalarText } from "../text.js";

const DEEPEST_HEADING = 6;

type Scalar = Exclude<Data, object>;

/** @quirk moments-as-records: Within a structure the reference shows a date or a time as a record, with its Python class. */
function recordOf(moment: Moment): ReadonlyMap<string, Data> {
  const { kind, iso } = moment;
  const origin = [
    ["__class__", kind],
    ["__module__", "datetime"],
  ] as const;
  if (kind === "date") return new Map([["date", iso], ...origin]);
  const { time, microseconds, zone, offset } = clockOf(moment);
  return new Map<string, Data>([
    [kind, `${kind === "time" ? "" : `${iso.slice(0, 10)} `}${time}.${microseconds}`],
    ["tzinfo", offset === 0 ? "UTC" : zone || null],
    ["utcoffset", offset === undefined ? null : BigInt(offset)],
    ...origin,
  ]);
}

/** A list that is a whole value, as an input or a branch's result is, has its items under a name. */
export const underItems = (data: Data): Data =>
  Array.isArray(data) ? new Map([["items", data.map(underItems)]]) : data;

function entriesOf(data: Content | Moment | Map<string, Data>): [string, Data][] {
  if (!(data instanceof Content)) return [...(data instanceof Moment ? recordOf(data) : data)];
  const entries = [...data.fields];
  return data.concept.native === "Composite" ? entries.map(([name, part]) => [name, underItems(part)]) : entries;
}

const isScalar = (data: Data): data is Scalar => typeof data !== "object" || data === null;

function bullet(text: string): string {
  const [first, ...others] = text.split("\n");
  return [`- ${first}`, ...others.filter((line) => line.trim() !== "").map((line) => `  ${line}`)].join("\n");
}

/**
 * @quirk value-layout: The reference lays a structure out as Markdown headings, with `None` for a field that is not
 * set.
 */
export function outline(data: Data, level = 1): string {
  if (isScalar(data)) return scalarText(data);
  if (Array.isArray(data)) return data.map((item) => bullet(outline(item, level))).join("\n");
  const sections = entriesOf(data).map(([name, value]) => {
    const body = outline(value, level + 1);
    const heading = `${"#".repeat(Math.min(level, DEEPEST_HEADING))} ${name}`;
    if (!body.includes("\n")) return `${heading}: ${body}`;
    return body.trim() === "" ? heading : `${heading}\n\n${body}`;
  });
  return sections.join("\n\n");
}

const asEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** As Python's `json.dumps` writes it: in ASCII, and with `2.0` for a float. With no `margin`, on one line. */
export function jsonText(data: Data, margin?: string): string {
  if (typeof data === "string") return JSON.stringify(data).replace(/[\u007f-\uffff]/g, asEscape);
  if (isScalar(data)) return typeof data === "number" ? floatText(data) : String(data);
  const inner = margin === undefined ? undefined : `${margin}    `;
  const [open, close] = Array.isArray(data) ? "[]" : "{}";
  const parts = Array.isArray(data)
    ? data.map((item) => jsonText(item, inner))
    : entriesOf(data).map(([name, value]) => `${jsonText(name)}: ${jsonText(value, inner)}`);
  return inner === undefined || parts.length === 0
    ? `${open}${parts.join(", ")}${close}`
    : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${margin}${close}`;
}
