import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import {
  bundle,
  llm,
  manifest,
  operator,
  prompting,
  pythonFunction,
  sequence,
  step,
  TEXT,
} from "../../support/methods.js";
import { errorTypes, folder, inline, project, warningTypes } from "../../support/project.js";

const caller = bundle({ m: sequence({}, "Text", step("lib.tools.a", "x")) }, {}, { main_pipe: "m" });
const library = (pipes = { a: llm() }) => bundle(pipes, {}, { domain: "lib.tools" });

describe("a method of several files", () => {
  it("is loaded whole from its folder, and a lone bundle sees no neighbour", async () => {
    const { call } = project({ "m/main.mthds": caller, "m/sub/lib.mthds": library(), "other/x.mthds": "not toml" });
    expect(await call("validate", { path: "m" })).toMatchObject({ is_valid: true, total_pipes: 2 });
    expect(errorTypes(await call("validate", { path: "m/main.mthds" }))).toEqual(["unknown_pipe"]);
    expect(await call("validate", { path: "m/main.mthds", library_dirs: ["m"] })).toMatchObject({
      is_valid: true,
      total_pipes: 1,
    });
  });

  it("takes library_dirs, else PIPELEXPATH, and checks their pipes with all", async () => {
    const shared = folder({ "lib.mthds": library({ a: llm(), bad: prompting({}, "{{ 1 // 0 }}") }) });
    const { call } = project({ "main.mthds": caller, "empty/note.txt": "" }, { env: { PIPELEXPATH: shared } });
    expect(await call("validate", { path: "main.mthds" })).toMatchObject({ is_valid: true });
    expect(await call("validate", { path: "main.mthds", all: true })).toMatchObject({
      validation_errors: [{ location: { file: join(shared, "lib.mthds") } }],
    });
    expect(errorTypes(await call("validate", { path: "main.mthds", library_dirs: ["empty"] }))).toEqual([
      "unknown_pipe",
    ]);
  });

  it("leaves out what the standard leaves out", async () => {
    const twin = library();
    const files = {
      "a.mthds": twin,
      "a.plx": twin,
      ".gitignore": "old/\n",
      "old/a.mthds": twin,
      ".hidden/a.mthds": twin,
      "node_modules/a.mthds": twin,
      "env/pyvenv.cfg": "",
      "env/a.mthds": twin,
    };
    expect(await inline("validate", files)).toMatchObject({ is_valid: true, total_pipes: 1 });
  });

  it("reports a clash with both places", async () => {
    expect(await inline("validate", { "a.mthds": library(), "b.mthds": library() })).toMatchObject({
      validation_errors: [
        { code: "method.name_conflict", location: { file: "b.mthds" }, other_location: { file: "a.mthds" } },
      ],
    });
  });

  it("lets a pipe meet its signature in another file, if they agree", async () => {
    const signature = library({ a: { output: "Text" } });
    expect(await inline("validate", { "a.mthds": signature, "b.mthds": library() })).toMatchObject({
      is_runnable: true,
    });
    expect(
      errorTypes(await inline("validate", { "a.mthds": signature, "b.mthds": library({ a: llm(TEXT) }) })),
    ).toEqual(["signature_mismatch"]);
  });

  it.each([
    ["", ["pipe_not_exported"]],
    ['[exports.lib.tools]\npipes = ["a"]', []],
    ['[exports.lib.tools]\npipes = ["a", "gone"]', ["export_unresolved"]],
    ['licence = "MIT"\n[exports.lib.tools]\npipes = ["a"]', ["unknown_key"]],
  ])("follows a manifest with %j", async (more, types) => {
    expect(
      errorTypes(
        await inline("validate", {
          "main.mthds": caller,
          "lib.mthds": library(),
          "METHODS.toml": manifest("example.com/a/tools", more),
        }),
      ),
    ).toEqual(types);
  });

  it("does not blame a reference for a file that does not parse", async () => {
    expect(errorTypes(await inline("validate", { "main.mthds": caller, "lib.mthds": "domain = " }))).toEqual([
      "toml_syntax_error",
    ]);
  });
});

