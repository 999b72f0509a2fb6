import {
  bundle,
  holding,
  llm,
  operator,
  parallel,
  prompting,
  pythonFunction,
  sequence,
  step,
} from "../../support/methods.js";
import { refused, valid } from "../case.js";

const BASE = "from pipelex.core.stuffs.structured_content import StructuredContent\n";
const BILL = "class Bill(StructuredContent):\n    payer: str\n";
const DEFERRED = `from __future__ import annotations\nfrom datetime import date\n${BASE}${BILL}    due: date\n`;

const billed = (files, pipe = llm({}, "Bill")) => ({
  "main.mthds": bundle({ a: pipe }, { Bill: { structure: "Bill" } }),
  ...files,
});
const calling = (files) => ({
  "main.mthds": bundle({ a: operator("PipeFunc", {}, "Text", { function_name: "loud.shout" }) }),
  "loud.py": pythonFunction(),
  ...files,
});

const BILLS = `${BASE}${BILL}class Fine(Bill):\n    cause: str\n`;
const handing = (made, taken) => ({
  "main.mthds": bundle(
    { m: sequence({}, "Text", step("a", "x"), step("b", "y")), a: llm({}, made), b: llm({ x: taken }) },
    { Bill: {}, Fine: {} },
  ),
  "bills.py": BILLS,
});
const idle = (head) => ({ "main.mthds": bundle({ a: llm() }), "bills.py": `${head}\n${BASE}${BILL}` });

const gathering = (branch, held) => ({
  "main.mthds": bundle(
    { m: parallel({}, "Both", step("a", "bill")), a: branch },
    { Bill: {}, Both: { structure: { bill: holding(held) } } },
  ),
  "loud.py": pythonFunction("Bill", { extra: BILL }),
});
const RETURNING = operator("PipeFunc", {}, "Bill", { function_name: "loud.shout" });

export default {
  "function-classes-differ": [
    refused("output_invalid", gathering(RETURNING, "Bill")),
    valid(gathering(RETURNING, "Anything")),
    valid(gathering(llm({}, "Bill"), "Bill")),
  ],
  "subclass-refines": [valid(handing("Fine", "Bill")), refused("input_stuff_spec_mismatch", handing("Bill", "Fine"))],
  "class-files-skipped": [
    valid(idle("from pipelex.core import TextContent")),
    refused("python_class_invalid", idle("RATE = unknown"), "no verdict"),
  ],
  "function-annotations-resolved": [
    refused(
      "function_invalid",
      calling({
        "loud.py": `from __future__ import annotations\n${pythonFunction().replace(/.*WorkingMemory\n/, "")}`,
      }),
    ),
  ],
  "function-import-root": [
    valid(
      calling({
        "loud.py": `import lib.rates\n${pythonFunction()}`,
        "lib/rates.py": "from . import x",
        "lib/x.py": "",
      }),
    ),
    refused("function_invalid", calling({ "loud.py": `from . import rates\n${pythonFunction()}`, "rates.py": "" })),
  ],
  "loaded-class-wins": [
    valid({
      ...billed({ "a.py": BASE + BILL, "z.py": "class Bill:\n    other: str\n" }, prompting({ b: "Bill" }, "$b.payer")),
    }),
  ],
  "native-subclasses-unfound": [
    refused(
      "invalid_concept",
      billed({
        "bills.py": `${BASE}from pipelex.core.stuffs.text_content import TextContent\nclass Other(StructuredContent):\n    a: str\nclass Bill(TextContent):\n    payer: str\n`,
      }),
    ),
  ],
  "runtime-marker-only": [
    refused(
      "function_invalid",
      calling({ "loud.py": pythonFunction("TextContent", { extra: "def pipe_func():\n    return lambda f: f" }) }),
    ),
  ],
  "python-class-scan": [
    valid(billed({ "tests/bills.py": BASE + BILL })),
    refused("invalid_concept", billed({ "results/bills.py": BASE + BILL })),
    refused(
      "invalid_concept",
      billed({
        "base.py": `${BASE}class Paper(StructuredContent):\n    title: str\n`,
        "bills.py": "from base import Paper\nclass Bill(Paper):\n    payer: str\n",
      }),
    ),
  ],
  "python-class-imports": [
    valid(billed({ "lib/bills.py": `from rates import VAT\n${BASE}${BILL}`, "lib/rates.py": "VAT = 20\n" })),
    refused(
      "python_class_invalid",
      billed({ "lib/bills.py": `from .rates import VAT\n${BASE}${BILL}`, "lib/rates.py": "VAT = 20\n" }),
    ),
  ],
  "python-deferred-annotations": [
    refused("python_class_invalid", billed({ "bills.py": DEFERRED }), "no verdict"),
    valid(billed({ "bills.py": DEFERRED }, llm({ bill: "Bill" }))),
  ],
  "python-byte-order-mark": [refused("python_syntax_error", calling({ "rates.py": "\uFEFFVAT = 20\n" }))],
  "python-module-shadows": [
    refused("function_invalid", calling({ "yaml/notes.py": "" })),
    valid(calling({ "lib/yaml.py": "" })),
    valid({ "main.mthds": bundle({ a: llm() }), "yaml.py": "" }),
  ],
  "requirements-need-python": [
    valid({ "main.mthds": bundle({ a: llm() }), "requirements.txt": "-e .\n" }),
    refused("requirement_invalid", { "main.mthds": bundle({ a: llm() }), "x.py": "", "requirements.txt": "-e .\n" }),
  ],
};
