import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { brokenConfig } from "../runtime/diagnostics/catalogue/models.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { PackageCache } from "../runtime/packages/cache.js";
import { MODEL_TYPES } from "../schemas/deck.js";
import { createContext } from "../tools/context.js";
import { PRODUCT } from "../version.js";
import { readFlags, refuseWords } from "./flags.js";
import { formatOf } from "./format.js";
import { SETTING_FLAGS, settingsFrom } from "./settings.js";
import { printHelp, show } from "./show.js";

function onPath(program: string): string | undefined {
  const endings = process.platform === "win32" ? [".exe", ".cmd"] : [""];
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => endings.map((ending) => join(folder, program + ending)));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Shows what `serve` would work with, given the same flags. It starts nothing and calls nothing. */
export function runDoctor(commandLine: readonly string[]): Promise<number> {
  const { values, words } = readFlags("doctor", commandLine, SETTING_FLAGS);
  const description = "Show the roots, the model deck and the runner that serve would use.";
  if (values.help) return printHelp({ name: "doctor", description }, "doctor", SETTING_FLAGS);
  refuseWords("doctor", words);
  const settings = settingsFrom(values);
  const { workspace, runner } = createContext({ ...settings, roots: settings.roots ?? ["."] });
  const deck = loadDeck(workspace);
  const agent = onPath("pipelex-agent");
  const problems = [
    deck.isPartial && "The model deck is partial: the reference runtime would refuse it.",
    ...deck.faults.map(brokenConfig.message),
    runner === "pipelex" && !agent && "pipelex-agent is not on the PATH.",
    !onPath("git") && "git is not on the PATH, so packages cannot be fetched.",
  ];
  const result = {
    success: true as const,
    version: PRODUCT.version,
    node: process.version,
    roots: workspace.roots,
    read_only: workspace.readOnly,
    deck_source: deck.source,
    models: Object.fromEntries(MODEL_TYPES.map((type) => [type, deck.of(type).handles.size])),
    library_path: workspace.env.PIPELEXPATH?.split(delimiter) ?? [],
    package_cache: new PackageCache(workspace.home).root,
    runner: {
      live_runs: runner !== undefined,
      target: runner ?? null,
      pipelex_agent: agent ?? null,
      api_key_set: !!workspace.env.MTHDS_API_KEY,
    },
    problems: problems.filter(Boolean),
  };
  return show(result, formatOf(values), { command: "doctor" });
}
