import { bundle, llm, operator, pythonFunction } from "../../support/methods.js";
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

export default {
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
