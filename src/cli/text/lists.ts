import type { Success } from "../../index.js";
import { countOf } from "../../runtime/text/wording.js";
import { isTable } from "../../schemas/toml.js";
import { placeOf, splitFindings } from "./diagnostics.js";
import { cellOf, fields, labelOf, outline, records } from "./fields.js";
import { type Block, indent, lines, paragraphs } from "./layout.js";
import { shortPath, type View } from "./view.js";

type Row = Record<string, unknown>;

const titled = (title: string, body: string, { style }: View): Block =>
  !!body && lines(style.bold(title), indent(body));

/** The table is indented under its title. */
const narrower = ({ style }: View): View["style"] => ({ ...style, width: style.width - 2 });

export function modelsText(result: Success<"models">, view: View): string {
  const { presets = {}, aliases = {}, waterfalls = {}, talent_mappings = {}, check, profile, ...others } = result;
  const rowsOf = (mark: string, byType: Record<string, object | undefined>): Row[] =>
    Object.entries(byType).flatMap(([type, named = {}]) =>
      Object.entries(named).map(([name, model]) => ({ name: mark + name, type, stands_for: model })),
    );
  const presetRows = Object.entries(presets).flatMap(([type, list = []]) =>
    list.map(({ name, model }) => ({ name: `$${name}`, type, stands_for: model })),
  );
  const tables = {
    Presets: presetRows,
    Aliases: rowsOf("@", aliases),
    Waterfalls: rowsOf("~", waterfalls),
    Talents: rowsOf("", talent_mappings),
  };
  return paragraphs(
    ...Object.entries(tables).map(([title, rows]) => titled(title, records(rows, narrower(view)), view)),
    check && titled(check.reference, outline(check.matches, view.style), view),
    profile && titled("Profile", fields(profile, narrower(view)), view),
    fields(others, view.style),
  );
}

const COLUMNS = {
  methods: ["name", "is_valid", "path", "description"],
  pipes: ["pipe_ref", "type", "signature"],
  concepts: ["concept_ref", "refines", "description"],
};

export function methodsText(result: Success<"methods">, view: View): string {
  const { total_methods, methods, pipes, concepts, chains, uses, omitted, next_offset, ...others } = result;
  const listOf = (name: keyof typeof COLUMNS, rows: readonly Row[] = []): Block => {
    const short = rows.map((row) => ({ ...row, path: typeof row.path === "string" ? shortPath(row.path) : undefined }));
    const title = name.replace(/^./, (letter) => letter.toUpperCase());
    return titled(title, records(short, narrower(view), COLUMNS[name]), view);
  };
  const faulty = (methods ?? []).filter((row) => row.is_valid === false);
  const faultOf = (row: Row): Block => {
    const why = Object.entries(row).filter(([name]) => ![...COLUMNS.methods, "main_pipe", "signature"].includes(name));
    return titled(shortPath(String(row.path)), fields(Object.fromEntries(why), narrower(view)), view);
  };
  return paragraphs(
    listOf("methods", methods),
    ...faulty.map(faultOf),
    listOf("pipes", pipes),
    listOf("concepts", concepts),
    chains?.length === 0 && "No chain of pipes leads from the one to the other.",
    ...(chains ?? []).map(({ pipes: steps, toml }) => titled(steps.join(" → "), toml.trimEnd(), view)),
    lines(
      ...(uses ?? []).map((use) => `${placeOf(use, view)}: ${use.kind}`),
      fields(others, view.style),
      omitted && next_offset !== undefined && `Not shown: ${cellOf(omitted)}. Pass --offset ${next_offset}.`,
      !uses && `${countOf(total_methods, "method")} in all.`,
    ),
  );
}

export function packageText(result: Success<"package">, view: View): string {
  const { findings, rest } = splitFindings(result, view);
  const { action, manifest_path, package: own, dependencies = {}, next_step, ...others } = rest;
  const rows = Object.entries(dependencies).map(([alias, dependency]) => ({ alias, ...dependency }));
  return paragraphs(
    findings,
    own && titled("Package", fields(own, narrower(view)), view),
    titled("Dependencies", records(rows, narrower(view)), view),
    fields(others, view.style),
    lines(`${shortPath(manifest_path)}: ${view.style.green(`${labelOf(action)} done`)}`, next_step),
  );
}

export function inputsText(result: Success<"inputs">, view: View): string {
  const { findings, rest } = splitFindings(result, view);
  const { pipe_code: _, schema, pipe_ref, inputs, ...others } = rest;
  const conceptOf = (input: unknown): string =>
    isTable(input) ? `${input.concept}${Array.isArray(input.content) ? "[]" : ""}` : "";
  const required = Array.isArray(schema.required) ? schema.required : [];
  const rows = Object.entries(inputs).map(([input, value]) => ({
    input,
    concept: conceptOf(value),
    required: required.includes(input),
  }));
  return paragraphs(
    findings,
    titled(`Inputs of ${pipe_ref}`, records(rows, narrower(view)) || "none", view),
    rows.length > 0 && JSON.stringify(inputs, null, 2),
    fields(others, view.style),
  );
}
