import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parse, TomlError } from "smol-toml";
import { deckSectionSchema, MODEL_TYPES, type ModelType } from "../../schemas/deck.js";
import { isTable, type TomlTable } from "../../schemas/toml.js";
import type { ConfigFault } from "../diagnostics/catalogue/models.js";
import { Failure } from "../diagnostics/failure.js";
import { isInside, kindAt, readTextAt } from "../workspace/disk.js";
import type { Workspace } from "../workspace/workspace.js";
import { backendFaults, type ConfigFile, deckFaults, routingFaults, settingFaults } from "./config-faults.js";
import { type Deck, EMBEDDED_DECK, type Handle, lazyDeck, STOCK_SECTIONS, stockHandles } from "./deck.js";

const SETTING_FILES = ["pipelex.toml", "pipelex_override.toml"];
/** @quirk deck-replaced-whole: A deck folder replaces the stock deck, and the reference does not start unless it has these four sections. */
const NEEDED_SECTIONS: readonly ModelType[] = ["llm", "extract", "img_gen", "search"];

interface ConfigFiles {
  readonly deckFolder: string | undefined;
  readonly backendFolder: string | undefined;
  readonly deckFiles: readonly string[];
  readonly backendFiles: readonly string[];
  /** `backends.toml`, which turns each backend on or off. */
  readonly switchFile: string | undefined;
  readonly routingFile: string | undefined;
  readonly settingFiles: readonly string[];
}

let cached: { stamp: string; deck: Deck } | undefined;

function deckFailure(path: string, reason: string): Failure {
  return new Failure({
    errorType: "ModelDeckError",
    domain: "config",
    message: `The model deck '${path}' cannot be read: ${reason}`,
    hint: "The operator must mend that file, or remove the deck to use the embedded one.",
    details: { code: "pipelex.config.invalid", path },
  });
}

function readConfig(path: string, integersAsBigInt = false): TomlTable {
  try {
    return parse(readTextAt(path).text, { integersAsBigInt }) as TomlTable;
  } catch (error) {
    throw deckFailure(
      path,
      error instanceof TomlError ? `it is not TOML, at line ${error.line}.` : (error as Error).message,
    );
  }
}

function tomlFiles(folder: string | undefined): string[] {
  const names = folder && kindAt(folder) === "folder" ? readdirSync(folder) : [];
  return names
    .filter((name) => name.endsWith(".toml"))
    .sort()
    .map((name) => join(folder ?? "", name));
}

/** Tables are merged key by key, and any other value is replaced. */
export function merged(base: unknown, over: unknown): unknown {
  if (!isTable(base) || !isTable(over)) return over ?? base;
  const own = (table: TomlTable, key: string) => (Object.hasOwn(table, key) ? table[key] : undefined);
  return Object.fromEntries(
    Object.keys({ ...base, ...over }).map((key) => [key, merged(own(base, key), own(over, key))]),
  );
}

/** The models of the enabled backends, by type. */
function readHandles(files: readonly string[], switches: TomlTable): Map<string, Map<string, Handle>> {
  const byType = new Map(MODEL_TYPES.map((type): [string, Map<string, Handle>] => [type, new Map()]));
  const known = new Map(MODEL_TYPES.map((type): [string, Map<string, Handle>] => [type, stockHandles(type)]));
  for (const path of files) {
    const backend = basename(path, ".toml");
    const settings = switches[backend];
    if (isTable(settings) ? settings.enabled === false : Object.keys(switches).length > 0) continue;
    const { defaults, ...models } = readConfig(path);
    for (const [name, own] of Object.entries(models)) {
      const model = merged(defaults, own);
      if (!isTable(model)) continue;
      const type = String(model.model_type ?? "llm").replace("text_extractor", "extract");
      const takes = Array.isArray(model.inputs) ? model.inputs.map(String) : [];
      const backends = [...(byType.get(type)?.get(name)?.backends ?? []), backend];
      byType.get(type)?.set(name, { takes, isStock: false, ...known.get(type)?.get(name), backends });
    }
  }
  return byType;
}

/** The folders whose configuration counts, nearest first: from a method's, and from the base, up to the project's top. */
export function projectFolders({ base, roots, home }: Workspace, start = base): string[] {
  const folders: string[] = [];
  for (const from of new Set([start, base])) {
    for (
      let folder = from;
      folder !== home && (!roots || roots.some((root) => isInside(root, folder)));
      folder = dirname(folder)
    ) {
      folders.push(folder);
      if (dirname(folder) === folder || kindAt(join(folder, ".git"))) break;
    }
  }
  return folders;
}

