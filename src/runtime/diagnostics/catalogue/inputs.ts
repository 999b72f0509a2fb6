import { listNames } from "../../text/wording.js";
import { defineWarning } from "../diagnostic.js";

export const placeholderInput = defineWarning<{ name: string; text: string | undefined }>({
  code: "mthds_mcp.input_placeholder",
  errorType: "input_placeholder",
  summary: "A dry run's input still holds a placeholder.",
  message: ({ name, text }) =>
    text === undefined
      ? `Input '${name}' is the same as the template's placeholder.`
      : `Input '${name}' still holds the placeholder '${text}', on which a live run is refused.`,
  hint: () => "Give its real value, or call inputs with assign or from_files.",
});

export const tableNote = defineWarning<{ name: string; file: string; note: string }>({
  code: "mthds_mcp.spreadsheet",
  errorType: "spreadsheet_note",
  summary: "A spreadsheet was read, but not all of it, or on an assumption.",
  message: ({ name, file, note }) => `Input '${name}': ${file} ${note}.`,
  hint: () => "If that is not what you want, change the file, or the concept's fields.",
});

export const classInTypes = defineWarning<{
  concept: string;
  className: string;
  unread: readonly string[];
  isLeftOut: boolean;
}>({
  code: "mthds_mcp.types_partial",
  errorType: "types_from_class",
  summary: "The types of a concept whose structure is a Python class hold only what the class's text shows.",
  message: ({ concept, className, unread, isLeftOut }) =>
    isLeftOut
      ? `Concept '${concept}' is left out, as it has the class ${className} already.`
      : `The type of concept '${concept}' is read from the text of the class ${className}, without its validators, bounds and defaults.${unread.length > 0 ? ` It takes any value for ${listNames(unread)}.` : ""}`,
  hint: ({ isLeftOut }) =>
    isLeftOut ? "Import that class from its own module." : "For exact types, write the structure in the bundle.",
});
