"""Writes Jinja2's own answer into each case of this folder: python label.py, with Jinja2 3.1 installed.

A case is one line of JSON, [template, answer]. The answer is null where Jinja2 raises. A new case needs no answer.
"""

import datetime
import json
from pathlib import Path

from jinja2.sandbox import ImmutableSandboxedEnvironment

FOLDER = Path(__file__).parent
VARIABLES = json.loads((FOLDER / "variables.json").read_text("utf-8")) | {
    "day": datetime.date(2024, 3, 5),
    "clock": datetime.time(7, 8, 9),
    "moment": datetime.datetime(2023, 12, 31, 15, 4, 5),
}
# The reference runtime renders asynchronously, and refuses calls that change a value.
ENVIRONMENT = ImmutableSandboxedEnvironment(enable_async=True)


def answer(template: str) -> str | None:
    try:
        return ENVIRONMENT.from_string(template).render(VARIABLES)
    except Exception:
        return None


for path in FOLDER.glob("*.jsonl"):
    templates = [json.loads(line)[0] for line in path.read_text("utf-8").split("\n") if line]
    cases = [json.dumps([template, answer(template)], ensure_ascii=False) + "\n" for template in templates]
    path.write_text("".join(cases), "utf-8")
