import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { expect, it } from "vitest";
import { bundle, manifest, sequence, step, TEXT, template } from "../../support/methods.js";
import { command } from "../../support/process.js";
import { project, warningTypes } from "../../support/project.js";
import { at, consumer, relay, world } from "./world.js";

const KIT = `${at("kit")}/kit`;
const saying = (text) => bundle({ say: template(TEXT, text) }, { Note: { refines: "Text" } }, { main_pipe: "say" });
const calling = (name) => bundle({ m: sequence(TEXT, "Text", step(`${name}->d.say`, "x")) }, {}, { main_pipe: "m" });

function siblings(more = {}) {
  const own = project({
    "app/main.mthds": calling(KIT),
    "kit/METHODS.toml": manifest(at("kit"), '[exports.d]\npipes = ["say"]\n'),
    "kit/main.mthds": saying("one $t"),
    "kit/old.txt": "",
    "kit/.env": "KEY=1",
    ...more,
  });
  return {
    ...own,
    vendor: (args) => own.call("package", { action: "vendor", path: "app", ...args }),
    run: () => own.call("run", { path: "app", inputs: { t: "x" } }),
  };
}

it("copies a package in, warns when its source moves on, and refreshes it", async () => {
  const { vendor, run, write, root } = siblings();
  const copy = join(root, "app/.mthds/methods/kit");
  expect((await run()).validation_errors[0].hint).toContain("'vendor'");
  expect(await vendor({ local_path: "../kit" })).toMatchObject({
    packages: [{ address: KIT, path: copy, change: "added", pipes: [`${KIT}->d.say`] }],
    is_valid: true,
    warnings: [],
  });
  write({ "kit/main.mthds": saying("two $t") });
  rmSync(join(root, "kit/old.txt"));
  const stale = await run();
  expect([stale.output.content.text, warningTypes(stale)]).toEqual(["one x", ["stale_copy"]]);

  expect((await vendor()).packages).toMatchObject([{ change: "updated" }]);
  expect((await vendor()).packages).toMatchObject([{ change: "unchanged" }]);
  expect(readdirSync(copy)).toEqual([".vendored.json", "METHODS.toml", "main.mthds"]);
  rmSync(join(root, "kit"), { recursive: true });
  expect(await run()).toMatchObject({ output: { content: { text: "two x" } }, warnings: [] });
});

it("replaces an edited copy only by force", async () => {
  const { vendor, write, read } = siblings();
  await vendor({ local_path: "../kit" });
  write({ "app/.mthds/methods/kit/main.mthds": saying("mine $t") });
  expect(await vendor()).toMatchObject({ error_type: "FileExistsError" });
  expect(read("app/.mthds/methods/kit/main.mthds")).toBe(saying("mine $t"));
  await vendor({ force: true });
  expect(read("app/.mthds/methods/kit/main.mthds")).toBe(saying("one $t"));
});

it("gives two packages of one name a folder each", async () => {
  const { vendor, root } = siblings({ "b/METHODS.toml": manifest("git.example/b/kit"), "b/x.mthds": saying("$t") });
  await vendor({ local_path: "../kit" });
  expect((await vendor({ local_path: join(root, "b") })).packages[0].path).toBe(join(root, "app/.mthds/methods/kit_2"));
});

it.each([
  ["../nowhere", "FileNotFoundError"],
  [".", "ArgumentError"],
  ["../bare", "PackageError"],
  ["../..", "PathOutsideRootsError"],
])("refuses local_path %s, and writes nothing", async (local_path, error_type) => {
  const { vendor, root } = siblings({ "bare/x.mthds": saying("$t") });
  expect(await vendor({ local_path })).toMatchObject({ error_type });
  expect(readdirSync(join(root, "app"))).toEqual(["main.mthds"]);
});

