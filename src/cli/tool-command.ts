import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { kindOf } from "../tools/argument-kind.js";
import { createContext } from "../tools/context.js";
import { dispatch } from "../tools/dispatch.js";
import type { Tool } from "../tools/tool.js";
import { type Flag, type Flags, readFlags } from "./flags.js";
import { COMMON_ALIASES, type CommandForm, FORMS } from "./forms.js";
import { commandHelp } from "./help.js";
import { printResult, printText } from "./print.js";
import { SETTING_FLAGS, settingsFrom } from "./settings.js";

function flagsOf(tool: Tool, form: CommandForm): Flags {
  const flags: Record<string, Flag> = {};
  for (const [name, schema] of Object.entries(tool.input)) {
    const kind = kindOf(schema);
    flags[name] = {
      takes: kind === "boolean" ? "switch" : kind === "list" ? "list" : "value",
      description: schema.description ?? "",
      aliases: [...(COMMON_ALIASES[name] ?? []), ...(form.aliases?.[name] ?? [])],
    };
  }
  return flags;
}

const slotsOf = (tool: Tool, form: CommandForm): readonly string[] => form.words ?? (tool.input.path ? ["path"] : []);

function placeWords(tool: Tool, form: CommandForm, words: readonly string[], args: Record<string, unknown>) {
  if (form.arrange) return form.arrange(words, args);
  const left = [...words];
  const placed = { ...args };
  for (const slot of slotsOf(tool, form)) {
    const schema = tool.input[slot];
    if (left.length === 0 || !schema) break;
    if (slot in placed) continue;
    placed[slot] = kindOf(schema) === "list" ? left.splice(0) : left.shift();
  }
  if (left.length > 0) {
    const hint = `Run 'mthds-mcp ${tool.name} --help' for what it takes.`;
    throw argumentFailure(`${tool.name} does not know what to do with '${left[0]}'.`, hint);
  }
  return placed;
}

export async function runToolCommand(tool: Tool, commandLine: readonly string[]): Promise<number> {
  const form = FORMS[tool.name] ?? {};
  const flags = { ...flagsOf(tool, form), ...SETTING_FLAGS };
  const { values, words } = readFlags(tool.name, commandLine, flags);
  if (values.help) {
    const usage = [tool.name, ...slotsOf(tool, form).map((slot) => `[${slot.toUpperCase()}]`), "[FLAGS]"].join(" ");
    return printText(commandHelp(usage, tool.description, flags));
  }
  const args = Object.fromEntries(Object.entries(values).filter(([name]) => name in tool.input));
  const context = createContext({ ...settingsFrom(values), base: "." });
  return printResult(await dispatch(tool, placeWords(tool, form, words, args), context));
}
