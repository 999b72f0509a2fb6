import { describe, expect, it } from "vitest";
import { bundle, llm, operator, parallel, pythonFunction, step } from "../../support/methods.js";
import { errorTypes, inline, warningTypes } from "../../support/project.js";

const BASE = "from pipelex.core.stuffs.structured_content import StructuredContent\n";
const TEXT_LINE = "from pipelex.core.stuffs.text_content import TextContent";

/** Each error as its code, its file and line, and its hint. */
async function errorsOf(files) {
  const { validation_errors: errors = [] } = await inline("validate", files);
  return errors.map(({ code, location, hint }) => [code, `${location.file}:${location.line}`, hint]);
}

/** A method whose function is in `lib/loud.py`, under the given first lines. */
const calling = (head, files = {}, source = pythonFunction()) => ({
  "main.mthds": bundle({ a: operator("PipeFunc", {}, "Text", { function_name: "lib.loud.shout" }) }),
  "lib/loud.py": `${head}\n${source}`,
  ...files,
});

describe("a function's module", () => {
  const RATES = { "lib/rates.py": "VAT = 20\n" };

  it.each([
    ["from pipelex.core.stuffs import TextContent", TEXT_LINE],
    ["from pipelex.made.up import WorkingMemory", "from pipelex.core.memory.working_memory import WorkingMemory"],
    ["from pipelex import pipe_func", "from pipelex.system.registries.func_registry import pipe_func"],
    ["from pipelex.core.stuffs.pdf_content import PDFContent", "document_content import DocumentContent"],
    ["from pipelex.types import StrEnum", "from enum import StrEnum"],
    ["from typing import Field", "from pydantic import Field"],
    ["from rates import VAT", "from lib.rates import VAT"],
    ["from lib.rate import VAT", "from lib.rates import VAT"],
    ["from ..lib.rates import VAT", "from lib.rates import VAT"],
    ["from ..rates import VAT", "from lib.rates import VAT"],
    ["from .. import gone", "Move what it needs"],
    ["from lib.rates import VATT", "Did you mean 'VAT'?"],
    ["DOUBLE = VAT * 2", "from lib.rates import VAT"],
    ["WORD = re.compile('a')", "import re"],
    ["def tidy(words: List[str]): pass", "from typing import List"],
    ["from structures import d__Bill", "target 'structures'"],
    ["def tidy(): await tidy()", "async def"],
    ["raise SystemExit", "__main__"],
    ["from pipelex.core.pipe_output import PipeOutput", "from pipelex.core.pipes.pipe_output import PipeOutput"],
    ["from pipelex.core.stuffs.image_content import Image", "image_content import ImageContent as Image"],
    ["from pipelex import logger", "from pipelex import log as logger"],
    ["from pipelex.core.errors import PipeError", "remove the import"],
    ["from pipelex.core.stuffs.stuff_factory import make_stuff", "remove the import"],
    ["from urllib import urlparse", "from urllib.parse import urlparse"],
    ["from statistics import meen", "Did you mean 'mean'?"],
    ["import datetime.datetime", "Correct the path"],
    ["import rates", "import lib.rates as rates"],
    ["from rates import VAT as TAX", "from lib.rates import VAT as TAX"],
    ["import datetime; NOW = datetime.now()", "datetime.datetime.now"],
    ["from datetime import datetime; DAY = datetime.timedelta(1)", "from datetime import timedelta"],
    ["import re; WORD = re.complie('a')", "re.compile"],
    ["CACHED = lru_cache()", "from functools import lru_cache"],
    ["ON = true", "Did you mean 'True'?"],
    ["for rate in RATES: pass", "Import it"],
    ["TOP = 1 if STRICT else 2", "Import it"],
    ["def tidy(bill: 'Bill' | None): pass", "quotes around the whole"],
    ["def tidy(bill: any | None): pass", "typing.Any"],
    ["from typing import Dict; Row = Dict[str]", "Dict takes two"],
    ["def tidy(): return dict(a=1, a=2)", "second name"],
    ["def tidy(): from json import *", "move the statement"],
  ])("cannot have %j, and is told %j", async (head, hint) => {
    expect(await errorsOf(calling(head, RATES))).toEqual([
      ["method.function_invalid", "lib/loud.py:1", expect.stringContaining(hint)],
    ]);
  });

  it.each([
    "from .rates import VAT",
    "from . import rates\nimport lib.rates as other",
    "from lib.rates import *\nDOUBLE = VAT * 2",
    '"""Use it so:\nimport loud\n"""\nfrom __future__ import annotations',
    "import re, collections.abc, datetime as dt\nA = re.I | re.M, collections.abc.Sized, dt.datetime.now\nre.own = 1",
    "from datetime import datetime\nfrom typing import Dict, Optional\nA = datetime.timestamp, Optional[Dict[str, int]]",
    "try:\n    import tomllib\nexcept ImportError:\n    from pipelex.types import tomllib",
    "import sys\nif sys.argv:\n    import json as codec\nelse:\n    import csv as codec\nREAD = codec.loads",
    "from pipelex.core.memory.working_memory import ImageContent",
    "try:\n    from pipelex.types import StrEnum\nexcept ImportError:\n    pass",
    "if __name__ == '__main__':\n    main()",
    "from __future__ import annotations\ndef tidy(words: List[str]): return unknown",
    "a, (b, c) = 1, (2, 3)\nd = {k: v for k, v in [(a, b)] if (n := c)}\ne = dict(key=lambda x: x)",
    "for i in range(2):\n    pass\nwith open(__file__) as f:\n    j = i\nk = [f, j]",
    "class Kit:\n    size = 1\n    double = size * 2\n    def fit(self, by=size): pass",
  ])("may have %j", async (head) => {
    expect(await errorsOf(calling(head, RATES))).toEqual([]);
  });

  it.each([
    ["from pipelex.core.stuffs.text import TextContent", 4],
    ["raise ImportError('Install pipelex')", 2],
  ])("cannot fall back from a wrong import on %j", async (fallback, line) => {
    const head = `try:\n    from pipelex import TextContent\nexcept ImportError:\n    ${fallback}`;
    expect(await errorsOf(calling(head))).toEqual([
      ["method.function_invalid", `lib/loud.py:${line}`, expect.stringContaining(TEXT_LINE)],
    ]);
  });

  it.each(["from rates import VAT", "from .rates import VAT", "from lib.rates import VAT"])(
    "that also has classes is sent to the top folder, whatever it tries: %j",
    async (head) => {
      const source = pythonFunction("TextContent", { extra: "class Bill(StructuredContent):\n    payer: str" });
      const pipes = { a: operator("PipeFunc", {}, "Text", { function_name: "lib.loud.shout" }) };
      const files = { ...RATES, "main.mthds": bundle(pipes, { Bill: {} }) };
      expect(await errorsOf(calling(head, files, source))).toEqual([
        [expect.any(String), "lib/loud.py:1", expect.stringMatching(/top folder.*Write: from rates import VAT$/)],
      ]);
    },
  );

  it("cannot be in a folder that a file of its name hides", async () => {
    expect(errorTypes(await inline("validate", calling("", { "lib.py": "" })))).toEqual(["function_invalid"]);
    expect(await errorsOf(calling("from kit.rates import VAT", { "kit.py": "", "kit/rates.py": "VAT = 20" }))).toEqual([
      ["method.function_invalid", "lib/loud.py:1", "Rename 'kit.py', or the folder."],
    ]);
  });

  it("has each of its faults reported, in the file that holds it", async () => {
    const files = calling("import lib.rates\nA = B", {
      "lib/__init__.py": "\nfrom .gone import x",
      "lib/rates.py": "C = D",
    });
    expect((await errorsOf(files)).map(([, place]) => place).sort()).toEqual([
      "lib/__init__.py:2",
      "lib/loud.py:2",
      "lib/rates.py:1",
    ]);
  });

  it("cannot be imported back by a module that it imports", async () => {
    const files = calling("from lib.rates import VAT\nFEE = 1", {
      "lib/rates.py": "from lib.loud import FEE\nVAT = 20",
    });
    expect(await errorsOf(files)).toEqual([
      ["method.function_invalid", "lib/rates.py:1", expect.stringContaining("third")],
    ]);
  });

  it("needs its annotations' names outside TYPE_CHECKING, even where Python defers them", async () => {
    const head = `from __future__ import annotations\nimport typing\nif typing.TYPE_CHECKING:\n    ${TEXT_LINE}`;
    expect(await errorsOf(calling(head, {}, pythonFunction().replace(TEXT_LINE, "")))).toEqual([
      ["method.function_invalid", "lib/loud.py:12", expect.stringContaining("TYPE_CHECKING")],
    ]);
  });

  it("is only warned of what hangs on the machine", async () => {
    const result = await inline(
      "validate",
      calling("import numpy\ntype Row = int\nfrom itertools import batched", {
        "requirements.txt": "numpy>=2\nyaml\nPyYAML\n",
      }),
    );
    expect(result.is_valid).toBe(true);
    expect(result.warnings.map(({ message }) => /has (.*?)(?:, without|\.$)/.exec(message)[1])).toEqual([
      "'Python 3.12', 'numpy' and 'itertools.batched'",
      "'numpy>=2' and 'yaml'",
    ]);
  });

  it.each([
    ["shop·eu__Line", []],
    ["shop__Line", ["function_invalid"]],
  ])("returns %s for a concept of a dotted domain: %j", async (name, errors) => {
    const pipes = { a: operator("PipeFunc", {}, "Line", { function_name: "loud.shout" }) };
    const files = {
      "main.mthds": bundle(pipes, { Line: { structure: { sku: "A code" } } }, { domain: "shop.eu" }),
      "loud.py": pythonFunction(name, { extra: `class ${name}(StructuredContent):\n    sku: str` }),
    };
    expect(errorTypes(await inline("validate", files))).toEqual(errors);
  });
});

