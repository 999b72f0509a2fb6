import { bundle, holding, llm, manifest, sequence, step, TEXT } from "../../support/methods.js";
import { refused, valid } from "../case.js";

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

export default {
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
  "dependencies-table": [valid({ ...calling(`${KIT}/kit`), ...copy(KIT, llm(TEXT), DEPENDENCIES) }, "no verdict")],
};
