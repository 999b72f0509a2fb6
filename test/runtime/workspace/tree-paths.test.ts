import { expect, it } from "vitest";
import { bundle, llm } from "../../support/methods.js";
import { errorTypes, inline, project } from "../../support/project.js";

const MAIN = { "main.mthds": bundle({ a: llm() }) };

it.skipIf(process.platform === "win32").each(["a:b.txt", "a\\b/c.txt", "a\tb"])(
  "refuses a file named %j unless it is ignored",
  async (name) => {
    const { call, write } = project({ ...MAIN, [name]: "" });
    expect(errorTypes(await call("validate", { path: "." }))).toEqual(["tree_path_invalid"]);
    write({ ".gitignore": "a*\n" });
    expect(errorTypes(await call("validate", { path: "." }))).toEqual([]);
  },
);

it.each([
  ["maß", "MASS", ["tree_paths_collide"]],
  ["ος", "οσ", ["tree_paths_collide"]],
  ["Docs", "docs/a", ["tree_paths_collide"]],
  ["é/a", "e\u0301/b", ["tree_paths_collide"]],
  ["Docs/a", "docs/b", []],
  ["ı", "I", []],
])("with %j beside %j gives %j", async (one, other, errors) => {
  expect(errorTypes(await inline("validate", { ...MAIN, [one]: "", [other]: "" }))).toEqual(errors);
});
