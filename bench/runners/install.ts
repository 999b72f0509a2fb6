import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { UsageError } from "../support/command.js";
import { scratchFolder, writeFiles } from "../support/folders.js";

export const RUNNER_KEY = "key-of-the-runner";

/** Installs the runners unless they are there, and gives an environment in which their only provider is ours. */
export async function prepareRunners(venv: string, providerUrl: string): Promise<Record<string, string>> {
  const bin = join(venv, "bin");
  if (!existsSync(join(bin, "uvicorn"))) {
    console.log(`Installing pipelex-api 0.92.2 (Elastic License 2.0, about 480 MB) in ${venv}`);
    await execa("python3", ["-m", "venv", venv]);
    await execa(join(bin, "pip"), ["install", "--quiet", "pipelex-api==0.92.2"], { stdio: "inherit" });
  }
  const { stdout: packages } = await execa(join(bin, "python"), [
    "-c",
    "import site; print(site.getsitepackages()[0])",
  ]);
  const home = scratchFolder();
  cpSync(join(packages, "pipelex", "kit", "configs"), join(home, ".pipelex"), { recursive: true });
  const backends = `[internal]\nenabled = true\n\n[openai]\nenabled = true\nendpoint = "${providerUrl}"\napi_key = "unused"\n`;
  writeFiles(home, { ".pipelex/inference/backends.toml": backends });
  return {
    HOME: home,
    PATH: bin + delimiter + process.env.PATH,
    DO_NOT_TRACK: "1",
    PIPELEX_METHODS_FETCH_ON_MISS: "false",
  };
}

/** Starts `pipelex-api` on loopback, with a key. */
export async function startApi(env: Record<string, string>): Promise<{ url: string; folder: string; stop(): void }> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  const options = {
    cwd: scratchFolder(),
    env: { ...env, AUTH_MODE: "api_key", API_KEY: RUNNER_KEY },
    extendEnv: false,
    reject: false,
    stdio: "ignore",
  } as const;
  const child = execa("uvicorn", ["pipelex_api.main:app", "--host", "127.0.0.1", "--port", String(port)], options);
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; tries < 120 && child.exitCode === null; tries++) {
    if (
      await fetch(`${url}/health`).then(
        ({ ok }) => ok,
        () => false,
      )
    )
      return { url, folder: options.cwd, stop: () => void child.kill() };
    await sleep(500);
  }
  throw new UsageError("pipelex-api did not start.");
}
