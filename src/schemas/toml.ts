/** TOML data as it is read: integers are bigints, floats are numbers, and dates and times are smol-toml's `TomlDate`. */
export type TomlValue = string | boolean | bigint | number | Date | TomlValue[] | TomlTable;

export interface TomlTable {
  [key: string]: TomlValue;
}

export type TomlPath = readonly (string | number)[];

export function isTable(value: unknown): value is TomlTable {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}