it("rewrites references with inline, and no other word", async () => {
  const head = `# Mine\r\n${manifest(at("app"), 'main_pipe = "m"\n[exports.d]\npipes = ["m"]')}\r\n`;
  const text = (name) =>
    `domain = "d"\nmain_pipe = "m"\n# k->d.say is theirs\n[concept.Memo]\ndescription = "k->d.Note"\nrefines = '${name}->d.Note'\n` +
    `[pipe.m]\ntype = "PipeSequence"\ndescription = "d"\ninputs = { t = "Memo" }\noutput = "Text"\nsteps = [ {pipe="${name}->d.say", result="x"} ]\n`;
  const { vendor, read, run } = siblings({
    "app/METHODS.toml": `${head}[dependencies.k]\r\naddress = "${at("kit")}"\r\nversion = "1.0.0"\r\npath = "../kit"\r\n`,
    "app/main.mthds": text("k"),
  });
  const { warnings } = await vendor();
  expect(warnings.filter(({ hint }) => hint.includes("inline: true"))).toHaveLength(2);
  expect(read("app/main.mthds")).toBe(text("k"));
  expect(warningTypes(await vendor({ inline: true }))).toEqual(["refinement_emptied_by_runtime"]);
  expect([read("app/main.mthds"), read("app/METHODS.toml")]).toEqual([text(KIT), head]);
  expect((await run()).output.content.text).toBe("one x");
});

it("fetches, and makes the runtime load a dependency's own dependency", async () => {
  const own = world({ ...consumer({ left: "1.0.0" }), "main.mthds": calling("left") });
  own.publish("base", "1.0.0");
  own.publish("left", "1.0.0", { dependencies: { base: "1.0.0" }, pipes: relay });
  expect((await command(own, ["pkg", "vendor", "--inline"])).json).toMatchObject({ is_valid: true, warnings: [] });
  rmSync(join(own.home, ".mthds"), { recursive: true });
  const run = () => own.call("run", { path: ".", inputs: { t: "x" } });
  expect(await run()).toMatchObject({ output: { content: { text: "base 1.0.0: x" } }, warnings: [] });
  expect(own.read(".mthds/methods/left/METHODS.toml")).not.toContain("dependencies");

  const loader = join(own.root, "vendored_packages.mthds");
  rmSync(loader);
  expect(warningTypes(await run())).toEqual(["package_refused_by_runtime"]);
  expect((await own.act("vendor")).changed_files).toEqual([loader]);
  own.write({ "main.mthds": calling(`${at("base")}/base`) });
  await own.act("vendor");
  expect(existsSync(loader)).toBe(false);
});

it("warns of a copy that the lock has left behind", async () => {
  const { act, publish } = world(consumer({ base: "1.0.0" }));
  for (const version of ["1.0.0", "1.1.0"]) publish("base", version);
  await act("vendor", { inline: true });
  await act("add", { address: at("base"), version: "1.1.0" });
  await act("lock");
  expect(warningTypes(await act("validate"))).toContain("stale_copy");
  expect(await act("vendor", { inline: true })).toMatchObject({ packages: [{ version: "1.1.0" }], warnings: [] });
});

it.each([
  ["d", "", { d: { pipes: ["m"] } }],
  ["d", '[exports.d]\npipes = ["n"]', { d: { pipes: ["m", "n"] } }],
  ["d.e", "[exports]", { d: { e: { pipes: ["m"] } } }],
  ["d.e", '[exports."d.e"]\npipes = []', { "d.e": { pipes: ["m"] } }],
  ["d", "[exports.d.e]\npipes = []", { d: { pipes: ["m"], e: { pipes: [] } } }],
])("lists the main pipe of %s among the exports %j, in the method and in the copy", async (domain, exports, listed) => {
  const pipes = { m: template(TEXT, "$t"), n: template(TEXT, "$t") };
  const { vendor, run, read } = siblings(
    Object.fromEntries(
      ["app", "kit"].flatMap((name) => [
        [`${name}/METHODS.toml`, manifest(at(name), `main_pipe = "m"\n${exports}`)],
        [`${name}/main.mthds`, bundle(pipes, {}, { domain })],
      ]),
    ),
  );
  expect(warningTypes(await run())).toContain("manifest_refused_by_runtime");
  expect(warningTypes(await vendor({ local_path: "../kit" }))).not.toContain("manifest_refused_by_runtime");
  for (const folder of ["app", "app/.mthds/methods/kit"])
    expect(parse(read(`${folder}/METHODS.toml`)).exports).toEqual(listed);
});
