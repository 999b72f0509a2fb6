import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../support/folders.js";
import { assertEveryTool, assertTold, BAD, GOOD, type Trial, type User } from "./user.js";

interface Start {
  readonly subtype?: string;
  readonly tools: string[];
  readonly skills: string[];
}

async function setUp(user: User): Promise<string> {
  Object.assign(user.env, {
    ANTHROPIC_BASE_URL: user.model.url,
    ANTHROPIC_API_KEY: "unused",
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
    DISABLE_AUTOUPDATER: "1",
  });
  writeFiles(user.home, {
    ".claude.json": JSON.stringify({ projects: { [user.project]: { hasTrustDialogAccepted: true } } }),
  });
  return `version ${await user.types("claude --version")}`;
}

/** One whole turn, in which the model validates a good bundle and then writes a bad one. */
async function* chat(user: User, prefix: string): AsyncGenerator<string, Start> {
  const calls = [
    { tool: `${prefix}validate`, input: { path: GOOD.path } },
    { tool: "Write", input: { file_path: join(user.project, BAD.path), content: BAD.text } },
  ];
  const allowed = calls.map(({ tool }) => tool).join();
  let printed = "";
  const turns = await user.model.play(calls, async () => {
    printed = await user.types(`claude -p Go --verbose --output-format stream-json --allowedTools ${allowed}`);
  });
  const events = printed.split("\n").flatMap((line): Start[] => (line.startsWith("{") ? [JSON.parse(line)] : []));
  const start = events.find(({ subtype }) => subtype === "init");
  assert.ok(start, printed);
  yield assertEveryTool(start.tools, prefix);
  assertTold(turns, 0, GOOD.verdict);
  yield "calls validate, and the model gets the verdict";
  assertTold(turns, 1, BAD.verdict);
  yield "the hook tells the model of a bad edit";
  return start;
}

export const claudeCode: Trial = async function* (user) {
  yield await setUp(user);
  await user.types(user.reads("README.md", /(claude mcp add [^`\n]+)/));
  writeFiles(user.project, { ".claude/settings.json": user.hookRecipe() });
  assert.match(await user.types("claude mcp list"), /mthds: .* Connected/);
  yield "connects";
  yield* chat(user, "mcp__mthds__");
};

export const claudePlugin: Trial = async function* (user) {
  await setUp(user);
  for (const manifest of ["marketplace", "plugin"])
    await user.types(`claude plugin validate --strict .claude-plugin/${manifest}.json`, user.clone);
  yield "passes validate --strict";
  // As when it comes from a git URL, with no build.
  rmSync(join(user.clone, "dist"), { recursive: true });
  await user.types(user.reads("README.md", /(claude plugin install [^`\n#]+)/), user.clone);
  // This waits for the first start's build. A turn does not, and would begin with no tools.
  assert.match(await user.types("claude mcp list"), /mthds: .* Connected/);
  yield "builds itself, and connects";
  const { skills } = yield* chat(user, "mcp__plugin_mthds_mthds__");
  const own = readdirSync(join(user.clone, "skills")).map((name) => `mthds:${name}`);
  assert.deepEqual(skills.filter((name) => name.startsWith("mthds:")).sort(), own.sort());
  yield `has all ${own.length} skills`;
};
