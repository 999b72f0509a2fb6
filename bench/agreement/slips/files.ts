import { copyOf, declare, MAIN_FILE } from "../generator/layout.js";
import { misspell, type Slip } from "./spots.js";

export const FILE_SLIPS: Readonly<Record<string, readonly [weight: number, Slip]>> = {
  "names-alike": [
    2,
    ({ random, tree }) => {
      const pairs = ["Notes.md notes.md", "Docs docs/a.md", "Docs/a.md docs/b.md", "maß.md MASS.md", "a.md a.txt"];
      for (const name of random.pick(pairs).split(" ")) tree.set(name, "A note");
      return true;
    },
  ],
  "odd-file-name": [
    3,
    ({ random, tree }) => {
      const names = ["log 12:30.txt", "a:b/c.md", "old\\new.md", "tab\t.md", "why?.md", "été.md", ".hidden:1"];
      tree.set(random.pick(names), "A note");
      return true;
    },
  ],
  "file-moved": [
    3,
    ({ random, tree }) => {
      const [name, held] = random.pickIfAny([...tree].filter(([file]) => file !== MAIN_FILE)) ?? [];
      if (name === undefined || held === undefined) return false;
      if (random.chance(0.2)) tree.set(".gitignore", `${name}\n`);
      else {
        tree.delete(name);
        tree.set(`${random.pick([".old", "more", "results", "venv", "node_modules"])}/${name}`, held);
      }
      return true;
    },
  ],
  "declared-twice": [
    2,
    ({ random, draft, tree }) => {
      const original = random.pick(draft.declarations);
      const domain = random.pick([original.domain, "elsewhere", misspell(random, original.domain)]);
      declare(tree, "again.mthds", { ...original, domain, toml: copyOf(original.toml) });
      return true;
    },
  ],
};
