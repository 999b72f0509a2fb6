import { copyOf, declare, MAIN_FILE } from "../generator/layout.js";
import { misspell, replaceOne, type Slip } from "./spots.js";

const PYTHON_EDITS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/@pipe_func\(\)\n/g, ["", "@pipe_func\n", '@pipe_func(name="other")\n', "# @pipe_func()\n"]],
  [
    /(?<=-> ).*(?=:)/g,
    [
      "str",
      "TextContent",
      "NumberContent",
      "ListContent",
      "ListContent[TextContent]",
      "list[TextContent]",
      '"TextContent"',
      "TextContent | None",
      "StructuredContent",
    ],
  ],
  [/ -> .*(?=:)/g, [""]],
  [
    /working_memory: WorkingMemory/g,
    [
      "memory: WorkingMemory",
      "working_memory",
      "working_memory: dict",
      "working_memory: WorkingMemory, extra: int = 0",
    ],
  ],
  [/(?<=def )\w+/g, ["other"]],
  [/(?<=class )\w+|(?<=\()StructuredContent/g, ["object"]],
];

export const FILE_SLIPS: Readonly<Record<string, readonly [weight: number, Slip]>> = {
  python: [
    12,
    ({ random, tree }) => {
      const [name, text] = random.pickIfAny([...tree].filter(([file]) => file.endsWith(".py"))) ?? [];
      if (name === undefined || typeof text !== "string") return false;
      const [pattern, replacements] = random.pick(PYTHON_EDITS);
      tree.set(
        name,
        replaceOne(random, text, pattern, () => random.pick(replacements)),
      );
      return tree.get(name) !== text;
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
