import { z } from "zod/v3";
import { loadTools } from "../tools/table.js";
import type { Tool } from "../tools/tool.js";
import { type CommandName, EXAMPLES, FLAG_HELP } from "./examples.js";
import { type Flags, spellingOf } from "./flags.js";
import { SETTING_FLAGS } from "./settings.js";
import { table, wrap } from "./text/layout.js";
import { type Style, styleOf } from "./text/style.js";

const section = (title: string, rows: readonly (readonly string[])[], style: Style): string =>
  `${style.bold(title)}\n${table(
    rows.map(([name = "", about = ""]) => [`  ${name}`, about]),
    style,
  )}`;

function choicesOf(schema: z.ZodTypeAny | undefined): string[] {
  if (schema instanceof z.ZodOptional) return choicesOf(schema.unwrap());
  if (schema instanceof z.ZodArray) return choicesOf(schema.element);
  return schema instanceof z.ZodEnum ? schema.options : [];
}

export interface HelpTopic {
  readonly name: string;
  readonly description: string;
  readonly input?: Tool["input"];
}

export function commandHelp({ name: command, description, input }: HelpTopic, usage: string, flags: Flags): string {
  const style = styleOf("stdout");
  const rowOf = ([name, flag]: [string, Flags[string]]): string[] => {
    const value = { switch: "", value: " VALUE", list: " VALUE..." }[flag.takes];
    const about = [FLAG_HELP[command]?.[name] ?? flag.description, choicesOf(input?.[name]).join(", ")];
    return [[spellingOf(name), ...(flag.aliases ?? [])].join(", ") + value, about.filter(Boolean).join(": ")];
  };
  const isCommon = ([name, flag]: [string, unknown]): boolean => (SETTING_FLAGS as Flags)[name] === flag;
  const own = Object.entries(flags).filter((entry) => !isCommon(entry));
  const examples = EXAMPLES[command as CommandName].map((line) => `  mthds-mcp ${line}`);
  return [
    `${style.bold("Usage:")} mthds-mcp ${usage} [FLAGS]`,
    wrap(description, style.width).join("\n"),
    own.length > 0 && section("Flags:", own.map(rowOf), style),
    section("Flags of every command:", Object.entries(flags).filter(isCommon).map(rowOf), style),
    "A switch is turned off with --no-NAME. Repeat a flag marked ... for each value.",
    [style.bold("Examples:"), ...examples].join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export async function generalHelp(): Promise<string> {
  const style = styleOf("stdout");
  const tools = (await loadTools()).map(({ name, description }) => [name, description.split(/[.:] |\n/)[0] ?? ""]);
  const commands = [
    ["serve", "Start the MCP server (the default)"],
    ...tools,
    ["fmt", "Format bundles as plxt fmt does, or --check them"],
    ["pkg", "The same as package, and: index, search, inspect, graph"],
    ["doctor", "Show the roots, the model deck and the runner"],
    ["hook", "Validate after an edit, as a hook of Claude Code or Codex"],
  ];
  return [
    `${style.bold("Usage:")} mthds-mcp COMMAND [PATH] [FLAGS]`,
    section("Commands:", commands, style),
    "A command prints for a person on a terminal, and JSON into a pipe.\nRun 'mthds-mcp COMMAND --help' for its flags.",
    [style.bold("Examples:"), ...[EXAMPLES.validate[0], EXAMPLES.run[0]].map((line) => `  mthds-mcp ${line}`)].join(
      "\n",
    ),
  ].join("\n\n");
}
