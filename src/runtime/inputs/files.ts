import { extname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { DataPath } from "../concepts/conform.js";
import { Content, type Data } from "../concepts/data.js";
import { Failure } from "../diagnostics/failure.js";
import type { Workspace } from "../workspace/workspace.js";
import { InputMisfit } from "./read-value.js";

export const isRemote = (url: string): boolean => /^(?!file:)(?:data:|[a-z][a-z\d+.-]+:\/\/)/i.test(url);

export const localPath = (url: string, base: string): string =>
  url.startsWith("file:") && URL.canParse(url) && new URL(url).host === "" ? fileURLToPath(url) : resolve(base, url);

function checkedUrl(url: string, kind: string, base: string, workspace: Workspace, path: DataPath): string {
  const unreadable = (problem: string) =>
    new InputMisfit("input.file_unreadable", path, `names the file '${url}', ${problem}`);
  const notImage = () => new InputMisfit("input.file_type_unsupported", path, "is a PDF, and an Image is due");
  if (isRemote(url)) {
    if (kind === "Image" && url.startsWith("data:application/pdf")) throw notImage();
    return url;
  }
  const local = localPath(url, base);
  let start: Uint8Array;
  try {
    if (workspace.kindOf(local) === undefined) throw unreadable(`which does not exist (looked for ${local})`);
    start = workspace.readBytes(local, 5);
  } catch (error) {
    throw error instanceof Failure ? unreadable(`and ${error.message.slice(0, -1)}`) : error;
  }
  if (kind === "Image" && (Buffer.from(start).toString() === "%PDF-" || extname(local).toLowerCase() === ".pdf"))
    throw notImage();
  return local;
}

/** The data with each local image and document checked, and its path made absolute from `base`. Throws a `Misfit`. */
export function withFiles<Given extends Data>(data: Given, base: string, workspace: Workspace, path: DataPath): Given {
  if (Array.isArray(data))
    return data.map((item, index) => withFiles(item, base, workspace, [...path, index])) as Given;
  if (!(data instanceof Content)) return data;
  const { native } = data.concept;
  const fields = [...data.fields].map(([name, value]): [string, Data] => {
    const isFile = (native === "Image" || native === "Document") && name === "url" && typeof value === "string";
    return [
      name,
      isFile
        ? checkedUrl(value, native, base, workspace, [...path, name])
        : withFiles(value, base, workspace, [...path, name]),
    ];
  });
  return new Content(data.concept, new Map(fields)) as Given;
}
