import { extname, join } from "node:path";
import { fullNameOf, MANIFEST_NAME } from "../../schemas/manifest.js";
import { isTable } from "../../schemas/toml.js";
import type { CheckedMethod } from "../check-method.js";
import { Content, type Data, firstOf, type Json, type Stuff, toJson } from "../concepts/data.js";
import { limitFailure } from "../diagnostics/failure.js";
import type { MethodTree } from "../documents/sources.js";
import type { Envelope } from "../dry-run/trace.js";
import { isRemote } from "../inputs/files.js";
import { LOADER_NAME, loaderOf, packageEntry, packagesToLoad } from "../packages/loader.js";
import { portableFiles } from "../packages/portable.js";
import type { SourceFile } from "../text/source.js";
import { isTestName } from "../workspace/beside.js";
import { readBytesAt } from "../workspace/disk.js";
import { isBundleName } from "../workspace/membership.js";

/** One tree as a runner gets it: bundles as clean text under `.mthds` names, and other files read on demand. */
export interface TreeFiles {
  readonly texts: ReadonlyMap<string, string>;
  readonly others: ReadonlyMap<string, () => Uint8Array>;
}

export interface Payload {
  readonly method: TreeFiles;
  readonly libraries: readonly TreeFiles[];
  /** By `address/name`. */
  readonly dependencies: ReadonlyMap<string, TreeFiles>;
  /** The method's folder on the disk, if it has one. */
  readonly root: string | undefined;
}

const LARGEST_FILE = 32 * 1024 * 1024;
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".pdf": "application/pdf",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".webp": "image/webp",
  ".gif": "image/gif",
};

function filesOf(tree: MethodTree, loader?: string): TreeFiles {
  const portable = portableFiles(tree);
  const textOf = ({ name, text }: SourceFile): string => portable.get(name)?.text ?? text;
  const texts = new Map(tree.bundles.map((bundle) => [bundle.name.replace(/\w+$/, "mthds"), textOf(bundle)]));
  if (tree.manifest) texts.set(MANIFEST_NAME, textOf(tree.manifest.file));
  if (loader !== undefined) texts.set(LOADER_NAME, loader);
  const read = (name: string): Uint8Array =>
    tree.root
      ? readBytesAt(join(tree.root, name), { largest: LARGEST_FILE })
      : Buffer.from(tree.read(name)?.text ?? "");
  const names = [...tree.names].filter((name) => !isBundleName(name) && !isTestName(name) && name !== MANIFEST_NAME);
  return { texts, others: new Map(names.map((name) => [name, () => read(name)])) };
}

/** The method as it was checked, so an upgraded one runs as upgraded, and with its packages as `vendor` would leave them. */
export function payloadOf({ sources, library }: CheckedMethod): Payload {
  const { tree, libraries } = sources;
  const unloaded = packagesToLoad(library);
  const dependencies = library.dependencies.flatMap((one): [string, TreeFiles][] =>
    one.manifest
      ? [[fullNameOf(one.manifest.identity), filesOf(one, unloaded.length > 0 ? packageEntry() : undefined)]]
      : [],
  );
  return {
    method: filesOf(tree, unloaded.length > 0 ? loaderOf(unloaded) : undefined),
    libraries: libraries.map((one) => filesOf(one)),
    dependencies: new Map(dependencies),
    root: tree.root,
  };
}

/** A runner on another machine cannot read our disk, so a local file travels in its URL. */
function inlined(data: Data): Json {
  if (Array.isArray(data)) return data.map(inlined);
  if (!(data instanceof Content)) return toJson(data);
  const fields = Object.fromEntries([...data.fields].map(([name, value]) => [name, inlined(value)]));
  const { url } = fields;
  const isLocal =
    ["Image", "Document"].includes(data.concept.native ?? "") && typeof url === "string" && !isRemote(url);
  if (!isLocal) return fields;
  const bytes = readBytesAt(url, { most: LARGEST_FILE + 1 });
  if (bytes.length > LARGEST_FILE) throw limitFailure(`'${url}'`, "32 MiB for a file sent to a runner");
  return {
    ...fields,
    url: `data:${MEDIA_TYPES[extname(url).toLowerCase()] ?? "application/octet-stream"};base64,${bytes.toString("base64")}`,
  };
}

export function inputEnvelope({ concept, content }: Stuff, inlinesFiles: boolean): Envelope {
  const json = inlinesFiles ? inlined(content) : toJson(content);
  const withoutNulls = (value: Json): Json =>
    isTable(value) ? (Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null)) as Json) : value;
  // An open concept travels as the concept that its value really is.
  const own = concept.fields.size === 0 ? (firstOf(content)?.concept ?? concept) : concept;
  return { concept: own.ref, content: Array.isArray(json) ? json.map(withoutNulls) : withoutNulls(json) };
}
