// The page's script and style, compiled from browser/. The build replaces this module with its values, so esbuild runs
// here only from the sources, in the project's root.
import { buildSync } from "esbuild";

function compile(name: string): string {
  const entryPoints = [`src/runtime/graph/browser/${name}`];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, minify: true, target: "es2022", write: false });
  return outputFiles.map(({ text }) => text).join("");
}

export const PAGE_SCRIPT: string = compile("main.ts");
export const PAGE_STYLE: string = compile("page.css");
