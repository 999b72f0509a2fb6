import { readFileSync } from "node:fs";
import { z } from "zod/v3";
import { zodToJsonSchema } from "zod-to-json-schema";
import { code, errorsPage, markdownTable } from "../src/guide/reference-pages.js";
import { WORKFLOWS } from "../src/guide/workflows.js";
import { itemSchema } from "../src/schemas/results.js";
import { listTool, type PlainSchema } from "../src/tools/listing.js";
import { loadTools } from "../src/tools/table.js";
import { quirkTags } from "./quirk-tags.js";

const NOTICE = "<!-- Made by `npm run docs`. Edit the source, not this file. -->\n";

function typeOf({ type = "any", enum: choices, items, properties }: PlainSchema): string {
  if (choices) return choices.map(code).join(", ");
  if (type === "array") return `list of ${typeOf(items ?? {})}`;
  const keys = Object.keys(properties ?? {});
  if (keys.includes("error_type")) return "items";
  return keys.includes("is_valid") ? "what `validate` gives" : keys.length > 0 ? code(`{${keys.join(", ")}}`) : type;
}

function fieldsTable(head: string, { properties = {}, required = [] }: PlainSchema): string {
  const rows = Object.entries(properties).map(([name, schema]) => [
    required.includes(name) ? `**${code(name)}**` : code(name),
    typeOf(schema),
    schema.description ?? "",
  ]);
  return markdownTable([head, "Type", ""], rows);
}

const schemaOf = (schema: z.ZodTypeAny): PlainSchema =>
  zodToJsonSchema(schema, { $refStrategy: "none" }) as PlainSchema;

async function toolsPage(): Promise<string> {
  const sections = (await loadTools()).map((tool) =>
    [
      `## ${tool.name}`,
      tool.description,
      fieldsTable("Argument", listTool(tool).inputSchema),
      fieldsTable("Result", schemaOf(z.object(tool.output))),
    ].join("\n\n"),
  );
  return `# Tools

Every result is one JSON object with \`success\`, sent both as \`structuredContent\` and as text. A failure has \`error: true\`, \`error_type\`, \`error_domain\`, \`retryable\`, \`message\` and \`hint\` ([error codes](errors.md)). \`is_valid\` is there exactly when a verdict was reached. A long list is cut, and a field that ends in \`omitted\` then counts the rest.

A tool that loads a method takes exactly one of \`path\`, \`content\` and \`files\`. Names in bold are required, or always present. An item of \`validation_errors\` or \`warnings\` has:

${fieldsTable("Field", schemaOf(itemSchema))}

${sections.join("\n\n")}
`;
}

function skills(): [string, string][] {
  const tools = "The tools are those of the mthds-mcp server. Without it, each is a command: `mthds-mcp TOOL --help`.";
  return WORKFLOWS.map(({ name, description, steps }) => [
    `skills/mthds-${name}/SKILL.md`,
    `---\nname: mthds-${name}\ndescription: ${description}\n---\n${NOTICE}\n${steps}\n\n${tools}\n`,
  ]);
}

/** The page's own text, then the quirks that are tagged in the source. */
function referencePage(): string {
  const source = "scripts/pages/reference-runtime.md";
  const rows = quirkTags().map(({ id, sentence, file }) => [`[${code(id)}](../${file})`, sentence]);
  const table = markdownTable(["Quirk", "What the reference does"], rows);
  const notice = `<!-- Made by \`npm run docs\`. Edit ${source}, not this file. -->\n`;
  return `${notice}${readFileSync(source, "utf8").trimEnd()}\n\n${table}\n`;
}

/** By path, the files that are made from the table of tools, the catalogue, the guide and the tagged quirks. */
export async function generatedFiles(): Promise<Map<string, string>> {
  return new Map([
    ["docs/tools.md", NOTICE + (await toolsPage())],
    ["docs/errors.md", NOTICE + errorsPage()],
    ["docs/reference-runtime.md", referencePage()],
    ...skills(),
  ]);
}
