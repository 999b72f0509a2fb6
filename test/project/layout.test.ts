import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";
import { generatedFiles } from "../../scripts/generated-files.js";
import { PRODUCT } from "../../src/version.js";
import { inline } from "../support/project.js";

const read = (path) => readFileSync(path, "utf8");
const LAYERS = ["cli", "index", "server", "tools", "guide", "runtime", "schemas", "version"];
const layerOf = (path) => LAYERS.indexOf(/^\w+/.exec(path)[0]);

const imports = readdirSync("src", { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .flatMap((file) =>
    [...read(`src/${file}`).matchAll(/(?:\bfrom |import\()"([^"]+)"/g)].map(([, target]) => ({ file, target })),
  );

it("imports run one way", () => {
  const own = imports.filter(({ target }) => target.startsWith("."));
  expect(own.length).toBeGreaterThan(500);
  expect(own.filter(({ file, target }) => layerOf(posix.join(posix.dirname(file), target)) < layerOf(file))).toEqual(
    [],
  );
});

it("only the server imports the SDK, and the language's own code never touches the disk", () => {
  expect(
    imports.filter(({ file, target }) => target.startsWith("@modelcontextprotocol") && !file.startsWith("server/")),
  ).toEqual([]);
  const isPure = (file) =>
    /^runtime\/(?:documents|library|rules|template|toml|values|dry-run|authoring|graph)\//.test(file);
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
