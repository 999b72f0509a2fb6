import { expect, it } from "vitest";
import { bundle, llm, prompting } from "../support/methods.js";
import { command } from "../support/process.js";
import { folder, project } from "../support/project.js";

const FILES = {
  "good/b.mthds": bundle({ a: llm() }),
  "my method/b.mthds": bundle({ a: prompting({}, "Hi $who") }),
  "other/b.mthds": bundle({ a: prompting({}, "Hi $whom") }),
  "both/METHODS.toml": '[package]\naddress = "example.com/a/b"\nversion = "1.0.0"\ndescription = "d"\n',
  "both/a.mthds": bundle({ a: prompting({}, "Hi $who") }),
  "both/b.mthds": bundle({ b: llm() }),
};

function afterPatch(...lines) {
  const own = project(FILES);
  const patch = ["*** Begin Patch", ...lines, "*** End Patch", ""].join("\n");
  const event = { cwd: own.root, tool_name: "apply_patch", tool_input: { command: patch } };
  return command(own, ["hook"], { input: JSON.stringify(event), cwd: folder() });
}

it("tells Codex of each bad bundle that a patch adds, changes or moves", async () => {
  const { exitCode, stderr } = await afterPatch(
    "*** Update File: good/b.mthds",
    "*** Add File: my method/b.mthds",
    "*** Update File: old/b.mthds",
    "*** Move to: other/b.mthds",
  );
  expect([exitCode, stderr.match(/reads '\w+'/g)]).toEqual([2, ["reads 'who'", "reads 'whom'"]]);
  expect(stderr).not.toMatch(/(?:good|old)\/b/);
});

it("tells an error once, however many files of its method the patch touches", async () => {
  const { stderr } = await afterPatch("*** Update File: both/a.mthds", "*** Update File: both/b.mthds");
  expect(stderr.match(/reads 'who'/g)).toHaveLength(1);
});

it("is silent on deleted files, other files, and text that only looks like a header", async () => {
  const result = await afterPatch(
    "*** Delete File: gone.mthds",
    "*** Update File: notes.md",
    "+*** Add File: other/b.mthds",
    " *** Update File: other/b.mthds",
  );
  expect(result).toMatchObject({ exitCode: 0, stderr: "" });
});
