import { EXTENSION_ID, RESOURCE_MIME_TYPE } from "@modelcontextprotocol/ext-apps/server";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { CLAIMS } from "../runtime/graph/claims.js";
import { inBrowser, newPage } from "../support/browser.js";
import { bundle, llm, prompting } from "../support/methods.js";
import { connect } from "../support/process.js";
import { project } from "../support/project.js";

const FILES = { "claims.mthds": CLAIMS, "bad.mthds": bundle({ a: prompting({}, "Hi $who") }) };
const capabilities = { extensions: { [EXTENSION_ID]: { mimeTypes: [RESOURCE_MIME_TYPE] } } };
const graph = ({ client }, args) => client.callTool({ name: "graph", arguments: args });

it("a host with no apps is told nothing of the page, and the model reads the same in both", async () => {
  const own = project(FILES);
  const [plain, rich] = [await connect(own), await connect(own, { capabilities })];
  const seenBy = async (host) => [
    host.tools,
    await host.client.listResources(),
    await graph(host, { path: "claims.mthds" }),
  ];
  const [[tools, resources, result], [richTools, richResources, { _meta, ...richResult }]] = [
    await seenBy(plain),
    await seenBy(rich),
  ];
  expect(JSON.stringify([tools, resources, result])).not.toMatch(/ui:\/\/|"_meta"/);
  expect(richTools.filter((tool) => tool._meta).map(({ name }) => name)).toEqual(["graph"]);
  expect(richResources.resources).toHaveLength(resources.resources.length + 1);
  expect([richResult, Object.keys(_meta).length]).toEqual([result, 1]);
});

it("a chart that is too large for the chat is left out, and the call succeeds", async () => {
  const content = bundle({ a: { ...llm(), description: "long ".repeat(500_000) } });
  const { _meta, structuredContent } = await graph(await connect(project(), { capabilities }), { content });
  expect([_meta, structuredContent.success]).toEqual([{}, true]);
});

/** The host's side, on the SDK's own bridge. The frame has the sandbox and the default policy of the specification. */
const HOST = `import { AppBridge, PostMessageTransport } from "@modelcontextprotocol/ext-apps/app-bridge";
const POLICY = "default-src 'none'; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'; connect-src 'none'";
window.show = async (html, args, result) => {
  const frame = document.body.appendChild(document.createElement("iframe"));
  frame.sandbox = "allow-scripts";
  frame.style = "width: 760px; height: 0; border: 0";
  const hostContext = { theme: "dark", displayMode: "inline", availableDisplayModes: ["inline", "fullscreen"] };
  const bridge = (window.bridge = new AppBridge(null, { name: "host", version: "1" }, {}, { hostContext }));
  bridge.onsizechange = ({ height }) => (frame.style.height = height + "px");
  bridge.onrequestdisplaymode = async ({ mode }) => ((frame.style.width = mode === "inline" ? "760px" : "1340px"), { mode });
  bridge.oninitialized = () => (bridge.sendToolInput({ arguments: args }), bridge.sendToolResult(result));
  await bridge.connect(new PostMessageTransport(frame.contentWindow, frame.contentWindow));
  frame.srcdoc = html.replace("<meta", '<meta http-equiv="Content-Security-Policy" content="' + POLICY + '"><meta');
};`;

async function chatAbout(args) {
  const host = await connect(project(FILES), { capabilities });
  const uri = host.tools.find(({ name }) => name === "graph")._meta.ui.resourceUri;
  const [{ text, mimeType }] = (await host.client.readResource({ uri })).contents;
  expect(mimeType).toBe(RESOURCE_MIME_TYPE);
  const page = await newPage({ colorScheme: "light" });
  const { outputFiles } = await build({ stdin: { contents: HOST, resolveDir: "." }, bundle: true, write: false });
  await page.addScriptTag({ content: outputFiles[0].text });
  await page.evaluate((given) => window.show(...given), [text, args, await graph(host, args)]);
  return { page, app: page.frameLocator("iframe") };
}

inBrowser("the chat shows the flowchart, in the host's theme and at the size that it gives", async () => {
  const { page, app } = await chatAbout({ path: "claims.mthds" });
  await app.locator('[data-pipe="claims.decide_claim"]').click();
  expect(await app.locator("#panel h2").textContent()).toBe("decide_claim");
  expect(await app.locator("html").getAttribute("data-theme")).toBe("dark");
  expect((await page.locator("iframe").boundingBox()).height).toBe(600);

  await page.evaluate("bridge.sendHostContextChange({ theme: 'light' })");
  await expect.poll(() => app.locator("html").getAttribute("data-theme")).toBe("light");
  await app.locator("#expand").click();
  await expect.poll(() => app.locator("#expand").textContent()).toBe("Shrink");
  await expect.poll(() => app.locator("[data-pipe]").count()).toBe(30);
  expect(await page.evaluate("bridge.teardownResource({})")).toEqual({});
});

inBrowser("the chat says why an invalid method has no flowchart", async () => {
  const { app } = await chatAbout({ path: "bad.mthds" });
  await expect.poll(() => app.locator("#notice").textContent()).toBe("There is no flowchart: 1 error in bad.mthds");
});
