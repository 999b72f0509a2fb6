"""Print src/runtime/python/library-names.json: what the standard library's common modules hold.

    python3 scripts/python-names.py OLDEST_PYTHON NEWEST_PYTHON > src/runtime/python/library-names.json

Give it the oldest and the newest Python that the runtime supports. Modules whose names differ by system, as `os`, are left out.
"""

import json
import subprocess
import sys

MODULES = """abc base64 bisect calendar collections collections.abc contextlib copy csv dataclasses datetime decimal
difflib enum fractions functools heapq html io itertools json logging math operator pathlib random re statistics string
textwrap typing unicodedata urllib urllib.parse uuid zoneinfo""".split()

ASK = """
import importlib, json, pkgutil, sys
answer = {}
for name in sys.argv[1:]:
    module = importlib.import_module(name)
    names = {one for one in [*dir(module), *getattr(module, "__all__", [])] if not one.startswith("_")}
    parts = {part.name for part in pkgutil.iter_modules(getattr(module, "__path__", []))}
    answer[name] = [sorted(names), sorted(part for part in parts if not part.startswith("_"))]
print(json.dumps(answer))
"""

answers = [json.loads(subprocess.check_output([python, "-I", "-c", ASK, *MODULES])) for python in sys.argv[1:]]
table = {}
for module in MODULES:
    names = [set(answer[module][0]) for answer in answers]
    always = set.intersection(*names)
    parts = {part for answer in answers for part in answer[module][1]}
    columns = {"names": always, "inSomeVersions": set.union(*names) - always, "submodules": parts}
    table[module] = {key: " ".join(sorted(words)) for key, words in columns.items()}
print(json.dumps(table, indent=2))
