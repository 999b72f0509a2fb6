import { loadTools } from "../tools/table.js";
import { type Flags, spellingOf } from "./flags.js";

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join("\n");
}

export function commandHelp(usage: string, description: string, flags: Flags): string {
  const rows = Object.entries(flags).map(([name, { takes, aliases = [], description }]) => {
    const value = { switch: "", value: " VALUE", list: " VALUE..." }[takes];
    return [[spellingOf(name), ...aliases].join(", ") + value, description] as const;
  });
  const notes = "A switch is turned off with --no-NAME. Repeat a flag marked ... for each value.";
  return `Usage: mthds-mcp ${usage}\n\n${description}\n\n${columns(rows)}\n\n${notes}`;
}

export async function generalHelp(): Promise<string> {
  const tools = (await loadTools()).map(
    ({ name, description }) => [name, description.split(/[.:] |\n/)[0] ?? ""] as const,
  );
  const commands = columns([
    ["serve", "Start the MCP server (the default)"],
    ...tools,
    ["fmt", "Format bundles as plxt fmt does, or --check them"],
    ["pkg", "The same as package, and: index, search, inspect, graph"],
    ["doctor", "Show the roots, the model deck and the runner"],
    ["hook", "Validate after an edit, as a Claude Code hook"],
  ]);
  return `Usage: mthds-mcp COMMAND [PATH] [FLAGS]\n\n${commands}\n\nRun 'mthds-mcp COMMAND --help' for a command's flags.`;
}