describe("Python, read as text", () => {
  const func = (output = "Text", concepts = {}) =>
    bundle({ a: operator("PipeFunc", {}, output, { function_name: "funcs.text.shout" }) }, concepts);
  const check = (python, text = func()) => inline("validate", { "bundle.mthds": text, "funcs/text.py": python });

  it("is never run, and a warning says what was not checked", async () => {
    const { call, root } = project({
      "bundle.mthds": func(),
      "funcs/text.py": pythonFunction("TextContent", { extra: "import numpy\nopen('ran', 'w')\ndef g():\n    yield" }),
    });
    expect(await call("run", { path: "." })).toMatchObject({
      success: true,
      warnings: [{ error_type: "python_not_run", message: expect.stringContaining("'numpy'") }],
    });
    expect(existsSync(join(root, "ran")) || existsSync("ran")).toBe(false);
  });

  it.each([
    ["not marked", pythonFunction("TextContent", { marker: "@pipe_func" })],
    ["does not take exactly", pythonFunction("TextContent", { parameters: "memory: WorkingMemory" })],
    ["does not return the class", pythonFunction("ListContent[TextContent]")],
    ["one content class", pythonFunction("TextContent | None")],
    ["not defined at the top level", "from other import shout\n"],
    ["never imports", pythonFunction().replace(/.*text_content.*/, "")],
  ])("finds a function that is: %s", async (words, python) => {
    expect((await check(python)).validation_errors).toMatchObject([
      { code: "method.function_invalid", message: expect.stringContaining(words) },
    ]);
  });

  it.each(["def (:\n", "x = 1\n  y = 2\n"])("locates the syntax error in %j", async (broken) => {
    expect(await check(broken)).toMatchObject({
      validation_errors: [{ error_type: "python_syntax_error", location: { file: "funcs/text.py" } }],
    });
  });

  it("takes a concept's fields from its class", async () => {
    const extra =
      'from typing import Literal\nfrom pydantic import Field\nclass Bill(StructuredContent):\n    payer: str = Field(description="Who pays")\n    tags: list[str] = []\n    kind: Literal["a", "b"]\n';
    const files = (prompt) => ({
      "b.mthds": bundle({ a: prompting({ b: "Bill" }, prompt) }, { Bill: { structure: "Bill" } }),
      "m.py": pythonFunction("Bill", { extra }),
    });
    const result = await inline("inputs", files("$b.payer"));
    expect(result.inputs.b.content).toEqual({ payer: "payer_value", tags: ["tags_item_value"], kind: "a" });
    expect(result.schema.properties.b.properties.content.required).toEqual(["payer", "kind"]);
    expect(warningTypes(result)).toEqual(["python_not_run"]);
    expect(errorTypes(await inline("validate", files("$b.payee")))).toEqual(["template_render_failed"]);
  });
});

describe("a concept with no structure, named after one of the runtime's classes", () => {
  const reading = (code, prompt, concept = {}) =>
    inline("validate", { "b.mthds": bundle({ a: prompting({ b: code }, prompt) }, { [code]: concept }) });

  it.each([
    ["PageContent", "$b.text_and_images.text"],
    ["NumberContent", "$b.number"],
    ["StructuredContent", "$b"],
    ["StuffContent", "$b"],
  ])("gives %s that class's fields and not a text's, with a warning", async (code, prompt) => {
    const result = await reading(code, prompt);
    expect(result.is_valid).toBe(true);
    expect(warningTypes(result)).toEqual(["concept_named_after_class"]);
    expect((await reading(code, "$b.text")).is_valid).toBe(false);
  });

  it("refuses the class of lists", async () => {
    expect(errorTypes(await reading("ListContent", "$b"))).toEqual(["invalid_concept"]);
  });

  it.each([
    ["PageContent", { refines: "Text" }],
    ["ListContent", { refines: "Text" }],
    ["EmailContent", {}],
  ])("leaves %s with %j a text", async (code, concept) => {
    const result = await reading(code, "$b.text", concept);
    expect(result.is_valid).toBe(true);
    expect(warningTypes(result)).toEqual([]);
  });
});
