import { defineWarning } from "../diagnostic.js";

interface Renamed {
  readonly old: string;
  readonly fresh: string;
}

export const staleName = defineWarning<Renamed & { file: string }>({
  code: "mthds_mcp.name_left_behind",
  errorType: "name_left_behind",
  summary: "After a rename, a file that `edit` does not change, such as Python, still has the old name.",
  message: ({ old, file }) => `${file} still has '${old}', and was not changed.`,
  hint: ({ fresh }) => `If it means what was renamed, write '${fresh}' there.`,
});

export const untracedField = defineWarning<Renamed>({
  code: "mthds_mcp.name_left_behind",
  errorType: "untraced_field",
  summary: "After a rename, a template reads a field of the old name on a value whose concept is not known.",
  message: ({ old }) => `'${old}' is read here on a value whose concept is not known, and was not changed.`,
  hint: ({ fresh }) => `If it is the field that was renamed, write '${fresh}' here.`,
});

export const gainedSystemPrompt = defineWarning<{ pipe: string; domain: string }>({
  code: "mthds_mcp.system_prompt_gained",
  errorType: "system_prompt_gained",
  summary: "A pipe that had no system prompt was moved to a domain that has one.",
  message: ({ pipe, domain }) => `Pipe '${pipe}' had no system prompt, and now takes that of the domain '${domain}'.`,
  hint: () => "If that is not meant, give the pipe a system_prompt of its own.",
});
