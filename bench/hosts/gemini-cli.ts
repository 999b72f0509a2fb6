import assert from "node:assert/strict";
import { writeFiles } from "../support/folders.js";
import { assertEveryTool, assertTold, GOOD, type Trial } from "./user.js";

const PREFIX = "mcp_mthds_";
const SETTINGS = {
  general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
  privacy: { usageStatisticsEnabled: false },
  telemetry: { enabled: false },
  security: { auth: { selectedType: "gemini-api-key" } },
};

export const geminiCli: Trial = async function* (user) {
  Object.assign(user.env, { GOOGLE_GEMINI_BASE_URL: user.model.url, GEMINI_API_KEY: "unused" });
  writeFiles(user.home, {
    ".gemini/settings.json": JSON.stringify(SETTINGS),
    ".gemini/trustedFolders.json": JSON.stringify({ [user.project]: "TRUST_FOLDER" }),
  });
  writeFiles(user.project, { ".gemini/settings.json": user.reads("README.md", /```json\n(\{ "mcpServers"[^`]*)```/) });
  yield `version ${await user.types("gemini --version")}`;
  assert.match(await user.types("gemini mcp list"), /mthds: .* Connected/);
  yield "connects";

  // With --prompt, the model is offered the tools of a server only if that is allowed by name.
  const turns = await user.model.play([{ tool: `${PREFIX}validate`, input: { path: GOOD.path } }], () =>
    user.types("gemini --model gemini-2.5-pro --allowed-mcp-server-names mthds --prompt Go"),
  );
  const { tools = [] } = JSON.parse(turns[0] ?? "{}") as { tools?: { functionDeclarations?: { name: string }[] }[] };
  const offered = tools.flatMap(({ functionDeclarations = [] }) => functionDeclarations.map(({ name }) => name));
  yield assertEveryTool(offered, PREFIX);
  assertTold(turns, 0, GOOD.verdict);
  yield "calls validate, and the model gets the verdict";
};
