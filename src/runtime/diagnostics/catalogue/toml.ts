import { defineError } from "../diagnostic.js";

export const tomlSyntax = defineError<{ reason: string }>({
  code: "method.syntax",
  errorType: "toml_syntax_error",
  summary: "The file is not TOML.",
  message: ({ reason }) => `The file is not valid TOML: ${reason}.`,
  hint: () => 'Mend the TOML here. Strings need quotes, text of several lines needs """, and a key is set only once.',
});
