// An MCP client builds a small method phase by phase, meets one error, mends it, and dry-runs it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import type { Result, Success, ToolName } from "../src/index.js";

const root = mkdtempSync(join(tmpdir(), "mthds-demo-"));
const client = new Client({ name: "demo", version: "1" });
await client.connect(
  new StdioClientTransport({ command: process.execPath, args: ["dist/cli.js", "serve", "--root", root] }),
);
await client.listTools();

async function call<Name extends ToolName>(name: Name, args: Record<string, unknown>): Promise<Result<Name>> {
  return (await client.callTool({ name, arguments: args })).structuredContent as Result<Name>;
}

async function step<Name extends ToolName>(
  name: Name,
  args: Record<string, unknown>,
  show: (result: Success<Name>) => unknown,
): Promise<Success<Name>> {
  const result = await call(name, args);
  if (!result.success) throw new Error(`${name} failed: ${result.message}`);
  const shown = show(result);
  console.log(`\n▸ ${name}\n${typeof shown === "string" ? shown.trimEnd() : JSON.stringify(shown, null, 2)}`);
  return result;
}

try {
  await step(
    "models",
    { type: ["llm"] },
    ({ presets }) => `${presets?.llm?.length} presets, such as $${presets?.llm?.[0]?.name}`,
  );

  const structure = {
    summary: "The request in one sentence",
    team: { choices: ["billing", "support"], description: "Who should answer", required: true },
  };
  const ticket = await step(
    "concept",
    { spec: { concept_code: "Ticket", description: "What a message asks for", structure } },
    ({ toml }) => toml,
  );

  const specs = [
    {
      type: "PipeLLM",
      pipe_code: "read_message",
      description: "Make a ticket of a message",
      inputs: { message: "Text" },
      output: "Ticket",
      model: "$writing-factual",
      prompt: "Make a ticket of this message.\n\n@message",
    },
    {
      type: "PipeCompose",
      pipe_code: "write_note",
      description: "Tell the team",
      inputs: { ticket: "Ticket" },
      output: "Text",
      template: "For $ticket.team: $ticket.sumary",
    },
    {
      type: "PipeSequence",
      pipe_code: "route_message",
      description: "Read a message and pass it on",
      inputs: { message: "Text" },
      output: "Text",
      steps: [
        { pipe: "read_message", result: "ticket" },
        { pipe: "write_note", result: "note" },
      ],
    },
  ];
  const pipes: string[] = [];
  for (const spec of specs) pipes.push((await step("pipe", { spec }, ({ toml }) => toml)).toml);

  const bundle = {
    domain: "helpdesk",
    main_pipe: "route_message",
    concepts: [ticket.toml],
    pipes,
    output: "helpdesk/bundle.mthds",
  };
  await step("assemble", bundle, ({ validation }) => `Wrote ${bundle.output}; is_valid: ${validation.is_valid}`);

  const method = { path: "helpdesk" };
  const verdict = await call("validate", method);
  console.log(`\n▸ validate\n${JSON.stringify(verdict.validation_errors, null, 2)}`);
  await step("fix", method, ({ diff }) => diff);
  await step("validate", method, ({ is_valid, total_pipes }) => `is_valid: ${is_valid}, ${total_pipes} pipes`);
  await step("graph", method, ({ drawing }) => drawing);
  const { inputs } = await step("inputs", method, (result) => result.inputs);
  const mock_outputs = { read_message: { summary: "Charged twice in May", team: "billing" } };
  await step("run", { ...method, inputs, mock_outputs }, ({ output, model_calls }) => ({ output, model_calls }));
} finally {
  await client.close();
  rmSync(root, { recursive: true });
}