describe("any Python file", () => {
  const beside = (text) => ({ "main.mthds": bundle({ a: llm() }), "tools.py": text });

  it.each([
    ['a = "one\nb = 2', 1, "not closed"],
    ['a = "C:\\Users"', 1, "escape"],
    ["f(a=1, 2)", 1, "no name follows"],
    ["f() = 1", 1, "call"],
    ["None = 1", 1, "assigned"],
    ["day = date(2026, 01, 9)", 1, "start with 0"],
    ["try:\n    pass\na = 1", 1, "no except"],
    ["def f(a=1, b): pass", 1, "no default"],
    ['print "a"', 1, "parentheses"],
    ["def g():\n    yield\ndef h(:\n    pass", 3, "cannot be read"],
  ])("cannot hold %j", async (text, line, reason) => {
    expect((await inline("validate", beside(text))).validation_errors).toMatchObject([
      { code: "method.syntax", location: { line }, message: expect.stringContaining(reason) },
    ]);
  });

  it.each([
    'a = r"C:\\Users", "C:\\\\Users", 4., ""',
    "f(a=1, *b, **c)\nf(x for x in y)",
    "def f():\n    with (\n        a(b) as c,\n        d as e,\n    ):\n        g = 00, 0.5, 0x01\n    return g",
    "a = 1\n\f\nb = [c for c, *d in e]",
    "with (a if b else c) as d:\n    e = d\nf = 1",
  ])("may hold %j", async (text) => {
    expect(await errorsOf(beside(text))).toEqual([]);
  });
});

