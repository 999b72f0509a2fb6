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
3. **Plan.** Read the language guide. List the steps, and what each takes and gives. Prefer few steps, and a template or a construct where no model is needed. *(confirm)*
4. **Concepts.** Call \`concept\` for each kind of data that is not a native. Give a structure to whatever a later step reads a field of, or branches on.
5. **Pipes.** Call \`models\` for the types that you use. Call \`pipe\` for each operator, then for the controllers above them. Name each result after the input that reads it.
6. **Assemble.** Call \`assemble\` with the \`toml\` of each, a \`domain\`, the \`main_pipe\`, and \`output\` as \`mthds-wip/NAME/bundle.mthds\`.
7. **Validate.** Read \`validation\`. Call \`fix\` for errors with a safe fix; mend the others as their hints say, with \`pipe\` and then \`assemble\` with \`merge\`. Call \`validate\` on the folder until it is valid, and read its warnings. Before writing a Python function, call \`types\` with the target \`structures\` for the classes that it returns.
8. **Package.** If the method spans several domains, call \`package\` with the action \`init\`, so that they may call each other's exported pipes.
9. **Try it.** Call \`run\` with \`mock_inputs\` and \`with_prompts\`, and read the prompts as a model would. Steer each condition down each branch with \`mock_outputs\`.
10. **Deliver.** Show the \`graph\`, the inputs that it takes and its \`model_calls\`. Offer to prepare inputs, and \`types\` if an application will call it. Never start a live run unasked: it costs money.`;

const EDIT = `# Edit a method

${MODES}

## Steps

1. **Find it.** If the user named no path, call \`methods\`. If there is none, build one instead.
2. **Understand it.** Call \`validate\`, to know which errors were there before, and \`graph\`. Read the bundle.
3. **Plan the change**, with every pipe whose inputs or output it touches. *(confirm)*
4. **Make it.** Call \`concept\` or \`pipe\` for what is new or changed, then \`assemble\` with \`merge\` and the bundle as \`output\`. \`remove\` takes declarations out. All else in the file stays as it is.
5. **Check it.** \`edit\` with \`align\` carries new or dropped inputs up through the callers. Call \`validate\`, then \`run\` with \`mock_inputs\`.
6. **Report** what changed. If the method's inputs changed, call \`inputs\` with \`save\`. If the project has files made by \`types\`, call it again for each.`;

const FIX = `# Fix a method

${MODES}

## Steps

1. Call \`validate\` on the method's folder. If \`error_domain\` is \`config\`, the deck lacks a model: call \`models\`, and let the user choose.
2. Call \`fix\` with \`preview\`, and read the diff. *(confirm)* Then call it without. For a bundle in the older language, add \`legacy\`.
3. For each error that is left, follow its \`hint\` at its \`location\`. Start with the innermost pipe.
4. A fix that is not \`safe\` chooses for the author. Its hint has the other reading. If it is what the user meant, pass its \`id\` in \`apply\`; if in doubt, ask. Never drop a step or an input only to make an error go.
5. Call \`validate\` again. If the same error outlasts three tries, stop, and tell the user what you tried.
6. Call \`run\` with \`mock_inputs\`, and report what changed.`;

const INPUTS = `# Prepare a method's inputs

${MODES}

## Steps

1. Call \`inputs\` on the method's folder, for the template and its schema.
2. Choose a strategy. *(confirm)*

   | Strategy | When | How |
   |---|---|---|
   | Template | The user will fill it in | Call \`inputs\` with \`save\` |
   | Synthetic | The user wants test data | Write realistic values that fit the schema, and real files for images and documents, under \`inputs/\` |
   | The user's data | The user has files | Call \`inputs\` with \`from_files\` and \`save\`; ask about \`unmatched_files\`, and place them with \`assign\`. A CSV or xlsx file fills a list of records |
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
