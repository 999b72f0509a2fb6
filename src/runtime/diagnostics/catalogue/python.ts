import { defineError, defineWarning } from "../diagnostic.js";

interface FunctionParams {
  pipe: string;
  name: string;
  fault: FunctionFault;
  /** The annotation that the pipe's output asks for. */
  returns: string;
  /** The import of that class, where it is one of the runtime's. */
  line: string | undefined;
}

const signature = ({ returns }: Pick<FunctionParams, "returns">): string =>
  `Write it as: @pipe_func() def name(working_memory: WorkingMemory) -> ${returns}.`;

const FUNCTION_FAULTS = {
  no_module: [
    "is in no module of the method",
    () => "Put it in a .py file under the method's folder, and validate the folder and not the bundle alone.",
  ],
  two_modules: ["is under a name that both a .py file and a folder have", () => "Rename one of them."],
  undefined: [
    "is not defined at the top level of its module",
    () => "Define it there with 'def'; an import or an assignment is not enough.",
  ],
  redefined: [
    "has a name that its module binds more than once",
    () => "Keep one 'def' of that name, and nothing else.",
  ],
  unmarked: ["is not marked with @pipe_func()", signature],
  parameters: ["does not take exactly 'working_memory: WorkingMemory'", signature],
  no_return: ["does not declare one content class as its return type", signature],
  return_type: [
    "does not return the class of the pipe's output",
    ({ returns, line }: Pick<FunctionParams, "returns" | "line">) =>
      `Return ${returns}${line ? ` (${line})` : returns.includes("__") ? ", which types with the target 'structures' writes" : ""}, or change the pipe's output.`,
  ],
} as const;

export type FunctionFault = keyof typeof FUNCTION_FAULTS;

export const badFunction = defineError<FunctionParams>({
  code: "method.function_invalid",
  errorType: "function_invalid",
  summary: "A PipeFunc's function is missing, or is not written as the runtime needs.",
  message: ({ pipe, name, fault }) => `The function '${name}' of pipe '${pipe}' ${FUNCTION_FAULTS[fault][0]}.`,
  hint: (params) => FUNCTION_FAULTS[params.fault][1](params),
});

interface ImportParams {
  readonly name?: string;
  /** The module that it is imported from. */
  readonly from?: string | undefined;
  /** The import that would work. */
  readonly line?: string | undefined;
  readonly suggestions?: readonly string[];
}

type Words = (params: ImportParams) => string;

const write =
  (otherwise: string, lead = ""): Words =>
  ({ line }) =>
    `${lead}${line ? `Write: ${line}` : otherwise}`;

