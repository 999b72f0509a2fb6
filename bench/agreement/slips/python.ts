import { replaceOne, type Slip } from "./spots.js";

// What is added to a module only imports and defines: the reference runs it. Nothing hangs on what is installed.

type Edit = readonly [pattern: RegExp, replacements: readonly string[]];

const SIGNATURE_EDITS: readonly Edit[] = [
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
  [/(?<=class )\w+|(?<=\()StructuredContent/g, ["object", "TextContent"]],
];

const IMPORT_EDITS: readonly Edit[] = [
  [
    /(?<=from )pipelex\S+/g,
    [
      "pipelex",
      "pipelex.core",
      "pipelex.core.stuffs",
      "pipelex.core.stuffs.stuff",
      "pipelex.core.stuffs.stuff_content",
      "pipelex.core.stuffs.text_content",
      "pipelex.core.memory.working_memory",
      "pipelex.core.contents",
      "pipelex.tools.func_registry",
    ],
  ],
  [/^from .*\n/gm, ["", "if TYPE_CHECKING:\n    $&", "try:\n    $&except ImportError:\n    pass\n"]],
  [
    /^from typing .*\n/gm,
    ["from __future__ import annotations\n$&", "from typing import *\n", "from typing import list\n"],
  ],
  [/(?<=from )\S*helpers/g, ["helpers", ".helpers", "..helpers", "funcs.helpers", "funcs.deck.helpers", "helper"]],
  [/(?<=helpers import )\w+/g, ["RATES", "*", "RATE as FEE"]],
  [
    /\n(?=@pipe_func)/g,
    [
      "\nLIMIT = RATE * 2\n",
      "\nPATTERN = re.compile('a')\n",
      "\nimport re\nPATTERN = re.compile('a')\n",
      "\nSQUARES = {n: n * n for n in range(3)}\n",
      "\ndef tidy(words: List[str]) -> Optional[str]:\n    return None\n",
      "\ndef tidy(words: list[str], *, limit: int = 2):\n    return [undefined for _ in words]\n",
      "\ndef tidy():\n    await tidy()\n",
      "\nfrom pipelex.core.stuffs.pdf_content import PDFContent\n",
      "\nfrom pipelex import log, pretty_print\n",
      "\nfrom datetime import timezone, today\n",
      "\nfrom pipelex import logger\n",
      "\nfrom pipelex.core.stuffs.image_content import Image\n",
      "\nfrom pipelex.core.pipe_output import PipeOutput\n",
      "\nfrom pipelex.core.stuffs.stuff_factory import StuffFactory\n",
      "\nfrom urllib import urlparse\n",
      "\nfrom statistics import mean\n",
      "\nimport datetime\nSTART = datetime.now()\n",
      "\nSTART = date(2026, 01, 9)\n",
      "\ndef tidy(note: 'TextContent' | None):\n    return None\n",
      "\nRATES = dict(low=1, low=2)\n",
      "\ntry:\n    from pipelex import TextContent\nexcept ImportError:\n    from pipelex.core import TextContent\n",
      "\nif __name__ == '__main__':\n    main()\n",
    ],
  ],
];

const FIELD_EDITS: readonly Edit[] = [
  [
    /(?<= {4}label: str\n)/g,
    [
      "    due: Optional[date] = None\n",
      '    due: "date"\n',
      "    date: date | None = None\n",
      "    date: date\n",
      "    at: datetime\n",
      "    grade: Literal['a', 'b']\n",
      "    notes: List[str] = []\n",
      "    notes: list[str] = Field(default_factory=list)\n",
      "    extra: Any = None\n",
      "    extra: dict[str, any] = {}\n",
      "    MOST = 3\n",
      "    _cache = None\n",
      "    body: TextContent\n",
      "    notes: [str] = []\n",
      "    size: Optional[int, str] = None\n",
      "    next: Optional['Later'] = None\n",
    ],
  ],
];

const editing =
  (edits: readonly Edit[]): Slip =>
  ({ random, tree }) => {
    const [name, text] = random.pickIfAny([...tree].filter(([file]) => file.endsWith(".py"))) ?? [];
    if (name === undefined || typeof text !== "string") return false;
    const [pattern, replacements] = random.pick(edits);
    tree.set(
      name,
      replaceOne(random, text, pattern, (found) => random.pick(replacements).replace("$&", found)),
    );
    return tree.get(name) !== text;
  };

const REQUIREMENTS = [
  "# none\n\npydantic>=2,<4\n",
  "pydantic (>=2.0)\n",
  'jinja2>=3; python_version >= "3.9"\n',
  "pydantic>=2 # for models\n",
  "pydantic=2.9\n",
  "pydantic>=2.*\n",
  "pydantic; python_version > 3\n",
  "pydantic httpx\n",
  "-r other.txt\n",
];
const BYSTANDERS =
  "funcs.py json.py secrets.py test.py tests/a.py utils.py http/a.py html/a.txt lib/json.py rich.py".split(" ");

const besidePython =
  (change: (subject: Parameters<Slip>[0]) => unknown): Slip =>
  (subject) =>
    [...subject.tree.keys()].some((name) => name.endsWith(".py")) && !!change(subject);

export const PYTHON_SLIPS: Readonly<Record<string, readonly [weight: number, Slip]>> = {
  python: [12, editing(SIGNATURE_EDITS)],
  "python-import": [90, editing(IMPORT_EDITS)],
  "python-field": [60, editing(FIELD_EDITS)],
  "python-bystander": [15, besidePython(({ random, tree }) => tree.set(random.pick(BYSTANDERS), ""))],
  requirements: [15, besidePython(({ random, tree }) => tree.set("requirements.txt", random.pick(REQUIREMENTS)))],
};
