import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect, it } from "vitest";
import { longMethod, typicalBundle } from "../../bench/speed/methods.js";
import { CLI, connect } from "../support/process.js";
import { folder, project } from "../support/project.js";

const KEYWORDS = ["type", "properties", "required", "items", "enum", "description", "minimum", "maximum"];

function checkSchema(schema, depth) {
  expect(KEYWORDS).toEqual(expect.arrayContaining(Object.keys(schema)));
  expect([typeof schema.type, depth <= 2, schema.type !== "array" || !!schema.items]).toEqual(["string", true, true]);
  for (const inner of [...Object.values(schema.properties ?? {}), ...(schema.items ? [schema.items] : [])])
    checkSchema(inner, depth + 1);
}

it("lists tools that every host takes, with no subprocess on the PATH", async () => {
  const { tools, client } = await connect(project({}, { env: { PATH: "" } }));
  expect(tools.map(({ name }) => name).join(" ")).toBe(
    "guide concept pipe assemble validate inputs run test models fix edit graph types methods package",
  );
  expect(JSON.stringify(tools).length).toBeLessThan(24_000);
  const shownToModels = tools.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }));
  expect(JSON.stringify(shownToModels).length).toBeLessThan(16_000);
  expect(JSON.stringify(tools)).not.toMatch(/\$schema|\$ref|anyOf|additionalProperties/);
  expect(client.getInstructions().length).toBeLessThan(2000);
  for (const { name, description, inputSchema, outputSchema, annotations } of tools) {
    checkSchema(inputSchema, 0);
    expect([inputSchema.type, outputSchema.type]).toEqual(["object", "object"]);
    expect([name, description.length < 1024, JSON.stringify(inputSchema).length < 4000]).toEqual([name, true, true]);
    expect(Object.keys(annotations)).toEqual(["readOnlyHint", "destructiveHint", "openWorldHint"]);
  }
  expect(tools.filter(({ annotations }) => annotations.readOnlyHint).map(({ name }) => name)).toEqual([
    "guide",
    "concept",
    "pipe",
    "models",
    "methods",
  ]);
});

it("with --brief, answers briefly unless a call says otherwise", async () => {
  const { call } = await connect(project(), { flags: ["--brief"] });
  const content = typicalBundle(0);
  expect(await call("validate", { content })).not.toHaveProperty("validated_pipes");
  expect(await call("validate", { content, brief: false })).toHaveProperty("validated_pipes");
});

it("repairs what hosts do to arguments, and never a string", async () => {
  const { call } = await connect(project());
  const sent = {
    files: JSON.stringify({ "b.mthds": typicalBundle(0) }),
    path: "",
    pipe: null,
    library_dirs: "null",
    mock_inputs: "true",
    trace_offset: "1",
  };
  expect((await call("run", sent)).trace[0].depth).toBe(1);
  expect(await call("validate", { content: '{"a": 1}' })).toMatchObject({
    validation_errors: [{ code: "method.syntax" }],
  });
});

it("answers bad input with a structured failure, and lives on", async () => {
  const { call } = await connect(project());
  expect(await call("run", { dryrun: true })).toMatchObject({
    error_type: "ArgumentError",
    error_domain: "input",
    hint: expect.stringMatching(/'dry_run'.*mock_inputs/),
  });
  expect(await call("validate", {})).toMatchObject({ message: expect.stringContaining("exactly one") });
  expect(await call("concept", { spec: "{" })).toMatchObject({ error_type: "JSONDecodeError" });
  expect(await call("models", {})).toMatchObject({ success: true });
});

it("keeps default results small, and says what it cut", async () => {
  const { call } = await connect(project());
  const results = [
    await call("validate", { content: longMethod(500, true) }),
    await call("validate", { content: longMethod(500, false) }),
    await call("run", { content: longMethod(500, false), mock_inputs: true }),
    await call("models", {}),
  ];
  expect(results).toMatchObject([
    { validation_errors_omitted: 484 },
    { validated_pipes_omitted: 450 },
    { trace_omitted: 460 },
    {},
  ]);
  for (const result of results) expect(JSON.stringify(result).length).toBeLessThan(10_240);
});

it("takes its base from --root, else the client's roots, else the working directory", async () => {
  const [own, offered] = [project(), folder()];
  const prepare = (client) =>
    client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: [{ uri: pathToFileURL(offered).href }] }));
  const baseOf = async (options) => (await (await connect(own, options)).call("validate", { path: "gone" })).hint;
  expect(await baseOf({ prepare, capabilities: { roots: {} } })).toContain(own.root);
  expect(await baseOf({ prepare, capabilities: { roots: {} }, flags: [] })).toContain(offered);
  expect(await baseOf({ flags: [] })).toContain(own.root);
});

it.each(["end", "SIGINT", "SIGTERM", "SIGHUP"])(
  "refuses an unknown first request, writes only protocol, and exits on %s",
  async (how) => {
    const child = spawn(process.execPath, [CLI], { cwd: folder() });
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
    });
    child.stdin.write(
      'not json\n{"jsonrpc":"2.0","id":1,"method":"server/discover"}\n{"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"models","arguments":null}}\n',
    );
    await expect.poll(() => output.split("\n").length).toBe(3);
    if (how === "end") child.stdin.end();
    else child.kill(how);
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(
      output
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toMatchObject([{ error: { code: -32601 } }, { result: { isError: false } }]);
  },
);
