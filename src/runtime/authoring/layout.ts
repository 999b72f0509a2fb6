import { bundleShape } from "../../schemas/bundle.js";
import { conceptShape, fieldShape } from "../../schemas/concept.js";
import { isPipeType, PIPE_SHAPES, signatureShape } from "../../schemas/pipe.js";
import { stepShape } from "../../schemas/pipes/common.js";
import { templateTableShape } from "../../schemas/pipes/compose.js";
import { isTable, type TomlPath, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import { valueAt } from "../documents/check-shape.js";
import { writeSection } from "../toml/write.js";

export type DeclarationKind = "concept" | "pipe";

const SECTIONS = ["structure", "construct", "outcomes", "template", "options", "criteria"];

const isSection = (path: TomlPath): boolean =>
  (path.length === 3 && SECTIONS.includes(String(path[2]))) || (path[2] === "questions" && path.length <= 4);

/** The shape's keys in its order, then any others as they came. */
function ordered(value: TomlValue, shape: object): TomlValue {
  if (!isTable(value)) return value;
  const keys = new Set([...Object.keys(shape).filter((key) => Object.hasOwn(value, key)), ...Object.keys(value)]);
  return Object.fromEntries([...keys].map((key) => [key, value[key] as TomlValue]));
}

const pipeShapeOf = (type: unknown): object => (isPipeType(type) ? PIPE_SHAPES[type] : signatureShape);

function inner(key: string, value: TomlValue): TomlValue {
  if ((key === "steps" || key === "branches") && Array.isArray(value))
    return value.map((step) => ordered(step, stepShape));
  if (key === "structure" && isTable(value))
    return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, ordered(field, fieldShape)]));
  return key === "template" ? ordered(value, templateTableShape) : value;
}

/** A concept or a pipe as people write it: its keys in the usual order, a step a line, and long tables under headers. */
export function writeDeclaration(kind: DeclarationKind, code: string, value: TomlValue): string {
  const given = isTable(value) ? value : { description: value };
  const table = ordered(given, kind === "concept" ? conceptShape : pipeShapeOf(given.type)) as TomlTable;
  return writeSection(
    [kind, code],
    Object.fromEntries(Object.entries(table).map(([key, item]) => [key, inner(key, item)])),
    isSection,
  );
}

export const writeBundleHeader = (header: TomlTable): string =>
  writeSection([], ordered(header, bundleShape) as TomlTable, () => false);

/** The key that a new one usually follows, among those that its table has. */
export function keyBefore(data: TomlTable | undefined, path: TomlPath): string | undefined {
  const table = valueAt(data, path.slice(0, -1));
  if (!isTable(table) || (path.length !== 1 && path.length !== 3)) return undefined;
  const order = Object.keys(
    path.length === 1 ? bundleShape : path[0] === "pipe" ? pipeShapeOf(table.type) : conceptShape,
  );
  return order.slice(0, Math.max(0, order.indexOf(String(path.at(-1))))).findLast((key) => Object.hasOwn(table, key));
}
