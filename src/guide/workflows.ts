export interface Workflow {
  readonly name: string;
  /** What it does, and when to use it. */
  readonly description: string;
  readonly steps: string;
}

const MODES = `## Mode

- **Automatic**, where the request is clear or the user says to go ahead: state your assumptions in a line, and stop only for a choice that you cannot make.
- **Interactive**, where the request is vague or the user wants to steer: show what you propose at each point marked *(confirm)*, and wait.

Switch when the user asks to.`;

const BUILD = `# Build a method

${MODES}

## Steps

1. **Look first.** Call \`methods\`, with a \`query\` if there are many. If one does the job or nearly, tell the user, and offer to edit it or build upon it.
2. **Requirements.** Settle what goes in, what comes out, and what a good result is. *(confirm)*
3. **Plan.** Call \`guide\` with the topic \`language\` and the recipes that the method needs. List the steps, and what each takes and gives. Prefer few steps, and a template where no model is needed. *(confirm)*
4. **Assemble.** Write any Python file first. Then call \`assemble\` once, with all the \`concept_specs\` and \`pipe_specs\`, \`brief\`, and \`output\` as \`mthds-wip/NAME/bundle.mthds\`. Call \`models\` only if a step needs a particular model.
5. **Mend.** If specs are refused, nothing was written: mend them and send all again. If \`validation\` has errors, the file is there: call \`fix\` for the safe ones, and \`edit\` for the others, as their hints say. Each gives the new verdict, so \`validate\` is needed only after you change a file yourself.
6. **Read the warnings.** \`may_fail_live\` marks a valid method that a real answer can break: \`run\` with its \`example\` and \`mock_inputs\` shows how. Mend it as its hint says, or tell the user.
7. **Try it.** Call \`run\` with \`mock_inputs\` and \`brief\`. Add \`with_prompts\` to read the prompts as a model would.
8. **Test.** Call \`test\` with \`generate\`, for cases that reach every pipe and outcome. They pin what the method does, right or wrong, so add \`cases\` with \`save\` for what the user asked for (the recipe \`testing\`).
9. **Deliver.** Show the \`graph\`, the inputs that it takes and its \`model_calls\`. Offer to prepare inputs, \`types\` if an application will call it, and \`package\` with \`init\` if others will. Never start a live run unasked: it costs money.

## Other ways

- **One piece at a time** is better where the user wants to approve each, or one spec keeps failing: \`concept\` and \`pipe\` check one spec and give its TOML, which \`assemble\` takes as \`concepts\` and \`pipes\`.
- **Past some twenty pipes**, assemble a file at a time (the recipe \`files\`), or add specs with \`merge\`.
- **To call another package**, call \`package\` with \`vendor\` and, as \`local_path\`, the way from the method to its folder. It says how to name the pipes.`;

const EDIT = `# Edit a method

${MODES}

## Steps

1. **Find it.** If the user named no path, call \`methods\`. If there is none, build one instead.
2. **Pin it.** Call \`test\`, with \`generate\` if it has no cases, so that you will see what the change does. If the method is invalid already, note its errors, or mend them first.
3. **Plan the change.** Read the bundle, or its \`graph\`. \`methods\` with \`uses\` lists every place that names a pipe, concept, field or input. \`guide\` has the language. *(confirm)*
4. **Make it.** Call \`edit\` once, with all the \`changes\` and \`brief\`. \`rename\` and \`move\` follow every use, and \`align\` carries new or dropped inputs up through the callers. With \`preview\` it only shows the diff. To add several pipes or concepts, \`assemble\` with \`merge\` takes their specs.
5. **Read the verdict**, which is \`validation\`. Mend errors with \`fix\` or another \`edit\`, and heed a new \`may_fail_live\`. \`warnings\` names what a rename could not change, as lines of Python.
6. **Carry it outward.** If the inputs changed, call \`inputs\` with \`save\`. Call \`types\` again for each file that it made, and \`package\` with \`vendor\` in each method that holds a copy of this one.
7. **Test again.** Call \`test\`. Each failure must be a change that the user asked for: mend any other. Only then refresh the cases with \`generate\`, and report what changed.`;

const FIX = `# Fix a method

${MODES}

## Steps

1. Call \`validate\` on the method's folder, with \`brief\`. If \`error_domain\` is \`config\`, the deck lacks a model: call \`models\`, and let the user choose.
2. Call \`fix\` with \`preview\`, and read the diff. *(confirm)* Then call it without. For a bundle in the older language, add \`legacy\`.
3. A fix that is not \`safe\` chooses for the author. Its hint has the other reading. If it is what the user meant, call \`fix\` with its \`id\` in \`apply\`; if in doubt, ask. Never drop a step or an input only to make an error go.
4. For each error that is left, follow its \`hint\` with \`edit\`, from the innermost pipe out. \`guide\` has the language, and \`package\` with \`vendor\` brings in a package that is missing. If the same error outlasts three tries, stop, and tell the user what you tried.
5. If the method is valid and fails live, look for a \`may_fail_live\` warning. \`run\` with its \`example\` and \`mock_inputs\` fails in the same place, until it is mended.
6. Call \`run\` with \`mock_inputs\`, and \`test\` if the method has cases. Report what changed.`;

const INPUTS = `# Prepare a method's inputs

${MODES}

## Steps

1. Call \`inputs\` on the method's folder, for the template and its schema.
2. Choose a strategy. *(confirm)*

   | Strategy | When | How |
   |---|---|---|
   | Template | The user will fill it in | Call \`inputs\` with \`save\` |
   | Synthetic | The user wants test data | Write realistic values that fit the schema, and real files for images and documents, under \`inputs/\` |
   | The user's data | The user has files | Call \`inputs\` with \`from_files\` and \`save\`; ask about \`unmatched_files\`, and place each with \`assign\` (input → file) |
   | A spreadsheet | An input is a list of flat records | Give \`inputs\` the CSV or xlsx file in \`assign\`. Its header row names the fields |
   | Mixed | Files cover only some inputs | As for the user's data, then make up values for \`unfilled_inputs\` |

3. Values go in \`inputs.json\`, beside the bundle, each as \`{"concept": …, "content": …}\`. A list's content is an array. A file is \`{"url": "inputs/name.pdf"}\`, from that folder. \`save\` keeps values that are filled in already.
4. Call \`run\` on the folder. The dry run checks each value and names a wrong one by its path.
5. Tell the user which values are theirs, which you made up, and which are still placeholders, on which a live run is refused.`;

/** One source for the MCP prompts and for the Agent Skills. */
export const WORKFLOWS: readonly Workflow[] = [
  {
    name: "build",
    description:
      "Build a new MTHDS method from a request. Use when the user wants an AI method, a pipeline or a .mthds bundle made.",
    steps: BUILD,
  },
  {
    name: "edit",
    description:
      "Change an existing MTHDS method. Use when the user wants a step, a concept or a prompt of a .mthds bundle added, changed or removed.",
    steps: EDIT,
  },
  {
    name: "fix",
    description:
      "Mend or upgrade an MTHDS method. Use when a .mthds bundle does not validate, or was written in the older language.",
    steps: FIX,
  },
  {
    name: "inputs",
    description:
      "Prepare inputs for an MTHDS method. Use when the user wants a template, test data, or their own files used as inputs.",
    steps: INPUTS,
  },
];
