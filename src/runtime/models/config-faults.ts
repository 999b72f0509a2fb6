import { basename } from "node:path";
import type { Schema } from "../../schemas/building-blocks.js";
import { MODEL_TYPES, type ModelType } from "../../schemas/deck.js";
import { llmChoiceSchema } from "../../schemas/pipes/common.js";
import { extractChoiceSchema } from "../../schemas/pipes/extract.js";
import { imageChoiceSchema } from "../../schemas/pipes/img-gen.js";
import { searchChoiceSchema } from "../../schemas/pipes/search.js";
import { isTable, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import type { ConfigFault } from "../diagnostics/catalogue/models.js";
import type { Deck } from "./deck.js";
import { isUndefined } from "./resolve.js";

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

/** A preset holds what a pipe's inline settings do. */
const PRESET_SCHEMAS: Readonly<Partial<Record<ModelType, Schema<unknown>>>> = {
  llm: llmChoiceSchema,
  extract: extractChoiceSchema,
  img_gen: imageChoiceSchema,
  search: searchChoiceSchema,
};

const tableOf = (value: TomlValue | undefined): TomlTable => (isTable(value) ? value : {});

/** `pipelex.toml` and `pipelex_override.toml` */
export function settingFaults({ path, data }: ConfigFile): ConfigFault[] {
  if (!data) return [{ path, fault: "not_toml", name: "" }];
  return RETIRED_TABLES.filter((name) => Object.keys(tableOf(data[name])).length > 0).map((name) => ({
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

/** `routing_profiles.toml`, beside what `backends.toml` holds, where there is one. */
export function routingFaults({ path, data }: ConfigFile, switches: TomlTable | undefined): ConfigFault[] {
  if (!data) return [{ path, fault: "not_toml", name: "" }];
  const { active: name } = data;
  if (typeof name !== "string") return [];
  const profile = tableOf(data.profiles)[name];
  if (!isTable(profile)) return [{ path, fault: "no_profile", name }];
  const backends = [profile.default, ...Object.values(tableOf(profile.routes))];
  if (backends.includes(RETIRED_BACKEND)) return [{ path, fault: "retired_backend", name: RETIRED_BACKEND }];
  const isOff = (backend: string): boolean => {
    const settings = switches?.[backend];
    return !!switches && (!isTable(settings) || settings.enabled === false);
  };
  const named = new Set(backends.filter((backend) => typeof backend === "string"));
  return [...named].filter(isOff).map((backend) => ({ path, fault: "route_to_nowhere", name: backend }));
}

function presetFaults(path: string, type: ModelType, presets: TomlTable): ConfigFault[] {
  return Object.entries(presets).flatMap(([name, preset]): ConfigFault[] => {
    if (type === "llm" && isTable(preset) && preset.temperature === undefined)
      return [{ path, fault: "no_temperature", name }];
    const issues = PRESET_SCHEMAS[type]?.safeParse(preset).error?.issues ?? [];
    return issues.map((issue) => ({
      path,
      fault: "preset_setting",
      name: [type, "presets", name, ...issue.path].join("."),
    }));
  });
}

/** An override that names nothing stops every llm pipe, even one with a model of its own. */
function unknownOverrides(llm: TomlTable, deck: Deck): string[] {
  const choices = Object.values(tableOf(llm.choice_overrides)).filter((choice) => typeof choice === "string");
  return [...new Set(choices)].filter((choice) => isUndefined(choice, deck.of("llm")));
}

/**
 * `written` is the deck's own files, merged.
 * @quirk deck-checked-whole: The reference stops on a deck that has an unknown key, a preset that it refuses, or an
 * llm override that names nothing.
 */
export function deckFaults(deck: Deck, written: TomlTable): ConfigFault[] {
  const path = deck.source;
  const strayKeys = Object.entries(written).flatMap(([type, section]) =>
    MODEL_TYPES.some((known) => known === type)
      ? Object.keys(tableOf(section))
          .filter((key) => !SECTION_KEYS.includes(key))
          .map((key) => `${type}.${key}`)
      : [type],
  );
  return [
    ...strayKeys.map((name): ConfigFault => ({ path, fault: "deck_key", name })),
    ...MODEL_TYPES.flatMap((type) => presetFaults(path, type, tableOf(tableOf(written[type]).presets))),
    ...unknownOverrides(tableOf(written.llm), deck).map(
      (name): ConfigFault => ({ path, fault: "unknown_override", name }),
    ),
  ];
}
