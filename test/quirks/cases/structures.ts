import { bundle, field, operator, pythonFunction } from "../../support/methods.js";
import { refused, valid } from "../case.js";

const returning = (name) => ({
  "main.mthds": bundle(
    { m: operator("PipeFunc", {}, "Note", { function_name: "fns.shout" }) },
    { Note: { structure: { text: field("text") } } },
  ),
  "fns.py": pythonFunction(name, { extra: `class ${name}(StructuredContent):\n    text: str\n` }),
});

export default {
  "structure-class-name": [valid(returning("d__Note")), refused("function_invalid", returning("Note"))],
};
