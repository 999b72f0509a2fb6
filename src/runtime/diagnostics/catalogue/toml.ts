import { defineError, defineWarning } from "../diagnostic.js";

export const tomlSyntax = defineError<{ reason: string }>({
  code: "method.syntax",
  errorType: "toml_syntax_error",
  summary: "The file is not TOML.",
  message: ({ reason }) => `The file is not valid TOML: ${reason}.`,
  hint: () => 'Mend the TOML here. Strings need quotes, text of several lines needs """, and a key is set only once.',
});

export const curlyQuotes = defineError({
  code: "method.syntax",
  errorType: "curly_quotes",
  summary: "A word processor's quotes stand where TOML needs straight ones.",
  message: () => "The file is not valid TOML: it has curly quotes where TOML needs straight ones.",
  hint: () => 'Write " around each string.',
});

export const markdownFence = defineError({
  code: "method.syntax",
  errorType: "markdown_fence",
  summary: "The TOML is wrapped in a Markdown fence.",
  message: () => "The file is not valid TOML: it is wrapped in a Markdown fence (```).",
  hint: () => "Remove the two fence lines.",
});

export const oddSpace = defineError<{ codePoint: string }>({
  code: "method.syntax",
  errorType: "unusual_space",
  summary: "A no-break or zero-width space, or a bare carriage return, stands between keys and values.",
  message: ({ codePoint }) => `The file is not valid TOML: it has the invisible character ${codePoint} here.`,
  hint: () => "Replace it with a plain space or line break.",
});

export const notUtf8 = defineError({
  code: "method.syntax",
  errorType: "encoding_invalid",
  summary: "The file's bytes are not UTF-8.",
  message: () => "The file is not UTF-8. It looks like Windows-1252, or another older encoding.",
  hint: () => "Save it as UTF-8.",
});

export const foreignEncoding = defineWarning<{ encoding: string }>({
  code: "mthds_mcp.encoding",
  errorType: "encoding_refused_by_runtime",
  summary: "The file has a byte order mark or is UTF-16.",
  message: ({ encoding }) => `The file's encoding is ${encoding}, which the reference runtime refuses.`,
  hint: () => "Save it as plain UTF-8.",
});

export const manifestSyntax = defineError<{ reason: string }>({
  ...tomlSyntax,
  code: "method.package_invalid",
  summary: "The manifest is not TOML.",
});
