import type { MethodSources } from "../documents/sources.js";
import { once } from "../text/once.js";
import type { SourceFile } from "../text/source.js";
import type { Folder } from "./folder.js";
import { INPUTS_NAMES } from "./membership.js";

const TESTS_FOLDER = "tests";

export const isTestName = (name: string): boolean => /(?:^|\/)[^./][^/]*\.test\.toml$/.test(name);

function testsIn(folder: Folder): SourceFile[] {
  const entries = folder.list("");
  const inner = entries.get(TESTS_FOLDER) === "folder" ? [...folder.list(TESTS_FOLDER).keys()] : [];
  const names = [...entries.keys(), ...inner.map((name) => `${TESTS_FOLDER}/${name}`)];
  return names
    .filter(isTestName)
    .sort()
    .flatMap((name) => folder.read(name) ?? []);
}

/** The files that go with a method and are no part of it. Each is read on first use. */
export function filesBeside(folder: Folder): Pick<MethodSources, "inputsFile" | "testFiles"> {
  return {
    inputsFile: once(() => INPUTS_NAMES.map((name) => folder.read(name)).find(Boolean)),
    testFiles: once(() => testsIn(folder)),
  };
}
