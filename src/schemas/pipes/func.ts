import { scalar } from "../building-blocks.js";
import { isPythonName } from "../names.js";
import { pipeShape } from "./common.js";

const importPath = scalar("a dotted import path to a function in the method's folder, as funcs.text.shout", (value) => {
  if (typeof value !== "string") return undefined;
  const path = value.normalize("NFC");
  const segments = path.split(".");
  return segments.length > 1 && segments.every(isPythonName) && path === path.normalize("NFKC") ? path : undefined;
});

export const funcShape = pipeShape("PipeFunc", { function_name: importPath });
