import { RECIPES } from "./recipes.js";

const FIRST_METHOD = {
  domain: "feedback",
  main_pipe: "sort_all",
  output: "feedback/bundle.mthds",
  brief: true,
  concept_specs: [
    {
      concept_code: "Ticket",
      description: "A request",
      structure: {
        summary: "One sentence",
        team: { choices: ["billing", "support"], description: "Who answers", required: true },
      },
    },
  ],
  pipe_specs: [
    {
      type: "PipeSequence",
      pipe_code: "sort_all",
      description: "Read, then report",
      inputs: { mails: "Text[]" },
      output: "Text",
      steps: [
        { pipe: "read_mail", batch_over: "mails", batch_as: "mail", result: "tickets" },
        { pipe: "report", result: "list" },
      ],
    },
    {
      type: "PipeLLM",
      pipe_code: "read_mail",
      description: "Read one",
      inputs: { mail: "Text" },
      output: "Ticket",
      prompt: "Make a ticket.\n@mail",
    },
    {
      type: "PipeCompose",
      pipe_code: "report",
      description: "List them",
      inputs: { tickets: "Ticket[]" },
      output: "Text",
      template: "{% for t in tickets %}{{ t.team }}: {{ t.summary }}\n{% endfor %}",
    },
  ],
};

/** One spec a line. */
const writeCall = (call: object): string => JSON.stringify(call).replace(/\{"(?:concept_code|type)"/g, "\n$&");

/** Every agent reads this before it builds, so what only some methods need goes on another page. */
export const LANGUAGE_GUIDE = `# The MTHDS language

A method is a folder of TOML bundles, with *concepts* (kinds of data, PascalCase) and *pipes* (steps, snake_case). A spec is such a table in JSON, with its code. This call of \`assemble\` writes and checks a whole method:

\`\`\`json
${writeCall(FIRST_METHOD)}
\`\`\`

## Concepts
A concept has \`refines\` (one parent) or a \`structure\`. A field is a description (required text), or has \`description\`, \`required\` (default false) and either \`choices\` or a \`type\`: text, integer, number, boolean, date, datetime, time; concept, with \`concept_ref\`; list, with \`item_type\` (if concept, also \`item_concept_ref\`). Never name a field after its type, as \`date\`. Natives need no spec: Text, Number, YesNo, Document, Image, Page, Html, JSON and others.

\`X[]\` is a list, \`X[3]\` exactly three, and \`X?\` may be absent. A pipe is skipped if a plain input is absent.

## Pipes
- PipeLLM: \`prompt\`. Leave \`model\` out, or ask \`models\`.
- PipeCompose, no model: a \`template\` gives Text. A \`construct\` gives a structure, each field a value, \`{from: 'x.field'}\` or \`{template}\`.
- PipeExtract: one Document or Image gives \`Page[]\`.
- PipeFunc: \`function_name\`. Read \`python\` first.
- PipeSequence: \`steps\`. It outputs what the last gives. The step \`{from: 'x.field', result}\` binds a field.
- PipeParallel: \`branches\` of \`{pipe, result}\`, the output Composite, and \`add_each_output: true\` for later steps to read each.
- PipeCondition: \`expression\` (as \`ticket.team\`), \`outcomes\` (its text → a pipe; a boolean is \`True\` or \`False\`) and \`default_outcome\` (a pipe, \`fail\`, or \`continue\`, which needs \`?\` on the output).
- PipeBatch: \`branch_pipe_code\`, \`input_list_name\`, \`input_item_name\`. A step can batch by itself, as above.
- PipeSearch (gives SearchResult), PipeImgGen (Image): \`prompt\`. PipeDocGen (Document): \`format: 'pdf'\`. PipeStructure makes a structure of one Text.
- PipeJudge (YesNo): \`prompt\`, \`question\`, \`model: '@default-judgment'\`.

Pipes find inputs by name: a step's \`result\` is the name of the input that reads it. A controller declares exactly the inputs that its pipes need and no earlier step gives. A step that calls a sequence needs the \`result\` of that sequence's last step.

## Templates
A template or prompt reads every input, and nothing else: \`$x\` or \`$x.field\` in a sentence, \`@x\` alone on a line, \`@?x\` if optional, or Jinja. An input is no string: write \`{{ x.text | length }}\`, \`{{ n.number + 1 }}\`. \`$$\` is the sign itself.

More from \`guide\`: the recipes ${RECIPES.map(({ name }) => name).join(", ")}; \`fields\`, \`natives\`, or a pipe's type.
`;

export const FIELDS_GUIDE = `# Fields and counts

A field is a description, which makes it required text, or a table: \`type\`, \`description\`, \`required\` (default false) and \`default_value\`.

| \`type\` | Also needs |
|---|---|
| \`text\`, \`integer\`, \`number\`, \`boolean\`, \`date\`, \`datetime\`, \`time\` | |
| none | \`choices\`, a list of strings |
| \`concept\` | \`concept_ref\` |
| \`list\` | \`item_type\`; for concepts, \`item_type = "concept"\` and \`item_concept_ref\` |
| \`dict\` | \`key_type = "text"\` and \`value_type\` |

Do not name a field after its own type, as \`date\`: the runtime cannot build it. A concept that \`refines\` another takes its fields, and one with only a description is text.

Standard 9.2 adds \`minimum\`, \`maximum\`, \`min_length\`, \`max_length\`, \`pattern\`, \`format\`, \`unit\` and \`examples\`, and choices and outcomes with a \`label\`. They are checked here, but the reference runtime refuses them: use them only if the user's runtime is newer.

When a value is absent, a pipe with a plain input is skipped, one with \`X?\` runs, and one with \`X!\` fails. A controller that may give nothing needs \`?\` on its output. A parallel and a condition declare an input with the very concept and count that their pipes do.

A pipe with no \`type\` is a signature: the method is valid, and not yet runnable.
`;
