import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createWorkspace } from "../../../src/runtime/create-workspace.js";
import { bundle, llm, manifest, prompting, TEXT, template } from "../../support/methods.js";
import { errorTypes, folder, project, warningTypes } from "../../support/project.js";

const clean = bundle({ m: template(TEXT, "Café «$t»\nend") }, {}, { main_pipe: "m" });

describe("files as people save them", () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
  it.each([
    ["a byte order mark", (text) => `\uFEFF${text}`, 3],
    ["UTF-16", utf16, 3],
    ["UTF-16, big-endian", (text) => utf16(text).swap16(), 3],
    ["CRLF and no last line break", (text) => text.replaceAll("\n", "\r\n").trimEnd(), 0],
  ])("%s gives the same result, and fix makes it plain", async (_, save, warnings) => {
    const files = {
      "Mes méthodes/b.mthds": clean,
      "Mes méthodes/METHODS.toml": manifest("example.com/a/bb", 'main_pipe = "m"\n[exports.d]\npipes = ["m"]\n'),
      "Mes méthodes/inputs.json": '{"t": "thé"}\n',
    };
    const { call, read } = project(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])));
    const result = await call("run", { path: "Mes méthodes" });
    expect(result.output.content.text).toBe("Café «thé»\nend");
    expect(warningTypes(result)).toEqual(Array(warnings).fill("encoding_refused_by_runtime"));
    await call("fix", { path: "Mes méthodes" });
    for (const [name, text] of Object.entries(files)) expect(read(name)).toBe(warnings > 0 ? text : save(text));
  });

  it.each([
    ["encoding_invalid", Buffer.from(clean, "latin1"), clean],
    ["markdown_fence", `\`\`\`toml\n${clean}\`\`\`\n`, clean],
    [
      "curly_quotes",
      "domain = “d”\ndescription = “It’s “so” good”\n",
      'domain = "d"\ndescription = "It’s “so” good"\n',
    ],
  ])("%s is named, and repaired only when asked", async (type, saved, repaired) => {
    const { call, read } = project({ "b.mthds": saved });
    expect(errorTypes(await call("validate", { path: "." }))).toEqual([type]);
    expect((await call("fix", { path: "." })).applied).toEqual([]);
    expect((await call("fix", { path: ".", unsafe: true })).validation.is_valid).toBe(true);
    expect(read("b.mthds")).toBe(repaired);
  });

  it.each(["b.plx", "b.MTHDS"])("%s is read with a warning, and renamed when asked", async (name) => {
    const { call, root } = project({ [name]: clean });
    expect(warningTypes(await call("validate", { path: name }))).toEqual(["extension_refused_by_runtime"]);
    expect((await call("fix", { path: name, unsafe: true })).validation.warnings).toEqual([]);
    expect(readdirSync(root)).toEqual(["b.mthds"]);
  });
});

describe("nothing outside the roots is reached", () => {
  it("by .., an absolute path or a link", async () => {
    const outside = folder({ "secret.mthds": clean });
    const { call, root } = project({ "m/b.mthds": bundle({ m: llm({ i: "Image" }) }) });
    symlinkSync(outside, join(root, "door"));
    symlinkSync(join(outside, "new.mthds"), join(root, "dangling.mthds"));
    for (const path of [
      join(outside, "secret.mthds"),
      `../${outside.split("/").at(-1)}`,
      "door/secret.mthds",
      "dangling.mthds",
    ]) {
      for (const [name, args] of [
        ["validate", { path }],
        ["validate", { path: "m", library_dirs: [path] }],
        ["assemble", { domain: "d", output: `${path.replace(".mthds", "")}.mthds` }],
        ["inputs", { path: "m", from_files: [path] }],
      ]) {
        expect(await call(name, args)).toMatchObject({ error_type: "PathOutsideRootsError", error_domain: "input" });
      }
      expect(await call("run", { path: "m", inputs: { i: path } })).toMatchObject({
        code: "input.file_unreadable",
        message: expect.stringContaining("outside"),
      });
    }
    expect(await call("validate", { files: { "../b.mthds": clean } })).toMatchObject({ error_type: "ArgumentError" });
    expect(readdirSync(outside)).toEqual(["secret.mthds"]);
  });

  it("by a link in a method's folder", async () => {
    const outside = folder({ "secret.mthds": "the secret", "in.json": '{"t": "secret"}' });
    const { call, root } = project({ "b.mthds": clean });
    symlinkSync(join(outside, "in.json"), join(root, "inputs.json"));
    expect(await call("run", { path: "." })).toMatchObject({ code: "input.missing" });
    symlinkSync(join(outside, "secret.mthds"), join(root, "c.mthds"));
    expect(errorTypes(await call("validate", { path: "." }))).toEqual(["tree_entry_invalid"]);
  });
});

it("refuses a named pipe without waiting on it", async () => {
  const { call, root } = project();
  execFileSync("mkfifo", [join(root, "p.mthds")]);
  expect(await call("validate", { path: "p.mthds" })).toMatchObject({
    error_domain: "input",
    message: expect.stringContaining("not a regular file"),
  });
});

it("names the base in a missing file's error", async () => {
  const { call, root } = project();
  expect(await call("validate", { path: "gone" })).toMatchObject({
    error_type: "FileNotFoundError",
    hint: expect.stringContaining(root),
  });
});

it("writes nothing when read-only", async () => {
  const { call, root, home } = project(
    {
      "b.mthds": bundle({ m: prompting(TEXT, "$t") }),
      "c/b.mthds": `\uFEFF${bundle({ x: prompting(TEXT, "$t") })}`,
      "c/METHODS.toml": manifest("example.com/a/bb"),
    },
    { readOnly: true },
  );
  const calls = [
    ["assemble", { domain: "d", output: "n.mthds" }],
    ["fix", { path: "c" }],
    ["inputs", { path: "b.mthds", save: true }],
    ["validate", { path: "b.mthds", graph: true }],
    ["package", { action: "lock", path: "c" }],
  ];
  for (const [name, args] of calls)
    expect(await call(name, args)).toMatchObject({ error_type: "ReadOnlyError", error_domain: "config" });
  expect([readdirSync(root, { recursive: true }).length, readdirSync(home)]).toEqual([4, []]);
});

describe("a write", () => {
  const open = (root) => createWorkspace({ base: root, roots: [root], readOnly: false, env: {} });

  it("changes all files or none, and never one that changed since it was read", () => {
    const { root, read, write } = project({ a: "old a", b: "old b" });
    const workspace = open(root);
    const files = ["a", "b"].map((path) => ({ path, content: "new", replaces: workspace.readText(path) }));
    write({ b: "theirs" });
    expect(() => workspace.write(files)).toThrow("has changed since it was read");
    expect(() => workspace.write([files[0], { path: "gone", content: null, replaces: true }])).toThrow(
      "cannot be written",
    );
    expect([read("a"), read("b"), readdirSync(root)]).toEqual(["old a", "theirs", ["a", "b"]]);
  });

  it("keeps a file's mode", () => {
    const { root } = project({ a: "old" });
    chmodSync(join(root, "a"), 0o600);
    open(root).write([{ path: "a", content: "new", replaces: true }]);
    expect([
      statSync(join(root, "a")).mode & 0o777,
      readFileSync(join(root, "a"), "utf8"),
      existsSync(join(root, "b")),
    ]).toEqual([0o600, "new", false]);
  });
});
