import { basename } from "node:path";
import { MODEL_TYPES } from "../../schemas/deck.js";
import { isTable, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import type { ConfigFault } from "../diagnostics/catalogue/models.js";

/** A file of the runtime's configuration. `data` is undefined where it is not TOML. */
export interface ConfigFile {
  readonly path: string;
  readonly data: TomlTable | undefined;
}

const RETIRED_BACKEND = "pipelex_gateway";
const RETIRED_TABLES = ["pipelex", "cogt"];
const SECTION_KEYS = [
  "aliases",
  "waterfalls",
  "presets",
  "choice_default",
  "choice_defaults",
  "choice_overrides",
  "default_quality",
];

const tableOf = (value: TomlValue | undefined): TomlTable => (isTable(value) ? value : {});

/** `pipelex.toml` */
export function settingFaults({ path, data }: ConfigFile): ConfigFault[] {
  if (!data) return [{ path, fault: "not_toml", name: "" }];
  return RETIRED_TABLES.filter((name) => Object.hasOwn(data, name)).map((name) => ({
    path,
    fault: "retired_table",
    name,
  }));
}

/** `backends.toml`, beside the files of `backends/`, where there are any. */
export function backendFaults({ path, data }: ConfigFile, backendFiles: readonly string[]): ConfigFault[] {
  if (!data) return [{ path, fault: "not_toml", name: "" }];
  const described = new Set(backendFiles.map((file) => basename(file, ".toml")));
  return Object.entries(data).flatMap(([name, settings]): ConfigFault[] => {
    if (!isTable(settings) || settings.enabled === false) return [];
    if (name === RETIRED_BACKEND) return [{ path, fault: "retired_backend", name }];
    return described.size === 0 || described.has(name) ? [] : [{ path, fault: "no_models_file", name }];
  });
}

/** `routing_profiles.toml` */
export function routingFaults({ path, data }: ConfigFile): ConfigFault[] {
  if (!data) return [{ path, fault: "not_toml", name: "" }];
  const { active: name } = data;
  if (typeof name !== "string") return [];
  const profile = tableOf(data.profiles)[name];
  if (!isTable(profile)) return [{ path, fault: "no_profile", name }];
  const backends = [profile.default, ...Object.values(tableOf(profile.routes))];
  return backends.includes(RETIRED_BACKEND) ? [{ path, fault: "retired_backend", name: RETIRED_BACKEND }] : [];
}

/** The files of the deck in `path`, merged. */
export function deckFaults(path: string, deck: TomlTable): ConfigFault[] {
  const strayKeys = MODEL_TYPES.flatMap((type) =>
    Object.keys(tableOf(deck[type]))
      .filter((key) => !SECTION_KEYS.includes(key))
      .map((key): ConfigFault => ({ path, fault: "deck_key", name: `${type}.${key}` })),
  );
  const coldPresets = Object.entries(tableOf(tableOf(deck.llm).presets))
    .filter(([, preset]) => isTable(preset) && preset.temperature === undefined)
    .map(([name]): ConfigFault => ({ path, fault: "no_temperature", name }));
  return [...strayKeys, ...coldPresets];
}
