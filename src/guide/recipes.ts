/** A short answer to one thing that agents stumble on. A test validates and dry-runs the files of each. */
export interface Recipe {
  readonly name: string;
  readonly title: string;
  readonly advice: string;
  readonly files: Readonly<Record<string, string>>;
}

export const RECIPES: readonly Recipe[] = [
  {
    name: "python",
    title: "A PipeFunc: its imports, file and structure class",
    advice: `\`function_name\` is the path of a module in the method's folder, then the function. Write that file yourself, before \`assemble\`. It is read here and never run, so a dry run mocks its answer.

- An input's \`content\` has its concept's fields: \`.text\`, \`.number\`, a list's \`.items\`.
- The return type must fit \`output\`. A concept's class is named \`domain__Code\` and has its fields; \`types\` with the target \`structures\` writes them all. A native's is imported: \`TextContent(text=…)\` from \`pipelex.core.stuffs.text_content\`, and \`NumberContent(number=…)\` likewise.`,
    files: {
      "bundle.mthds": `domain = "shop"
main_pipe = "pick_dearest"

[concept.Line]
description = "A line of an order"
structure = { name = "The article", price = { type = "number", description = "In euros", required = true } }

[pipe.pick_dearest]
type = "PipeFunc"
description = "Keep the dearest lines"
inputs = { lines = "Line[]", count = "Number" }
output = "Line[]"
function_name = "shop_funcs.pick_dearest"
`,
      "shop_funcs.py": `from pipelex.core.memory.working_memory import WorkingMemory
from pipelex.core.stuffs.list_content import ListContent
from pipelex.core.stuffs.structured_content import StructuredContent
from pipelex.system.registries.func_registry import pipe_func


class shop__Line(StructuredContent):
    name: str
    price: float


@pipe_func()
def pick_dearest(working_memory: WorkingMemory) -> ListContent[shop__Line]:
    lines = working_memory.get_stuff("lines").content.items
    count = int(working_memory.get_stuff("count").content.number)
    dearest = sorted(lines, key=lambda line: -line.price)[:count]
    return ListContent(items=[shop__Line(name=line.name, price=line.price) for line in dearest])
`,
    },
  },
  {
    name: "lists",
    title: "Filter, sort, count and take the top N of a list",
    advice: `A template does these with no model, and gives text. It cannot give a list: for a later step, filter one as in \`skipping\`, and sort or cut one as in \`python\`. Sort only by a required field.`,
    files: {
      "bundle.mthds": `domain = "hiring"
main_pipe = "list_best"

[concept.Candidate]
description = "A scored candidate"
structure = { name = "Full name", score = { type = "integer", description = "Out of 10", required = true } }

[pipe.list_best]
type = "PipeCompose"
description = "List the best two who scored 5 or more"
inputs = { candidates = "Candidate[]" }
output = "Text"
template = """
{% set passed = candidates | selectattr('score', 'ge', 5) | sort(attribute='score', reverse=true) %}
{{- passed | length }} of {{ candidates | length }} passed.
{% for one in passed[:2] %}{{ loop.index }}. {{ one.name }}
{% endfor %}"""
`,
    },
  },
  {
    name: "branching",
    title: "Branch on a number, a boolean or a choice",
    advice: `An \`expression\` gives text, which is looked up in \`outcomes\`. A boolean gives \`True\` or \`False\`, with the capital, a choice gives itself, and a number needs a comparison. To branch on a YesNo, write \`answer.yes_no\`. In a dry run, \`mock_outputs\` steers it.`,
    files: {
      "bundle.mthds": `domain = "claims"
main_pipe = "route_claim"

[concept.Claim]
description = "An expense claim"

[concept.Claim.structure]
amount = { type = "number", description = "In euros", required = true }
has_receipt = { type = "boolean", description = "Whether it has one", required = true }

[pipe.route_claim]
type = "PipeCondition"
description = "Branch on a boolean"
inputs = { claim = "Claim" }
output = "Text"
expression = "claim.has_receipt"
outcomes = { True = "route_by_amount" }
default_outcome = "refer"

[pipe.route_by_amount]
type = "PipeCondition"
description = "Branch on a number"
inputs = { claim = "Claim" }
output = "Text"
expression = "'small' if claim.amount < 100 else 'large'"
outcomes = { small = "approve", large = "refer" }
default_outcome = "fail"

[pipe.approve]
type = "PipeCompose"
description = "Approve it"
inputs = { claim = "Claim" }
output = "Text"
template = "Approved: $claim.amount"

[pipe.refer]
type = "PipeCompose"
description = "Pass it on"
output = "Text"
template = "A manager will look at it."
`,
    },
  },
  {
    name: "skipping",
    title: "Skip some items of a batch, with a condition inside it",
    advice: `The outcome \`continue\` gives nothing, so its condition's output has a \`?\`, and a batch leaves that item out. To ask a model first, batch a PipeSequence of that step and the condition, with \`?\` on its output too.`,
    files: {
      "bundle.mthds": `domain = "reviews"
main_pipe = "answer_all"

[concept.Review]
description = "A review"
structure = { body = "Its words", stars = { type = "integer", description = "1 to 5", required = true } }

[pipe.answer_all]
type = "PipeBatch"
description = "Answer the bad reviews"
inputs = { reviews = "Review[]" }
output = "Text[]"
branch_pipe_code = "answer_if_bad"
input_list_name = "reviews"
input_item_name = "review"

[pipe.answer_if_bad]
type = "PipeCondition"
description = "Skip a good review"
inputs = { review = "Review" }
output = "Text?"
expression = "review.stars < 3"
outcomes = { True = "apologize" }
default_outcome = "continue"

[pipe.apologize]
type = "PipeLLM"
description = "Answer one"
inputs = { review = "Review" }
output = "Text"
prompt = "Apologize for: $review.body"
`,
    },
  },
  {
    name: "optional",
    title: "Guard an optional field or input",
    advice: `A field that is a table without \`required = true\` may be unset. It then prints \`None\`, and reading into it or looping over it fails the run. Guard it, or make it required. An optional input is read under \`@?x\` or \`{% if x %}\`.`,
    files: {
      "bundle.mthds": `domain = "jobs"
main_pipe = "describe_job"

[concept.Job]
description = "A job offer"

[concept.Job.structure]
title = "Its title"
salary = { type = "integer", description = "A year, if stated" }
skills = { type = "list", item_type = "text", description = "Those asked for" }

[pipe.describe_job]
type = "PipeCompose"
description = "Describe an offer"
inputs = { job = "Job", note = "Text?" }
output = "Text"
template = """
$job.title pays {% if job.salary is not none %}$job.salary{% else %}an unknown sum{% endif %}.
Skills: {{ (job.skills or ['none']) | join(', ') }}
@?note
"""
`,
    },
  },
  {
    name: "documents",
    title: "Read a PDF or an image, page by page",
    advice: `PipeExtract gives \`Page[]\`. A prompt takes one page as \`@page\`, or all as \`@pages\`. A PipeLLM can also take the Document or Image itself, which is attached where the prompt names it. Such an input is given as \`{"url": "inputs/paper.pdf"}\`.`,
    files: {
      "bundle.mthds": `domain = "papers"
main_pipe = "note_pages"

[pipe.note_pages]
type = "PipeSequence"
description = "Take notes on each page"
inputs = { paper = "Document" }
output = "Text[]"
steps = [
  { pipe = "read_pages", result = "pages" },
  { pipe = "note_page", batch_over = "pages", batch_as = "page", result = "notes" },
]

[pipe.read_pages]
type = "PipeExtract"
description = "Read the pages"
inputs = { paper = "Document" }
output = "Page[]"

[pipe.note_page]
type = "PipeLLM"
description = "Take notes on a page"
inputs = { page = "Page" }
output = "Text"
prompt = "Take notes.\\n@page"
`,
    },
  },
  {
    name: "files",
    title: "A method in several files and domains",
    advice: `Every bundle in the folder is part of the method, with no import. Bundles of one domain share their names, and another domain's are \`domain.code\`. Call \`assemble\` once for each file, the one with \`main_pipe\` last; \`edit\` with \`move\` splits a file later.

With a METHODS.toml, a domain may call only the pipes that another exports: \`package\` with \`init\` writes one. Another package's pipes are \`address/name->domain.code\`, once \`package\` with \`vendor\` has copied it in.`,
    files: {
      "bundle.mthds": `domain = "news"
main_pipe = "write_post"

[pipe.write_post]
type = "PipeSequence"
description = "Sum an article up"
inputs = { article = "Text" }
output = "words.Summary"
steps = [{ pipe = "words.summarize", result = "summary" }]
`,
      "words.mthds": `domain = "words"

[concept.Summary]
description = "A short account"
refines = "Text"

[pipe.summarize]
type = "PipeLLM"
description = "Sum a text up"
inputs = { article = "Text" }
output = "Summary"
prompt = "Sum up: $article"
`,
    },
  },
  {
    name: "testing",
    title: "Write a test case",
    advice: `\`test\` dry-runs each \`*.test.toml\` in the method's folder. With \`generate\` it writes cases that reach every pipe and outcome. Add your own for what the user asked for, as a file or as \`cases\` with \`save\`. This one tests the method of \`skipping\`.

A case may also have \`pipe\`, \`mock_inputs\`, \`mock_items\`, and \`mock_calls\` (a pipe's answers, one a call). It may also expect \`not_ran\`, \`steps\` (the exact order), \`wiring\` (a controller and its steps as written), \`models\`, \`output\` (a part of the content) and \`error\`.`,
    files: {
      "cases.test.toml": `[[case]]
name = "only the bad review is answered"
inputs = { reviews = [{ body = "Late", stars = 1 }, { body = "Lovely", stars = 5 }] }
mock_outputs = { apologize = "Sorry" }

[case.expect]
ran = ["apologize"]
model_calls = 1
prompts = { apologize = ["Late"] }
assert = ["output | length == 1"]
`,
    },
  },
];
