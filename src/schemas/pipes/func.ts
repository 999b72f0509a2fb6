import { scalar } from "../building-blocks.js";
import { isPythonName } from "../names.js";
import { pipeShape } from "./common.js";
import { definePipe } from "./traits.js";

const importPath = scalar("a dotted import path to a function in the method's folder, as funcs.text.shout", (value) => {
  if (typeof value !== "string") return undefined;
  const path = value.normalize("NFC");
  const segments = path.split(".");
  return segments.length > 1 && segments.every(isPythonName) && path === path.normalize("NFKC") ? path : undefined;
});

const shape = pipeShape("PipeFunc", { function_name: importPath });

export const funcPipe = definePipe(shape, {
  label: "Python",
  modelType: undefined,
  modelKeys: [],
  templates: () => [],
  construct: () => undefined,
  wiring: () => undefined,
  inheritsSystemPrompt: false,
  attaches: [],
  reader: undefined,
  hasStrictTemplates: false,
  takesOneInput: false,
  givesOneValue: false,
  outputNative: undefined,
  describesOutput: false,
  mainKeys: "function_name",
  summary:
    "Calls Python in the method's folder: `funcs.text.shout` is in `funcs/text.py`, written as `@pipe_func()` `def shout(working_memory: WorkingMemory) -> TextContent`. It is read here, and never run. The recipe `python` has a whole file.",
  example: {
    pipe_code: "shout",
    description: "Put a text in capitals",
    inputs: { text: "Text" },
    output: "Text",
    function_name: "funcs.text.shout",
  },
});
