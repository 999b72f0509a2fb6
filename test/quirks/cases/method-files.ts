import { bundle, llm, manifest, sequence, step } from "../../support/methods.js";
import { valid } from "../case.js";

const calling = (reference) => bundle({ m: sequence({}, "Text", step(reference, "x")) });
const packageIn = (folder) => ({
  [`${folder}/METHODS.toml`]: manifest("github.com/acme/tools", '[exports.tools]\npipes = ["say"]\n'),
  [`${folder}/tools.mthds`]: bundle({ say: llm() }, {}, { domain: "tools" }),
});

export default {
  "nested-packages-loaded": [valid({ "main.mthds": calling("tools.say"), ...packageIn("inner") })],
};
