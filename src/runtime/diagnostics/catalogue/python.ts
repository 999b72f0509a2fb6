import { defineError, defineWarning } from "../diagnostic.js";

const SIGNATURE = "Write it as: @pipe_func() def name(working_memory: WorkingMemory) -> TextContent.";

const FUNCTION_FAULTS = {
  no_module: [
    "is in no module of the method",
    "Put it in a .py file under the method's folder, and validate the folder and not the bundle alone.",
  ],
  two_modules: ["is in both a module and a package of one name", "Remove one of them."],
  shadows: ["is in a module named after one of Python's own", "Rename the module."],
  undefined: [
    "is not defined at the top level of its module",
    "Define it there with 'def'; an import or an assignment is not enough.",
  ],
  unmarked: ["is not marked with @pipe_func()", SIGNATURE],
  parameters: ["does not take exactly 'working_memory: WorkingMemory'", SIGNATURE],
  no_return: ["does not declare one content class as its return type", SIGNATURE],
  return_type: [
    "does not return the class of the pipe's output",
    "Return the native's own class for a native, as TextContent; the class that a concept's structure names for a concept; and ListContent[…] for a list.",
  ],
  unimported: [
    "uses a name that its module never imports",
    "Import pipe_func, WorkingMemory and the class that it returns.",
  ],
} as const;

export type FunctionFault = keyof typeof FUNCTION_FAULTS;

export const badFunction = defineError<{ pipe: string; name: string; fault: FunctionFault }>({
  code: "method.function_invalid",
  errorType: "function_invalid",
  summary: "A PipeFunc's function is missing, or is not written as the runtime needs.",
  message: ({ pipe, name, fault }) => `The function '${name}' of pipe '${pipe}' ${FUNCTION_FAULTS[fault][0]}.`,
  hint: ({ fault }) => FUNCTION_FAULTS[fault][1],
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
