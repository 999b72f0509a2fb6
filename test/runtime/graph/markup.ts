import { bundle, condition, llm, TEXT } from "../../support/methods.js";

export const MARKUP = '</script><img src=x onerror="window.hit=1"> "]; click n1 `x` %%\n--> \u001b[2J';
export const hostile = bundle(
  {
    m: condition(TEXT, "Text", "t", { [MARKUP]: "a" }),
    a: { ...llm({}, "Text", { prompt: MARKUP.replace("%%", "") }), description: MARKUP },
  },
  {},
  { main_pipe: "m" },
);
