import { buildLibrary } from "../../../src/runtime/library/build.js";
import { warnOfPackages } from "../../../src/runtime/rules/packages.js";
import { inlineFolder } from "../../../src/runtime/workspace/folder.js";
import { readTree } from "../../../src/runtime/workspace/tree.js";
import { bundle, holding, llm, manifest, sequence, step, TEXT } from "../../support/methods.js";
import { oursAlone, refused, valid } from "../case.js";

const copy = (address, pipe = llm(TEXT), more = "") => {
  const folder = `.mthds/methods/${address.split("/").at(-1)}`;
  return {
    [`${folder}/METHODS.toml`]: manifest(address, more),
    [`${folder}/k.mthds`]: bundle(
      { say: pipe },
      { Note: { structure: { title: "t" } } },
      { domain: "k", main_pipe: "say" },
    ),
  };
};
const relaying = (name) => sequence(TEXT, "Text", step(`${name}->k.say`, "x"));
const calling = (name) => ({ "main.mthds": bundle({ m: relaying(name) }) });
const [KIT, MID] = ["git.example/a/kit", "git.example/a/mid"];
const DEPENDENCIES = '[dependencies]\nx = { address = "git.example/a/x", version = "1.0.0" }\n';

function warningsOnRefining() {
  const treeOf = (files, dependency) => readTree(inlineFolder(new Map(Object.entries(files))), () => dependency);
  const kit = treeOf({ "METHODS.toml": manifest(KIT), "k.mthds": bundle({}, { Note: { refines: "Text" } }) });
  const tree = treeOf({ "main.mthds": bundle({}, { Pin: { refines: `${KIT}/kit->d.Note` } }) }, kit);
  const types = [];
  const report = ({ kind }) => types.push(kind.errorType);
  warnOfPackages(buildLibrary({ tree, entry: undefined, libraries: [] }, report), tree, report);
  return types;
}

export default {
  "dependency-by-address": [
    valid({ ...calling(`${KIT}/kit`), ...copy(KIT) }),
    refused("dependency_missing", calling(`${KIT}/kit`)),
  ],
  "package-full-name": [
    valid({ ...calling("git.example/A/kit/kit"), ...copy(KIT) }),
    refused("dependency_missing", { ...calling(KIT), ...copy(KIT) }),
  ],
  "package-tag-on-github": [
    valid({ ...calling("github.com/a/kit/kit@v1.0.0"), ...copy("github.com/a/kit") }),
    valid({ ...calling(`${KIT}/kit@v1.0.0`), ...copy(KIT) }, "invalid"),
  ],
  "package-concept-in-slot": [
    valid({ "main.mthds": bundle({ m: llm({}, `${KIT}/kit->k.Note`) }), ...copy(KIT) }, "invalid"),
  ],
  "packages-load-by-call": [
    valid({ ...calling(`${MID}/mid`), ...copy(MID, relaying(`${KIT}/kit`)), ...copy(KIT) }, "invalid"),
    valid(
      {
        "main.mthds": bundle({ m: llm({}, "Pin") }, { Pin: { structure: { note: holding(`${KIT}/kit->k.Note`) } } }),
        ...copy(KIT),
      },
      "invalid",
    ),
  ],
  "main-pipe-must-be-exported": [
    valid({ ...calling(`${KIT}/kit`), ...copy(KIT, llm(TEXT), 'main_pipe = "say"') }, "no verdict"),
  ],
  "package-refinement-is-empty": [
    oursAlone(warningsOnRefining, ["refinement_emptied_by_runtime", "package_refused_by_runtime"]),
  ],
  "dependencies-table": [valid({ ...calling(`${KIT}/kit`), ...copy(KIT, llm(TEXT), DEPENDENCIES) }, "no verdict")],
};
