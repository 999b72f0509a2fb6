import { existsSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
import { afterAll, expect, it, onTestFinished } from "vitest";

const executablePath = [
  process.env.CHROMIUM_PATH,
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
].find((path) => path && existsSync(path));
if (!executablePath) console.warn("Skipped the browser tests: no Chromium was found. Set CHROMIUM_PATH to run them.");

export const inBrowser = it.skipIf(!executablePath);

let browser: Browser | undefined;
afterAll(() => browser?.close());

/** An offline page, of the size that a small laptop leaves. The test fails if it logs, throws or fetches anything. */
export async function newPage(options = {}) {
  browser ??= await chromium.launch({ executablePath });
  const page = await browser.newPage({ offline: true, viewport: { width: 1366, height: 650 }, ...options });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error));
  page.on("console", (message) => message.type() !== "debug" && problems.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  return page;
}
