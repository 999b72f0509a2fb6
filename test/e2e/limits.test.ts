import { readdirSync } from "node:fs";
import { execa } from "execa";
import { expect, it } from "vitest";
import { longMethod } from "../../bench/speed/methods.js";
import { bundle, holding, llm, prompting, sequence, step, TEXT } from "../support/methods.js";
import { CLI, connect } from "../support/process.js";
import { project } from "../support/project.js";

const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const levels = Object.fromEntries(
  count(18, (at) => [
    `p${at}`,
    at === 17 ? llm(TEXT) : sequence(TEXT, "Text", ...count(4, () => step(`p${at + 1}`, "t"))),
  ]),
);
const fanOut = bundle(levels, {}, { main_pipe: "p0" });
const doubling = Object.fromEntries(
  count(40, (at) => [
    `C${at}`,
    { structure: { a: holding(at ? `C${at - 1}` : "Text"), b: holding(at ? `C${at - 1}` : "Text") } },
  ]),
);
const half = (domain) => longMethod(10_001, false).replace('"long"', `"${domain}"`);

it.each(
  [
    ["4 MiB", "validate", { content: `# ${"x".repeat(12 * 2 ** 20)}` }],
    ["2000 bundles", "validate", { files: Object.fromEntries(count(2001, (at) => [`${at}.mthds`, 'domain = "d"'])) }],
    ["20000 pipes", "validate", { files: { "a.mthds": half("a"), "b.mthds": half("b") } }],
    ["64", "validate", { content: `a = ${"[".repeat(100_000)}` }],
    ["64", "validate", { content: `${"a.".repeat(100_000)}a = 1` }],
    [
      "64",
      "validate",
      {
        content: bundle({
          a: prompting({}, `{{ ${"(".repeat(100_000)} }}`.replace(" }}", `1${")".repeat(100_000)} }}`)),
        }),
      },
    ],
    ["64", "concept", { spec: `{"a": ${"[".repeat(3000)}${"]".repeat(3000)}}` }],
    [
      "1 MiB",
      "validate",
      { content: bundle({ a: prompting({}, "{% for a in range(9999) %}{{ 'x' * 999 }}{% endfor %}") }) },
    ],
    [
      "100000 turns",
      "validate",
      {
        content: bundle({
          a: prompting({}, "{% for a in range(999) %}{% for b in range(999) %}{% endfor %}{% endfor %}"),
        }),
      },
    ],
    ["100000 values", "validate", { content: bundle({ a: llm({ x: "C39" }) }, doubling) }],
    ["100000 steps", "run", { content: fanOut, mock_inputs: true }],
  ].map(([limit, name, args]) => ({ limit, name, args })),
)("$name names the limit of $limit, under a 512 MB heap", async ({ limit, name, args }) => {
  const { call } = await connect(project(), { nodeFlags: ["--max-old-space-size=512"] });
  const result = await call(name, args);
  expect(result.error_domain).toBe("input");
  expect((result.validation_errors?.[0] ?? result).message).toContain(`limit of ${limit}`);
});

it("validates and draws eighteen levels that each call the next four times", async () => {
  const { call } = await connect(project());
  expect(await call("validate", { content: fanOut })).toMatchObject({ is_valid: true });
  expect((await call("graph", { content: fanOut, format: "json" })).graph.nodes).toHaveLength(3 + 17 * 4);
});

it("keeps the old file when the disk takes no more", async () => {
  const { root, env, read } = project({ "b.mthds": "old" });
  const args = ["assemble", "--domain", "d", "--description", "x".repeat(9000), "--output", "b.mthds", "--overwrite"];
  const { stderr } = await execa(
    "sh",
    ["-c", 'trap "" XFSZ; ulimit -f 2; exec "$@"', "sh", process.execPath, CLI, ...args],
    { cwd: root, env, reject: false },
  );
  expect(JSON.parse(stderr)).toMatchObject({ error_type: "FileSystemError", error_domain: "runtime" });
  expect([read("b.mthds"), readdirSync(root)]).toEqual(["old", ["b.mthds"]]);
});

it("refuses a message of more than 64 MiB, and answers the next", async () => {
  const { root, env } = project();
  const ping = (id, padding) => `${JSON.stringify({ jsonrpc: "2.0", id, method: "ping", params: { padding } })}\n`;
  const input = ping(1, "x".repeat(65 * 2 ** 20)) + ping(2, "");
  const { stdout } = await execa(process.execPath, [CLI, "serve"], { cwd: root, env, input });
  expect(stdout.split("\n").map((line) => JSON.parse(line))).toMatchObject([
    { id: null, error: { message: expect.stringContaining("limit of 64 MiB") } },
    { id: 2, result: {} },
  ]);
});