/** @quirk pipelex-home: The reference keeps its configuration in `PIPELEX_HOME`, else in `~/.pipelex`. */
export function pipelexHome({ base, home, env }: Workspace): string {
  const given = env.PIPELEX_HOME;
  if (!given) return join(home, ".pipelex");
  return /^~(?:$|[\\/])/.test(given) ? join(home, given.slice(1)) : resolve(base, given);
}

/**
 * The deck for a method in `start`, or the stock one where there is none.
 * @quirk project-deck-first: The reference takes the project's deck, and the home's only where the project has none.
 */
export function loadDeck(workspace: Workspace, start?: string): Deck {
  const projects = projectFolders(workspace, start).map((folder) => join(folder, ".pipelex"));
  const tops = [...projects, pipelexHome(workspace)].filter(kindAt);
  const nearest = (name: string): string | undefined => tops.map((top) => join(top, "inference", name)).find(kindAt);
  const [deckFolder, backendFolder] = [nearest("deck"), nearest("backends")];
  const files: ConfigFiles = {
    deckFolder,
    backendFolder,
    deckFiles: tomlFiles(deckFolder),
    backendFiles: tomlFiles(backendFolder),
    switchFile: nearest("backends.toml"),
    routingFile: nearest("routing_profiles.toml"),
    settingFiles: tops.flatMap((top) => SETTING_FILES.map((name) => join(top, name))).filter(kindAt),
  };
  const paths = [
    files.deckFiles,
    files.backendFiles,
    files.switchFile ?? [],
    files.routingFile ?? [],
    files.settingFiles,
  ].flat();
  if (paths.length === 0) return EMBEDDED_DECK;

  const stamp = paths
    .map((path) => ({ path, ...statSync(path, { throwIfNoEntry: false }) }))
    .map(({ path, size, mtimeMs, ctimeMs }) => [path, size, mtimeMs, ctimeMs])
    .join();
  if (cached?.stamp === stamp) return cached.deck;
  const deck = readDeck(files);
  cached = { stamp, deck: { ...deck, faults: [...startFaults(files), ...deck.faults] } };
  return cached.deck;
}

function startFaults({ settingFiles, switchFile, routingFile, backendFiles }: ConfigFiles): ConfigFault[] {
  const read = (path: string): ConfigFile => {
    try {
      return { path, data: readConfig(path) };
    } catch {
      return { path, data: undefined };
    }
  };
  const switches = switchFile === undefined ? undefined : read(switchFile);
  return [
    ...settingFiles.map(read).flatMap(settingFaults),
    ...(switches ? backendFaults(switches, backendFiles) : []),
    ...(routingFile ? routingFaults(read(routingFile), switches?.data) : []),
  ];
}

function readDeck({ deckFolder, backendFolder, deckFiles, backendFiles, switchFile }: ConfigFiles): Deck {
  if (deckFiles.length + backendFiles.length === 0) return EMBEDDED_DECK;
  const source = (deckFiles.length > 0 ? deckFolder : backendFolder) ?? "";
  const readAll = (integersAsBigInt: boolean) =>
    deckFiles.map((path) => readConfig(path, integersAsBigInt)).reduce(merged, {}) as TomlTable;
  const own = readAll(false);
  const isWhole = NEEDED_SECTIONS.every((type) => isTable(own[type]));
  const sections = (isWhole ? own : merged(STOCK_SECTIONS, own)) as TomlTable;
  const handles =
    backendFiles.length > 0 ? readHandles(backendFiles, switchFile ? readConfig(switchFile) : {}) : undefined;
  const deck = lazyDeck(source, deckFiles.length > 0 && !isWhole, (type) => {
    const section = deckSectionSchema.safeParse(sections[type] ?? {});
    const [issue] = section.error?.issues ?? [];
    if (!section.success) throw deckFailure(source, `${[type, ...(issue?.path ?? [])].join(".")}: ${issue?.message}.`);
    return { ...section.data, handles: handles?.get(type) ?? stockHandles(type) };
  });
  // The schemas of settings tell `2` from `2.0`.
  return { ...deck, faults: deckFaults(deck, readAll(true)) };
}
