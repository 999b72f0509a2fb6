import { join } from "node:path";
import { expect, it } from "vitest";
import { project, writeFiles } from "../../support/project.js";

const deck = (preset) => `[llm.presets]\n${preset} = { model = "gpt-4o-mini", temperature = 0.1 }\n`;

it.each([
  ["an absolute path", ({ root }) => join(root, "config"), "root"],
  ["a relative path", () => "config", "root"],
  ["a path under the home", () => "~/config", "home"],
])("takes the deck from PIPELEX_HOME, given as %s, in place of the home's", async (_, given, where) => {
  const own = project();
  writeFiles(own.home, { ".pipelex/inference/deck/x.toml": deck("of-the-home") });
  writeFiles(own[where], { "config/inference/deck/x.toml": deck("of-the-variable") });
  const listed = JSON.stringify(await own.call("models", {}, { env: { ...own.env, PIPELEX_HOME: given(own) } }));
  expect(listed).toContain("of-the-variable");
  expect(listed).not.toContain("of-the-home");
});
