import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, Option } from "commander";
import { runMain, UsageError, userPath } from "../support/command.js";
import { claudeCode, claudePlugin } from "./claude-code.js";
import { codex } from "./codex.js";
import { geminiCli } from "./gemini-cli.js";
import { hasOnlyLoopback, install, runOffline } from "./install.js";
import { startModel } from "./model.js";
import { type Trial, User } from "./user.js";

const TRIALS: Readonly<Record<string, Trial>> = { claude: claudeCode, codex, gemini: geminiCli, plugin: claudePlugin };

const { folder, only, offline } = new Command("npm run test:hosts --")
  .description("Try the README's set-up in the real Claude Code, Codex and Gemini CLI, with no account and no network.")
  .option("--folder <folder>", "where to install them", userPath, join(homedir(), ".cache", "mthds-mcp-hosts"))
  .addOption(new Option("--only <trial>", "run one trial").choices(Object.keys(TRIALS)))
  .addOption(new Option("--offline").hideHelp())
  .parse()
  .opts<{ folder: string; only?: string; offline?: boolean }>();

async function runTrials(): Promise<boolean> {
  if (!hasOnlyLoopback()) throw new UsageError("The hosts are run only where there is no network but loopback.");
  const model = await startModel();
  let failures = 0;
  for (const [name, trial] of Object.entries(TRIALS).filter(([own]) => own === (only ?? own))) {
    try {
      for await (const shown of trial(new User(folder, model))) console.log(`ok    ${name.padEnd(8)}${shown}`);
    } catch (error) {
      failures++;
      console.log(`FAIL  ${name.padEnd(8)}${error instanceof Error ? error.message : error}`);
    }
  }
  model.close();
  return failures === 0;
}

await runMain(async () => {
  if (offline) return runTrials();
  await install(folder);
  return runOffline([process.execPath, fileURLToPath(import.meta.url), ...process.argv.slice(2), "--offline"]);
});