const IMPORT_FAULTS = {
  unbound: [
    ({ name }) => `it uses '${name}', which it never imports or defines`,
    write("Import it, or correct the name."),
  ],
  early: [
    ({ name }) => `it uses '${name}' before it imports or defines it`,
    () => "Move that import or definition above this line.",
  ],
  type_only: [
    ({ name }) => `it imports '${name}' only under TYPE_CHECKING, and the runtime needs it`,
    ({ line }) =>
      line
        ? `Add at the top of the file, outside 'if TYPE_CHECKING:': ${line}`
        : "Move that import out of the 'if TYPE_CHECKING:' block, to the top of the file.",
  ],
  relative: [
    ({ name }) => `it imports from '${name}', and the runtime does not load this file as part of such a package`,
    write("Move what it needs into this file, or into a file beside it, and import that by its bare name."),
  ],
  no_module: [({ name }) => `there is no module '${name}'`, write("Correct the path, or remove the import.")],
  not_beside: [
    ({ name }) =>
      `there is no module '${name}' beside it, where the runtime looks for the imports of a file of classes`,
    write("", "Keep the two files in one folder: the method's top, if a function's module imports them too. "),
  ],
  not_at_top: [
    ({ name }) => `it has both a function and structure classes, so it cannot import '${name}' from a subfolder`,
    write(
      "",
      "Move it and the file that it imports to the method's top folder, and take the folder out of function_name. ",
    ),
  ],
  not_generated: [
    ({ name }) => `the method has no module '${name}'`,
    () => "Call types with the target 'structures', and write its code to structures.py in the method's folder.",
  ],
  no_name: [
    ({ name, from }) => `'${name}' cannot be imported from '${from}'`,
    write("Correct the name, or remove the import."),
  ],
  hidden: [
    ({ name }) => `it imports from a folder that '${name}' hides`,
    ({ name }) => `Rename '${name}', or the folder.`,
  ],
  no_attribute: [({ name, from }) => `the module '${from}' has no '${name}'`, () => "Correct the name."],
  class_as_module: [
    ({ name }) => `it reads '${name}' on the class datetime, as if that were the module`,
    ({ name }) => `Write '${name}' alone here, with: from datetime import ${name}`,
  ],
  type_arguments: [
    ({ name }) => `'${name}' has the wrong number of types in its brackets`,
    () => "Dict takes two, and Optional, List and Set one. For either of two types, write A | B.",
  ],
  quoted_union: [
    () => "it joins a quoted type to another with '|'",
    () => 'Put the quotes around the whole, as "Bill | None", or remove them.',
  ],
  circular: [
    ({ name, from }) => `it imports '${name}' from '${from}', which imports it back before defining that`,
    () => "Move what both need into a third module, or import it inside the function that uses it.",
  ],
  late_future: [() => "a __future__ import follows another statement", () => "Make it the file's first statement."],
  uncompiled: [
    () =>
      "it has an 'await', a 'yield', a 'break', a 'continue' or an 'import *' where none can stand, or names a parameter or an argument twice",
    () => "For an 'await', write 'async def'. Else move the statement, or remove the second name.",
  ],
  stops: [
    () => "it raises, returns or exits as it is imported",
    () => "Move this under 'if __name__ == \"__main__\":'.",
  ],
  unannotated: [
    ({ name }) => `the attribute '${name}' of a class has no type`,
    ({ name }) => `Write '${name}: TYPE = …' for a field, or '${name}: ClassVar[TYPE] = …' for a constant.`,
  ],
  hides_type: [
    ({ name }) => `the field '${name}' has the name of its own type, which its value then hides`,
    ({ name }) => `Rename the field, or import the type under another name, as '${name} as ${name}_type'.`,
  ],
  not_a_type: [
    ({ name }) => `'${name}' is not a type`,
    () =>
      "Use a class such as datetime.datetime, list[str], typing.Any, an Enum, or one that extends StructuredContent.",
  ],
  regex: [
    ({ name }) => `the field '${name}' has 'regex', which pydantic 2 removed`,
    () => "Write 'pattern' in its place.",
  ],
  removed_keyword: [
    ({ name }) => `the field '${name}' has 'const' or 'unique_items', which pydantic 2 removed`,
    () => "Remove it, and give the field a Literal or a set as its type.",
  ],
  two_defaults: [
    ({ name }) => `the field '${name}' has two defaults`,
    () => "Keep one of the first argument, 'default' and 'default_factory'. Name the others, as description=\"…\".",
  ],
  validator_form: [
    ({ name }) => `the validator '${name}' is not declared as pydantic 2 needs`,
    () =>
      'Write @field_validator("FIELD") over a class method (cls, value), or @model_validator(mode="after") over a method (self).',
  ],
  no_field: [({ name }) => `a validator names the field '${name}', which its class lacks`, () => "Correct the name."],
  dataclass: [
    ({ name }) => `the class '${name}' is a dataclass`,
    () => "Remove @dataclass: a StructuredContent needs none.",
  ],
  deferred: [
    ({ name }) => `the runtime cannot resolve '${name}' in a deferred annotation when it asks a model for the class`,
    () => "Remove 'from __future__ import annotations' from this file, and any quotes around this annotation.",
  ],
} as const satisfies Record<string, readonly [message: Words, hint: Words]>;

export interface ImportFault extends ImportParams {
  readonly fault: keyof typeof IMPORT_FAULTS;
}

const failsToLoad = {
  message: (params: ImportFault & { file: string }) =>
    `The runtime cannot use '${params.file}': ${IMPORT_FAULTS[params.fault][0](params)}.`,
  hint: (params: ImportFault) => IMPORT_FAULTS[params.fault][1](params),
};

export const brokenFunctionModule = defineError<ImportFault & { file: string }>({
  ...failsToLoad,
  code: "method.function_invalid",
  errorType: "function_invalid",
  summary: "A module that a function needs would fail to import.",
});

export const brokenClassModule = defineError<ImportFault & { file: string }>({
  ...failsToLoad,
  code: "method.concept_invalid",
  errorType: "python_class_invalid",
  summary: "A file of structure classes would fail to import, or has a class that pydantic refuses.",
});

export const shadowingModule = defineError<{ file: string; module: string }>({
  code: "method.function_invalid",
  errorType: "function_invalid",
  summary: "A module of the method has the name of one of Python's own, or of a package that the runtime needs.",
  message: ({ file, module }) => `'${file}' would take the place of the installed module '${module}'.`,
  hint: ({ module }) => `Rename '${module}', or move it into a folder of the method's own, as funcs/.`,
});

export const pythonSyntax = defineError<{ reason: string }>({
  code: "method.syntax",
  errorType: "python_syntax_error",
  summary: "A Python file of the method does not parse.",
  message: ({ reason }) => `The file is not valid Python: ${reason}.`,
  hint: () => "Mend it here. The runtime reads every Python file of the method.",
});

export const uncheckedPython = defineWarning<{ owner: string; unchecked: string }>({
  code: "mthds_mcp.python_unchecked",
  errorType: "python_not_run",
  summary: "Python is read as text and never run, so some of it cannot be checked.",
  message: ({ owner, unchecked }) => `${owner} was read as text and not run. Not checked: ${unchecked}.`,
  hint: () => "Validate with the runtime, where the method's requirements are installed, to check the rest.",
});

export const namedAfterClass = defineWarning<{ concept: string }>({
  code: "mthds_mcp.concept_named_after_class",
  errorType: "concept_named_after_class",
  summary: "A concept with no structure has the name of one of the runtime's classes, and so takes that class.",
  message: ({ concept }) =>
    `Concept '${concept}' has no structure, so it takes the runtime's own class of that name, with that class's fields.`,
  hint: () => 'If it is plain text, add refines = "Text" or rename it. To build on a native, refine that native.',
});
