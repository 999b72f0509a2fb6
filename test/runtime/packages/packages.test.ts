import { execSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { describe, expect, it } from "vitest";
import { meets } from "../../../src/runtime/packages/versions.js";
import { bundle, llm, manifest, sequence, step, TEXT, template } from "../../support/methods.js";
import { command } from "../../support/process.js";
import { errorTypes, project, warningTypes, writeFiles } from "../../support/project.js";
import { at, consumer, relay, world } from "./world.js";

it("goes from init through a diamond of dependencies to a dry run with the repositories deleted", async () => {
  const pipes = { m: sequence(TEXT, "Memo", step("left->d.say", "t"), step("right->d.say", "t")) };
  const { act, call, publish, read, write, remotes, home, cached } = world({
    "main.mthds": bundle(pipes, { Memo: { refines: "left->d.Note" } }, { main_pipe: "m" }),
  });
  for (const version of ["1.0.0", "1.2.0", "1.3.0"])
    publish("base", version, { more: { ".gitignore": "*.log", ".secret": "x", "docs/b.md": "b" } });
  publish("left", "1.0.0", { dependencies: { base: "^1.0.0" }, pipes: relay });
  publish("right", "2.0.0", { dependencies: { base: ">=1.1.0, <2.0.0" }, pipes: relay });

  expect(await act("init", { address: at("app") })).toMatchObject({
    package: { name: "app", main_pipe: "m" },
    exports: { d: ["m"] },
  });
  write({ "METHODS.toml": `# Mine\n${read("METHODS.toml")}` });
  await act("add", { address: at("left"), version: "^1.0.0" });
  expect(await act("add", { address: at("right"), version: "2.*" })).toMatchObject({ alias: "right" });
  expect(read("METHODS.toml")).toMatch(/^# Mine\n/);
  expect((await call("validate", { path: "." })).validation_errors[0]).toMatchObject({
    code: "method.dependency_missing",
    hint: expect.stringContaining("'install'"),
  });

  await act("lock");
  const lock = read("methods.lock");
  expect(Object.entries(parse(lock)).map(([address, { version }]) => `${address} ${version}`)).toEqual([
    `${at("base")} 1.2.0`,
    `${at("left")} 1.0.0`,
    `${at("right")} 2.0.0`,
  ]);
  const listed = execSync("sha256sum METHODS.toml docs/b.md main.mthds | sha256sum", { cwd: cached("base/1.2.0") });
  expect(parse(lock)[at("base")]).toMatchObject({
    digest: `sha256:${String(listed).slice(0, 64)}`,
    source: `https://${at("base")}.git`,
  });
  expect((await act("lock")).changes).toEqual([]);
  expect(read("methods.lock")).toBe(lock);

  rmSync(join(home, ".mthds"), { recursive: true });
  expect((await act("install")).packages.map(({ fetched }) => fetched)).toEqual([true, true, true]);
  rmSync(remotes, { recursive: true });
  expect(await act("install")).toMatchObject({ success: true });
  expect(await act("validate")).toMatchObject({ is_valid: true });
  const result = await call("run", { path: ".", inputs: { t: "hi" } });
  expect(result.output.content.text).toBe("base 1.2.0: base 1.2.0: hi");
  expect(warningTypes(result)).toContain("refused_by_runtime");
  expect((await call("graph", { path: "." })).drawing).toContain("say [PipeCompose]");
  expect((await call("methods", { cache: true })).methods.map(({ name }) => name)).toEqual(["base", "left", "right"]);
});

it("names the chains of a conflict and of a cycle", async () => {
  const { act, publish, write, root } = world(consumer({ base: "^1.0.0", left: "1.0.0" }));
  publish("base", "1.0.0");
  publish("left", "1.0.0", { dependencies: { base: "^2.0.0" } });
  expect((await act("lock")).chains).toEqual([
    `${at("app")} → ${at("base")} ^1.0.0`,
    `${at("app")} → ${at("left")} 1.0.0 → ${at("base")} ^2.0.0`,
  ]);
  publish("base", "2.0.0", { dependencies: { left: "1.0.0" } });
  write(consumer({ left: "1.0.0" }));
  expect(await act("lock")).toMatchObject({
    error_type: "DependencyCycleError",
    message: expect.stringMatching(/left 1.0.0 → .*base 2.0.0 → .*left/),
  });
  expect(existsSync(join(root, "methods.lock"))).toBe(false);
});

it("updates, and the fingerprint moves only with the meaning", async () => {
  const { act, publish, read, write } = world(consumer({ base: "^1.0.0" }));
  const fingerprint = () => parse(read("methods.lock"))[at("base")].fingerprint;
  const pipes = { say: template(TEXT, "$t") };
  publish("base", "1.0.0", { pipes });
  await act("lock");
  const first = fingerprint();
  publish("base", "1.1.0", { pipes: { say: template({ t: "native.Text" }, "$t") } });
  expect((await act("update")).changes).toEqual([]);
  expect((await act("update", { latest: true })).changes).toEqual([
    { address: at("base"), change: "updated", from: "1.0.0", to: "1.1.0" },
  ]);
  expect([fingerprint(), read("METHODS.toml")]).toEqual([first, expect.stringContaining('"^1.1.0"')]);
  publish("base", "2.0.0");
  write(consumer({ base: "^2.0.0" }));
  expect(errorTypes(await act("install"))).toEqual(["lock_stale"]);
  await act("update");
  expect(fingerprint()).not.toBe(first);
});

describe("integrity", () => {
  it("names a cached file that changed", async () => {
    const { act, call, publish, cached } = world(consumer({ base: "1.0.0" }));
    publish("base", "1.0.0");
    await act("install");
    writeFiles(cached("base/1.0.0"), { "main.mthds": "changed" });
    for (const result of [await act("install"), await call("validate", { path: "." })])
      expect(result).toMatchObject({ error_type: "IntegrityError", changed_files: ["main.mthds"] });
  });

  it("installs nothing from a tag that was moved, or from a package with a link", async () => {
    const { act, publish, cached } = world(consumer({ base: "1.0.0" }));
    publish("base", "1.0.0");
    await act("lock");
    rmSync(cached("base"), { recursive: true });
    publish("base", "1.0.0", { more: { "new.md": "" } });
    expect(await act("install")).toMatchObject({ error_type: "IntegrityError" });
    publish("base", "1.0.0", { before: (root) => symlinkSync("..", join(root, "up")) });
    expect(await act("lock")).toMatchObject({ message: expect.stringContaining("symbolic link") });
    expect(existsSync(cached("base"))).toBe(false);
  });

  it("leaves one whole package after installs at once", async () => {
    const own = world(consumer({ base: "1.0.0" }));
    own.publish("base", "1.0.0");
    await own.act("lock");
    rmSync(own.cached("base"), { recursive: true });
    const results = await Promise.all([1, 2, 3].map(() => command(own, ["pkg", "install"])));
    expect(results.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0]);
    expect(readdirSync(own.cached("base"))).toEqual([".1.0.0.sha256", "1.0.0"]);
  });

  it("tells an old lock to be written anew", async () => {
    const { act, publish } = world({
      ...consumer({ base: "1.0.0" }),
      "methods.lock": `["${at("base")}"]\nversion = "1.0.0"\nhash = "sha256:00"\n`,
    });
    publish("base", "1.0.0");
    expect(errorTypes(await act("install"))).toEqual(["lock_outdated"]);
    expect(await act("lock")).toMatchObject({ success: true });
  });
});

it.each(["--upload-pack=x/y.z", "git.example/../../x", "git.example/-x/y", "git.example//x"])(
  "refuses the address %s",
  async (address) => {
    const { act, read } = world(consumer({}));
    expect(await act("add", { address, alias: "x" })).toMatchObject({ error_type: "ArgumentError" });
    expect(read("METHODS.toml")).toBe(consumer({})["METHODS.toml"]);
  },
);

it("takes a local path and a full address without git, and only exported pipes", async () => {
  const lib = {
    "METHODS.toml": manifest(at("base")),
    "main.mthds": bundle({ say: llm(TEXT), secret: llm(TEXT) }, {}, { main_pipe: "say" }),
  };
  const { call, write, root } = project({ "app/METHODS.toml": manifest(at("app")) }, { env: { PATH: "" } });
  for (const path of ["lib", ".mthds/methods/any"]) writeFiles(join(root, path), lib);
  expect(await call("package", { action: "add", path: "app", local_path: "../lib" })).toMatchObject({
    dependencies: { base: { version: "^1.0.0" } },
  });
  const calling = (reference) => {
    write({ "app/main.mthds": bundle({ m: sequence(TEXT, "Text", step(reference, "x")) }) });
    return call("validate", { path: "app" });
  };
  expect(warningTypes(await calling("base->d.say"))).toEqual(["refused_by_runtime", "refused_by_runtime"]);
  write({ "app/METHODS.toml": manifest(at("app")) });
  expect(await calling(`${at("BASE")}/base->d.say`)).toMatchObject({ is_valid: true, warnings: [] });
  expect(warningTypes(await calling(`${at("base")}/base@v1->d.say`))).toEqual(["tag_refused_by_runtime"]);
  expect((await calling(`${at("base")}->d.say`)).validation_errors).toMatchObject([
    { code: "method.dependency_missing", hint: expect.stringContaining(`write '${at("base")}/base'`) },
  ]);
  expect(errorTypes(await calling(`${at("base")}/base->d.secret`))).toEqual(["pipe_not_exported"]);
});

it.each([
  ["1.4.0", "~1.4.0, !=1.4.1", true],
  ["1.4.1", "~1.4.0, !=1.4.1", false],
  ["1.0.9", "1.0", true],
  ["1.0.1", "==1.0.0", false],
  ["2.0.0-rc.1", "*", false],
])("%s meets %s: %s", (version, constraint, expected) => expect(meets(version, constraint)).toBe(expected));
