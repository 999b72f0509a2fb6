import { stringify } from "smol-toml";
import type { Declaration, Draft } from "./draft.js";
import { isTable, type Pipe, type Table, type Toml } from "./model.js";

/** A method's files: bundles and the manifest as tables, the rest as text. */
export type Tree = Map<string, Table | string>;

export const MAIN_FILE = "bundle.mthds";
const MANIFEST = "METHODS.toml";

/** Unlike `structuredClone`, it keeps a TOML date's kind, and parts that were shared come out apart. */
export function copyOf<Value extends Toml>(value: Value): Value {
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  if (!isTable(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, held]) => [key, copyOf(held)])) as Value;
}

export function declare(tree: Tree, file: string, { domain, section, code, toml }: Declaration): void {
  const known = tree.get(file);
  const bundle: Table = isTable(known) ? known : { domain };
  bundle[section] = { ...(isTable(bundle[section]) && bundle[section]), [code]: copyOf(toml) };
  tree.set(file, bundle);
}

export const homeOf = (draft: Draft, domain: string): string =>
  domain === draft.domains[0] ? MAIN_FILE : `${domain.replaceAll(".", "/")}.mthds`;

function manifestOf({ random, pipes }: Draft, main: Pipe): Table {
  const exports: Table = {};
  for (const [domain, codes] of new Map(
    pipes.map(({ domain }) => [domain, pipes.filter((pipe) => pipe.domain === domain)]),
  )) {
    let table = exports;
    for (const segment of domain.split(".")) {
      const inner = table[segment];
      table = table[segment] = isTable(inner) ? inner : {};
    }
    table.pipes = codes.map(({ code }) => code);
  }
  const identity = { name: "harbour_tools", address: "example.invalid/sea/harbour_tools", version: "0.3.1" };
  const options = random.someOf<Toml>(0.3, { main_pipe: [main.code], license: ["MIT"], mthds_version: [">=1.0.0"] });
  return { package: { ...identity, description: "Tools", ...options }, exports };
}

export function layOut(draft: Draft, main: Pipe): Tree {
  const { random } = draft;
  const header = random.someOf(0.15, { description: ["A method"], system_prompt: ["You run a harbour."] });
  const tree: Tree = new Map([[MAIN_FILE, { domain: main.domain, ...header, main_pipe: main.code }]]);
  const scatters = random.chance(0.15);
  for (const declaration of draft.declarations) {
    const { domain, section, code, toml } = declaration;
    const moved = scatters && code !== main.code && random.chance(0.5);
    declare(tree, moved ? `parts/${domain.replaceAll(".", "_")}.mthds` : homeOf(draft, domain), declaration);
    if (moved && section === "pipe" && isTable(toml) && toml.type && random.chance(0.4)) {
      const contract = Object.entries(toml).filter(([key]) => ["description", "inputs", "output"].includes(key));
      declare(tree, homeOf(draft, domain), { ...declaration, toml: Object.fromEntries(contract) });
    }
  }
  if (random.chance(draft.domains.length > 1 ? 0.5 : 0.04)) tree.set(MANIFEST, manifestOf(draft, main));
  for (const [name, text] of draft.files) tree.set(name, text);
  return tree;
}

export function filesOf(tree: Tree): Record<string, string> {
  return Object.fromEntries([...tree].map(([name, held]) => [name, typeof held === "string" ? held : stringify(held)]));
}
