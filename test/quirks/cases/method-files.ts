import { bundle, llm, manifest, sequence, step } from "../../support/methods.js";
import { refused, valid } from "../case.js";

const calling = (reference) => bundle({ m: sequence({}, "Text", step(reference, "x")) });
const packageIn = (folder) => ({
  [`${folder}/METHODS.toml`]: manifest("github.com/acme/tools", '[exports.tools]\npipes = ["say"]\n'),
  [`${folder}/tools.mthds`]: bundle({ say: llm() }, {}, { domain: "tools" }),
});
const beside = (files) => ({ "main.mthds": bundle({ a: llm() }), ...files });

export default {
  "nested-packages-loaded": [valid({ "main.mthds": calling("tools.say"), ...packageIn("inner") })],
  "every-python-file-read": [
    refused("python_syntax_error", beside({ "unused.py": "def broken(:\n" })),
    valid(beside({ "unused.py": "def whole():\n    pass\n" })),
  ],
};