describe("a file of classes", () => {
  const billed = (line, head = "import datetime") => ({
    "main.mthds": bundle({ a: llm({}, "Bill") }, { Bill: { structure: "Bill" } }),
    "bills.py": `${head}\n${BASE}class Bill(StructuredContent):\n    ${line}\n`,
  });

  it.each([
    ["note: Optional[str] = None", "from typing import Optional"],
    ["total: int = Field(0)", "from pydantic import Field"],
    ["sent: datetime", "datetime.datetime"],
    ["extra: dict[str, any]", "typing.Any"],
    ["MOST = 3", "ClassVar"],
    ["tags: [str]", "list[str]"],
    ["extra: any | None = None", "typing.Any"],
    ["sent: datetime | None = None", "datetime.datetime"],
    ["list: list[str] = []", "Rename the field"],
  ])("cannot have the field %j", async (line, hint) => {
    expect(await errorsOf(billed(line))).toEqual([
      ["method.concept_invalid", "bills.py:4", expect.stringContaining(hint)],
    ]);
  });

  it.each(["sent: datetime.date", "_seen = 0", "model_config = {'extra': 'forbid'}"])("may have %j", async (line) => {
    expect(await errorsOf(billed(line))).toEqual([]);
  });

  it.each([
    ["a: list[str] = Field([], default_factory=list)", "Keep one"],
    ["a: str = Field('x', 'The name')", "Keep one"],
    ["a: str = Field(const=True)", "Literal"],
    ["@field_validator\n    def check(cls, value): pass", "class method"],
    ["@field_validator('*')\n    def check(self, value): pass", "class method"],
    ["@model_validator()\n    def check(self): pass", "mode="],
    ["a: list[str] = Field(..., default_factory=list, description='x')", undefined],
    ["@model_validator(mode='after')\n    def check(self): pass", undefined],
  ])("is held to pydantic 2 in %j", async (line, hint) => {
    expect(await errorsOf(billed(line, "from pydantic import Field, field_validator, model_validator"))).toEqual(
      hint ? [["method.concept_invalid", "bills.py:4", expect.stringContaining(hint)]] : [],
    );
  });

  it("cannot hold itself", async () => {
    expect(errorTypes(await inline("validate", billed("parts: list['Bill']")))).toEqual(["circular_dependency_error"]);
  });

  it.each([
    ["from pipelex.core import TextContent", []],
    ["RATE = unknown", ["python_class_invalid"]],
  ])("that no concept uses, with %j, gives %j", async (head, errors) => {
    const files = { ...billed("payer: str", head), "main.mthds": bundle({ a: llm() }) };
    expect(errorTypes(await inline("validate", files))).toEqual(errors);
  });

  it.each([
    ["Left", []],
    ["Both", ["inadequate_output_concept"]],
  ])("gives a parallel an output whose field takes a branch of %s: %j", async (made, errors) => {
    const pipes = { m: parallel({}, "Both", step("a", "left")), a: llm({}, made) };
    const source = `${BASE}class Left(StructuredContent):\n    x: str\nclass Both(StructuredContent):\n    left: Left\n`;
    const files = { "main.mthds": bundle(pipes, { Left: {}, Both: {} }), "pair.py": source };
    expect(errorTypes(await inline("validate", files))).toEqual(errors);
  });

  it("uses the concepts whose classes its fields hold", async () => {
    const files = {
      "main.mthds": bundle({ a: llm({}, "Both") }, { Left: {}, Both: {}, Idle: {} }, { main_pipe: "a" }),
      "pair.py": `${BASE}class Left(StructuredContent):\n    x: str\nclass Both(StructuredContent):\n    all: list[Left]\n`,
    };
    const { warnings } = await inline("validate", files);
    expect(warnings.filter((one) => one.error_type !== "python_not_run").map((one) => one.concept_code)).toEqual([
      "Idle",
    ]);
  });
});

