import { stringify } from "smol-toml";
import { modelChoicesOf } from "../../schemas/pipe.js";
import { modelReferenceOf } from "../../schemas/pipes/common.js";
import { isTable } from "../../schemas/toml.js";
import { refines } from "../concepts/compatibility.js";
import type { Flow } from "../concepts/concept.js";
import { NATIVES } from "../concepts/natives.js";
import { writeFlow } from "../concepts/writing.js";
import { valueAt } from "../documents/check-shape.js";
import type { Pipe } from "../library/model.js";
import type { Catalogue, Deck } from "../models/deck.js";
import { resolveModel } from "../models/resolve.js";
import { readsSpreadsheet } from "../rules/structure.js";
import type { Place } from "../text/place.js";
import { locate } from "../toml/locate.js";
import type { ChartFlow, ChartModel, ChartPipe, Look } from "./chart.js";

/** The keys that the drawing or another part of the panel shows. */
const SHOWN_KEYS = ["type", "description", "inputs", "output", "steps", "branches", "outcomes", "default_outcome"];

export function lookOf({ wiring, traits, blueprint }: Pipe): Look {
  if (wiring) return wiring.order;
  if (blueprint.type === "PipeSignature") return "signature";
  if (traits.modelType === "llm" && !traits.reader) return "structure";
  return traits.modelType ?? (traits.reader ? "template" : "code");
}

export const chartFlow = (flow: Flow, domain: string): ChartFlow => ({
  written: writeFlow(flow, domain),
  concept: flow.concept.ref,
});

export function writePlace(place: Place): string {
  const { file, line } = locate(place);
  return `${file}:${line}`;
}

function defaultModel({ output }: Pipe, catalogue: Catalogue): string | undefined {
  const isText = output.multiplicity === "single" && refines(output.concept, NATIVES.Text);
  const choice = catalogue.choice_default ?? catalogue.choice_defaults[isText ? "for_text" : "for_object"];
  const reference = isTable(choice) ? choice.model : choice;
  return typeof reference === "string" ? reference : undefined;
}

function modelsOf(pipe: Pipe, deck: Deck): ChartModel[] {
  const { modelType } = pipe.traits;
  // A document is printed by an engine, which the deck lists as a model and no run counts as one.
  if (modelType === undefined || modelType === "doc_gen" || readsSpreadsheet(pipe)) return [];
  const catalogue = deck.of(modelType);
  const meaningOf = (reference: string): string => resolveModel(reference, catalogue)?.handles.join(", else ") ?? "";
  const named = new Set(modelChoicesOf(pipe.blueprint).map(([, choice]) => modelReferenceOf(choice)));
  if (named.size > 0)
    return [...named].map((name) => ({
      name,
      note: [name, ""].includes(meaningOf(name)) ? undefined : meaningOf(name),
    }));
  const [name, ...fallbacks] = resolveModel(defaultModel(pipe, catalogue) ?? "", catalogue)?.handles ?? [];
  return [
    name === undefined
      ? { name: "default model" }
      : { name, note: ["the deck's default", ...fallbacks].join(", else ") },
  ];
}

/** As TOML, whatever else the author wrote in the pipe. */
function settingsOf({ bundle, code, templates }: Pipe): string {
  const table = valueAt(bundle.data, ["pipe", code]);
  const shown = new Set([...SHOWN_KEYS, ...templates.map(({ key }) => key)]);
  const others = Object.entries(isTable(table) ? table : {}).filter(
    ([key, value]) => !shown.has(key) && !(key === "model" && typeof value === "string"),
  );
  return stringify(Object.fromEntries(others)).trim();
}

export function chartPipe(pipe: Pipe, domain: string, deck: Deck): Omit<ChartPipe, "isLooped"> {
  const { ref, code, blueprint, traits, inputs, output, bundle, wiring } = pipe;
  // The runtime puts braces round an expression, so the author's own text is read from the file.
  const templates = pipe.templates
    .filter(({ key }) => !key.includes("."))
    .map(({ key, template, inherited }): [string, string] => {
      const written = valueAt(bundle.data, ["pipe", code, key]);
      return [inherited ? `${key}, the domain's` : key, typeof written === "string" ? written : template.source];
    });
  return {
    ref,
    code,
    type: blueprint.type,
    typeLabel: traits.label,
    description: blueprint.description,
    place: writePlace(pipe.place),
    inputs: [...inputs].map(([name, slot]) => ({ name, ...chartFlow(slot, domain) })),
    output: chartFlow(output, domain),
    models: modelsOf(pipe, deck),
    test: wiring?.order === "one_of" ? templates[0]?.[1] : undefined,
    texts: [...templates, ["Settings", settingsOf(pipe)]],
  };
}
