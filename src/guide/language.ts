export const INSTRUCTIONS = `Builds AI methods in MTHDS: .mthds bundles of typed concepts and pipes. Everything is checked offline.
1. methods: see whether one exists already.
2. Plan the inputs, the output and the steps. The resource mthds://guide has the language.
3. concept: one spec for each kind of data.
4. models, then pipe: one spec for each step, and a controller (often a PipeSequence) that joins them.
5. assemble: pass the toml that you got back, with main_pipe and output (name/bundle.mthds).
6. validate after every edit. Each error has a hint; fix mends those marked safe.
7. inputs, then run: a dry run calls no model. mock_outputs steers a condition down each branch.
8. graph shows the user the result.
Pipes find their inputs by name: a step's result must be the name of the input that reads it. A controller declares exactly the inputs that its pipes need from outside.
On a failure, error_domain says who can mend it: input is you, config the operator, runtime neither.`;

export const LANGUAGE_GUIDE = `# The MTHDS language

A method is a folder of \`.mthds\` bundles. A bundle is TOML: a domain, *concepts* (kinds of data) and *pipes* (steps).

\`\`\`toml
domain = "feedback"
description = "Sort customer messages"
main_pipe = "sort_messages"

[concept.Ticket]
description = "What a message asks for"

[concept.Ticket.structure]
summary = "The request in one sentence"
team = { choices = ["billing", "support"], description = "Who should answer", required = true }

[pipe.sort_messages]
type = "PipeSequence"
description = "Read each message, then report"
inputs = { messages = "Text[]", note = "Text?" }
output = "Text"
steps = [
  { pipe = "read_message", batch_over = "messages", batch_as = "message", result = "tickets" },
  { pipe = "write_report", result = "report" },
]

[pipe.read_message]
type = "PipeLLM"
description = "Make a ticket of a message"
inputs = { message = "Text" }
output = "Ticket"
prompt = """
Make a ticket of this message.

@message
"""

[pipe.write_report]
type = "PipeCompose"
description = "List the tickets"
inputs = { tickets = "Ticket[]", note = "Text?" }
output = "Text"
template = """
{% for ticket in tickets %}- {{ ticket.team }}: {{ ticket.summary }}
{% endfor %}
@?note
"""
\`\`\`

## Names

Domains, pipe codes, input names and results are \`snake_case\`; concept codes are \`PascalCase\`. Another domain's are \`domain.Code\`, and another package's \`address/name->domain.Code\`.

## Concepts

A concept has a \`description\`, and \`refines\` (one parent, whose fields it takes) or a \`structure\`. With neither, it is text. The natives need no declaration.

A field is a description (required text) or a table: \`type\`, \`description\`, \`required\` (default false), \`default_value\`.

| \`type\` | Also needs |
|---|---|
| \`text\`, \`integer\`, \`number\`, \`boolean\`, \`date\`, \`datetime\`, \`time\` | |
| none | \`choices\`, a list of strings |
| \`concept\` | \`concept_ref\` |
| \`list\` | \`item_type\`; for concepts, \`item_type = "concept"\` and \`item_concept_ref\` |
| \`dict\` | \`key_type = "text"\` and \`value_type\` |

Standard 9.2 adds \`minimum\`, \`maximum\`, \`min_length\`, \`max_length\`, \`pattern\`, \`format\`, \`unit\` and \`examples\`, and choices and outcomes with a \`label\`. They are checked here, but the reference runtime refuses them: use them only if the user's runtime is newer.

Do not name a field after its own type, as \`date\`: the runtime cannot build it.

## Inputs and outputs

\`X\` is one value, \`X[]\` a list, \`X[3]\` exactly three. \`X?\` may be absent. When a value is absent, a pipe with a plain input is skipped, one with \`X?\` runs, and one with \`X!\` fails. A controller that may give nothing needs \`?\` on its output.

## Templates

| Write | For |
|---|---|
| \`$x\`, \`$x.field\` | The value inside a sentence |
| \`@x\`, alone on its line | The value as a tagged block |
| \`@?x\`, alone on its line | The same, if an optional input is there |
| \`{{ }}\`, \`{% %}\` | Jinja |
| \`$$\`, \`@@\` | The sign itself |

- A template must read every input, and nothing else. An optional input is read only under \`@?x\` or \`{% if x %}\`.
- An input is not a string: write \`{{ x.text | length }}\`, \`{{ n.number + 1 }}\`, \`{% if answer.yes_no %}\`.
- In a model's prompt, an Image or a Document is attached where it is named.

## Data flow

Pipes find their inputs by name. A step's \`result\` names its output for later steps, and \`{ from = "a.b", result = "c" }\` binds a field, or renames a value.

- A controller declares exactly the inputs that its pipes need and that no earlier step gives. A parallel and a condition must declare them with the very concept and count that their pipes do.
- A sequence outputs what its last step gives. When a step calls another sequence, later steps see that sequence's inner results, not the step's own: give both the same \`result\`.
- A pipe with no \`type\` is a signature: the method is valid, and not yet runnable.

## Models

\`model\` is a \`$preset\`, an \`@alias\`, a \`~waterfall\`, a handle, or a table such as \`{ model = "gpt-4o", temperature = 0.2 }\`. Leave it out for the default. The \`models\` tool lists them.
`;
