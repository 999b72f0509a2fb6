import { llm, prompting, TEXT } from "../../support/methods.js";
import { refuses } from "../../support/verdicts.js";

refuses(
  [
    "an input named place_holder",
    ["extraneous_input_variable at pipe.a.inputs.place_holder"],
    { a: llm({ place_holder: "Text" }) },
  ],
  ["an undeclared variable", ["missing_input_variable at pipe.a.prompt: x"], { a: prompting({}, "$x") }],
  [
    "a misspelt variable, as one error",
    ["missing_input_variable at pipe.a.prompt: topik"],
    { a: prompting({ topic: "Text" }, "$topik") },
  ],
  ["an unread input", ["extraneous_input_variable at pipe.a.inputs.t"], { a: prompting(TEXT, "Go") }],
  ["an inline @input, as one error", ["inline_block_sigil at pipe.a.prompt: @t"], { a: prompting(TEXT, "See @t now") }],
  ["an input named self", ["invalid_name_syntax at pipe.a.inputs.self"], { a: llm({ self: "Text" }) }],
);
