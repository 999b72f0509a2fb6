/** All that some hosts show, beside the tools' names, until a tool is picked. */
export const INSTRUCTIONS = `Builds, changes and tests AI methods in MTHDS: folders of .mthds bundles, with typed concepts and pipes. All is checked offline. Pass brief: true for short answers.
To build:
1. guide with topics: language, and the recipes that you need: python (a function as a step), lists (filter, sort, top N), branching, skipping (items of a batch), optional, documents, files, testing.
2. assemble, once, with all the concept_specs and pipe_specs, and output (name/bundle.mthds). It gives the verdict.
3. fix mends the errors marked safe, and those that you apply; edit mends the rest. Both give the new verdict.
4. run with mock_inputs: a dry run calls no model. Then test with generate.
concept and pipe check one spec at a time: use them only if the user approves each piece, or one spec keeps failing.
To change a method: test (generate, if it has no cases), edit (set, rename, move, with every use), test again.
validate: after you change a file yourself. Heed a may_fail_live warning: run its example.
methods: what exists already, and with uses, where a name is used.
inputs: what a method takes, filled from the user's files or spreadsheets.
models: what a pipe's model can be.
graph: a flowchart for the user.
types: TypeScript, zod, pydantic or JSON Schema for code that calls a method.
package: METHODS.toml and dependencies; vendor to call another package.
guide also has each workflow in full: build, edit, fix, inputs.
On a failure, error_domain says who can mend it: input is you, config the operator, runtime neither.`;
