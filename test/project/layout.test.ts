import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";
import { generatedFiles } from "../../scripts/generated-files.js";
import { PIPE_TYPES } from "../../src/schemas/pipe.js";
import { PRODUCT } from "../../src/version.js";
import { inline } from "../support/project.js";

const read = (path) => readFileSync(path, "utf8");

/** From the bottom up, as docs/architecture.md has them. A part imports only those before it. */
const RUNTIME_LAYERS = [
  ["limits", "text"],
  ["concepts", "toml", "diagnostics", "template"],
  ["documents", "workspace"],
  ["python", "models", "library"],
  ["rules", "dry-run", "hazards", "check-method"],
  ["inputs", "testing", "authoring", "codegen", "graph", "packages", "discovery", "runners", "create-workspace"],
];
const PARTS = [
  "version",
  "schemas",
  ...RUNTIME_LAYERS.flat().map((name) => `runtime/${name}`),
  ...["guide", "tools", "server", "index", "cli"],
];
const CONTROLLERS = ["PipeSequence", "PipeParallel", "PipeBatch", "PipeCondition"];
const partOf = (path) => /^(?:runtime\/)?[\w-]+/.exec(path)[0];
const heightOf = (path) => PARTS.indexOf(partOf(path));

const sources = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
const imports = sources.flatMap((file) =>
  [...read(`src/${file}`).matchAll(/(?:\bfrom |\bimport ?\(?)"([^"]+)"/g)].map(([, target]) => ({ file, target })),
);

it("every file has a layer", () => expect(sources.filter((file) => heightOf(file) < 0)).toEqual([]));

it("imports run one way, those of types too", () => {
  const own = imports.filter(({ target }) => target.startsWith("."));
  const pointsUp = ({ file, target }) => heightOf(posix.join(posix.dirname(file), target)) > heightOf(file);
  expect(own.length).toBeGreaterThan(500);
  expect(own.filter(pointsUp)).toEqual([]);
});

it("only the server imports the SDK, and the language's own code never touches the disk", () => {
  expect(
    imports.filter(({ file, target }) => target.startsWith("@modelcontextprotocol") && !file.startsWith("server/")),
  ).toEqual([]);
  const isPure = (file) =>
    /^runtime\/(?:text|concepts|toml|template|documents|library|rules|dry-run|hazards|authoring|graph)\//.test(file);
  expect(imports.filter(({ file, target }) => target === "node:fs" && isPure(file))).toEqual([]);
});

it("the generated docs and skills are current (npm run docs)", async () => {
  for (const [path, text] of await generatedFiles()) expect(read(path), path).toBe(text);
});

it("the version is package.json's", () => expect(JSON.parse(read("package.json"))).toMatchObject(PRODUCT));

it("the README's bundle is valid", async () => {
  expect(await inline("validate", /```toml\n(domain[^`]*)```/.exec(read("README.md"))[1])).toMatchObject({
    is_valid: true,
    warnings: [],
  });
});

it("no operator is named in more than eight files: the others ask its traits", () => {
  const texts = sources.map((file) => [file, read(`src/${file}`)]);
  for (const type of PIPE_TYPES.filter((one) => !CONTROLLERS.includes(one))) {
    const files = texts.filter(([, text]) => new RegExp(`\\b${type}\\b`).test(text)).map(([file]) => file);
    expect(files.length, `${type} is named in ${files.join(", ")}`).toBeLessThanOrEqual(8);
  }
});