describe("requirements.txt", () => {
  const requiring = (text) => ({
    "main.mthds": bundle({ a: llm() }),
    "tools.py": "",
    "requirements.txt": `# Why\n\n${text}\r\n`,
  });

  it.each(["a", "a[b, c] (>=1.0rc1, <2)", "a==1.*", "a~=1.2", "a; os_name == 'a#b' or (extra not in 'x')"])(
    "takes %j",
    async (text) => {
      expect(await errorsOf(requiring(text))).toEqual([]);
    },
  );

  it.each([
    "-e .",
    "a @ https://example.com/a.whl",
    "a=1",
    "a>=1.*",
    "a~=1",
    "a>=1 <2",
    "a; nope > '3'",
    "a \\",
    "a b",
  ])("refuses %j", async (text) => {
    expect(await errorsOf(requiring(text))).toEqual([
      ["method.package_invalid", "requirements.txt:3", expect.stringContaining("httpx")],
    ]);
  });

  it("gives the line without its comment", async () => {
    expect(await errorsOf(requiring("a>=1 # new"))).toEqual([
      ["method.package_invalid", "requirements.txt:3", expect.stringContaining("'a>=1'")],
    ]);
  });

  it("is only warned of where there is no Python", async () => {
    const result = await inline("validate", { "main.mthds": bundle({ a: llm() }), "requirements.txt": "-e .\n" });
    expect([errorTypes(result), warningTypes(result)]).toEqual([[], ["requirement_invalid"]]);
  });
});
