import { z } from "zod/v3";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { nearestNames } from "../runtime/text/suggest.js";
import { listNames } from "../runtime/text/wording.js";
import { kindOf } from "./argument-kind.js";
import type { Tool } from "./tool.js";

const MOST_FAULTS = 5;
const LONGEST_QUOTE = 80;
const DECIMAL = /^-?\d+(\.\d+)?$/;

export const clip = (text: string): string => (text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);

export function didYouMean(name: string, candidates: Iterable<string>): string {
  const near = nearestNames(name, candidates);
  return near.length === 0 ? "" : `Did you mean ${listNames(near, "or")}? `;
}

export function parseJsonArgument(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Failure({
      errorType: "JSONDecodeError",
      domain: "input",
      message: `'${name}' is not valid JSON: ${(error as SyntaxError).message}.`,
      hint: "Pass a JSON object. Keys and strings take double quotes, a line break is \\n, and no comma comes last.",
      details: { argument: name },
    });
  }
}

/** TOML fragments start with `[` too, so text that is no JSON array is a list of one. */
function listFrom(text: string): unknown {
  try {
    const parsed: unknown = JSON.parse(text);
    return Array.isArray(parsed) ? parsed : [text];
  } catch {
    return [text];
  }
}

/** Undoes what hosts do to arguments: values sent as JSON text, and unset options sent as null, "" or "null". */
function repair(name: string, value: unknown, schema: z.ZodTypeAny): unknown {
  if (value === null) return undefined;
  if (typeof value !== "string") return value;
  const kind = kindOf(schema);
  if ((value === "" || (value === "null" && kind !== "string")) && schema.isOptional()) return undefined;
  switch (kind) {
    case "boolean":
      return /^(true|false)$/i.test(value) ? value.toLowerCase() === "true" : value;
    case "number":
      return DECIMAL.test(value) ? Number(value) : value;
    case "list":
      return listFrom(value);
    case "object":
      return parseJsonArgument(name, value);
    default:
      return value;
  }
}

function describeIssue(issue: z.ZodIssue): string {
  const where = `'${clip(issue.path.join("."))}'`;
  if (issue.code === "invalid_type") {
    if (issue.received === "undefined") return `${where} is required.`;
    return `${where} must be of type ${issue.expected}, not ${issue.received}.`;
  }
  if (issue.code === "invalid_enum_value") {
    return `${where} must be ${listNames(issue.options.map(String), "or")}, not '${clip(String(issue.received))}'.`;
  }
  return `${where} is wrong: ${issue.message.replace(/\.$/, "")}.`;
}

function givenArguments(tool: Tool, raw: unknown): object {
  const given = typeof raw === "string" && raw !== "" ? parseJsonArgument("arguments", raw) : raw;
  if (given === undefined || given === null || given === "") return {};
  if (typeof given === "object" && !Array.isArray(given)) return given;
  throw argumentFailure(`The arguments of ${tool.name} must be a JSON object.`, takes(tool));
}

const takes = (tool: Tool): string => `${tool.name} takes: ${Object.keys(tool.input).join(", ")}.`;

const schemas = new Map<Tool, z.ZodObject<z.ZodRawShape>>();

/** The tool's arguments, repaired and checked. */
export function readArguments(tool: Tool, raw: unknown): Record<string, unknown> {
  const repaired: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(givenArguments(tool, raw))) {
    const schema = Object.hasOwn(tool.input, name) ? tool.input[name] : undefined;
    if (!schema) {
      const hint = didYouMean(name, Object.keys(tool.input)) + takes(tool);
      throw argumentFailure(`${tool.name} has no argument '${clip(name)}'.`, hint, { argument: clip(name) });
    }
    const mended = repair(name, value, schema);
    if (mended !== undefined) repaired[name] = mended;
  }
  const schema = schemas.get(tool) ?? z.object(tool.input);
  schemas.set(tool, schema);
  const parsed = schema.safeParse(repaired);
  if (parsed.success) return parsed.data;

  const { issues } = parsed.error;
  const argument = String(issues[0]?.path[0]);
  const meaning = tool.input[argument]?.description?.replace(/\.$/, "");
  const more = issues.length > MOST_FAULTS ? ` And ${issues.length - MOST_FAULTS} more.` : "";
  throw argumentFailure(
    issues.slice(0, MOST_FAULTS).map(describeIssue).join(" ") + more,
    (meaning ? `${argument}: ${meaning}. ` : "") + takes(tool),
    { argument },
  );
}
