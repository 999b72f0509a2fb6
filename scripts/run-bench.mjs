// Runs bench/NAME/main.ts, which Node 20 cannot run as it is.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const [name] = process.argv.splice(2, 1);
const outfile = resolve(`bench/dist/${name}.js`);
await build({
  entryPoints: [`bench/${name}/main.ts`],
  outfile,
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
});
await import(pathToFileURL(outfile).href);
