// An MCP client builds a method of ten pipes in one call, meets one error, mends it, and dry-runs and tests it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import type { Result, Success, ToolName } from "../src/index.js";
import { HELPDESK } from "./helpdesk.js";

const root = mkdtempSync(join(tmpdir(), "mthds-demo-"));
const client = new Client({ name: "demo", version: "1" });
await client.connect(
  new StdioClientTransport({ command: process.execPath, args: ["dist/cli.js", "serve", "--root", root] }),
);
await client.listTools();

/** Each call's arguments and its result, as compact JSON. */
const cost = { exchanges: 0, sent: 0, received: 0 };

async function step<Name extends ToolName>(
  name: Name,
  args: Record<string, unknown>,
  show: (result: Success<Name>) => string | undefined,
): Promise<void> {
  const result = (await client.callTool({ name, arguments: args })).structuredContent as Result<Name>;
  if (!result.success) throw new Error(`${name} failed: ${result.message}`);
  cost.exchanges += 1;
  cost.sent += JSON.stringify(args).length;
  cost.received += JSON.stringify(result).length;
  console.log(`\n▸ ${name}\n${show(result)?.trimEnd()}`);
}

function verdictText({ is_valid, validation_errors = [] }: Success<"fix">["validation"]): string {
  const errors = validation_errors.map(({ location, message, hint }) => `line ${location.line}: ${message} ${hint}`);
  return [`is_valid: ${is_valid}`, ...errors].join("\n");
}

try {
  await step("guide", {}, ({ text }) => `Read the language: ${text.length} characters`);

  const output = "helpdesk/bundle.mthds";
  await step(
    "assemble",
    { ...HELPDESK, output, brief: true },
    ({ validation }) => `Wrote ${HELPDESK.pipe_specs.length} pipes to ${output}\n${verdictText(validation)}`,
  );

  const path = "helpdesk";
  await step("fix", { path, brief: true }, ({ applied, validation }) =>
    [...applied.map(({ description }) => description), verdictText(validation)].join("\n"),
  );

  const inputs = { messages: ["You charged me twice in May", "Cheap watches!"] };
  const mock_calls = { read_message: [{ summary: "Charged twice in May", team: "billing" }, { team: "spam" }] };
  const mock_outputs = { answer_billing: "We have refunded it.", find_trend: "Double charges" };
  await step(
    "run",
    { path, inputs, mock_calls, mock_outputs, brief: true },
    ({ output, model_calls }) => `${JSON.stringify(output?.content)}\nA live run would make ${model_calls} model calls`,
  );
  const { exchanges, sent, received } = cost;

  await step(
    "test",
    { path, generate: true },
    ({ passed, coverage: { pipes, outcomes } }) =>
      `${passed} cases pass, and reach ${pipes.covered} of ${pipes.total} pipes and ${outcomes.covered} of ${outcomes.total} outcomes`,
  );
  await step("graph", { path }, ({ drawing }) => drawing);
  console.log(
    `\nFrom the first call to a passing dry run: ${exchanges} exchanges and ${sent + received} characters (${sent} sent, ${received} received).`,
  );
} finally {
  await client.close();
  rmSync(root, { recursive: true });
}
