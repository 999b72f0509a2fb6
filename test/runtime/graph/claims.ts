import {
  bind,
  bundle,
  choices,
  condition,
  field,
  judge,
  llm,
  operator,
  parallel,
  sequence,
  step,
  template,
} from "../../support/methods.js";

const each = (batch_over, batch_as) => ({ batch_over, batch_as });
const using = (model) => ({ model });
const sideBySide = (inputs, ...branches) => ({ ...parallel(inputs, "Composite", ...branches), add_each_output: true });

const CLAIM = { claim: "Claim" };
const CASE = { ...CLAIM, damages: "Damage[]", cover: "Cover" };
const RULING = { ...CLAIM, ruling: "Ruling" };
const FILED = { form: "Document", photos: "Image[]", policy: "Document" };

const PIPES = {
  settle_claim: {
    ...sequence(
      FILED,
      "Text",
      step("read_the_file", "file"),
      bind("claim.claimant", "claimant"),
      step("assess_photo", "damages", each("photos", "photo")),
      step("investigate", "findings"),
      step("decide_claim", "ruling"),
      step("prepare_record", "record"),
      step("write_summary", "summary"),
      step("act_on_ruling", "letter"),
    ),
    description: "Settle an insurance claim from its form, its photos and the policy",
  },
  read_the_file: sideBySide(
    { form: "Document", policy: "Document" },
    step("read_form", "claim"),
    step("read_policy", "cover"),
  ),
  read_form: sequence({ form: "Document" }, "Claim", step("scan_form", "pages"), step("parse_claim", "claim")),
  scan_form: operator("PipeExtract", { form: "Document" }, "Page[]"),
  parse_claim: llm({ pages: "Page[]" }, "Claim", using("$retrieval")),
  read_policy: sequence({ policy: "Document" }, "Cover", step("scan_policy", "pages"), step("find_cover", "cover")),
  scan_policy: operator("PipeExtract", { policy: "Document" }, "Page[]"),
  find_cover: llm({ pages: "Page[]" }, "Cover", using("$retrieval")),
  assess_photo: sequence({ photo: "Image" }, "Damage", step("describe_photo", "seen"), step("list_damage", "damage")),
  describe_photo: llm({ photo: "Image" }, "Text", using("$vision")),
  list_damage: operator("PipeStructure", { seen: "Text" }, "Damage"),
  investigate: sideBySide(
    CASE,
    step("check_weather", "weather"),
    step("is_suspicious", "suspicion"),
    step("estimate_cost", "cost"),
  ),
  check_weather: operator("PipeSearch", CLAIM, "SearchResult", { prompt: "The weather at $claim.place" }),
  is_suspicious: judge({ ...CLAIM, damages: "Damage[]" }, "YesNo"),
  estimate_cost: llm({ damages: "Damage[]", cover: "Cover" }, "Number"),
  decide_claim: llm({ ...CLAIM, weather: "SearchResult", suspicion: "YesNo", cost: "Number" }, "Ruling"),
  act_on_ruling: condition({ ...RULING, cost: "Number", cover: "Cover" }, "Text", "ruling.outcome", {
    pay: "offer_payment",
    refuse: "explain_refusal",
    ask: "ask_for_proof",
  }),
  offer_payment: sequence(
    { ...CLAIM, cost: "Number" },
    "Text",
    step("work_out_offer", "offer"),
    step("write_offer", "text"),
  ),
  work_out_offer: { inputs: { cost: "Number" }, output: "Number" },
  write_offer: template({ ...CLAIM, offer: "Number" }, "Dear $claim.claimant, we offer $offer."),
  explain_refusal: sequence(
    { ...RULING, cover: "Cover" },
    "Text",
    step("quote_clause", "clause"),
    step("write_refusal", "text"),
  ),
  quote_clause: llm({ ruling: "Ruling", cover: "Cover" }, "Text", using("$retrieval")),
  write_refusal: llm({ ...CLAIM, clause: "Text" }, "Text", using("$writing-factual")),
  ask_for_proof: llm(RULING, "Text", using("$writing-factual")),
  prepare_record: sideBySide(
    RULING,
    step("print_ruling", "pdf"),
    step("sketch_scene", "sketch"),
    step("translate_ruling", "french"),
  ),
  print_ruling: operator("PipeDocGen", { ruling: "Ruling" }, "Document", { format: "pdf" }),
  sketch_scene: operator("PipeImgGen", CLAIM, "Image", { prompt: "A plan of $claim.place" }),
  translate_ruling: llm({ ruling: "Ruling" }, "Text", using({ model: "no-such-model", temperature: 0.2 })),
  write_summary: sequence(
    { claimant: "Text", ruling: "Ruling" },
    "Text",
    step("shorten_ruling", "gist"),
    step("file_note", "note"),
  ),
  shorten_ruling: llm({ ruling: "Ruling" }),
  file_note: template({ claimant: "Text", gist: "Text" }, "$claimant: $gist"),
};

const CONCEPTS = {
  Claim: { description: "What is claimed", structure: { claimant: field("text"), place: field("text") } },
  Cover: { description: "What the policy covers", refines: "Text" },
  Damage: { description: "One damaged part", structure: { part: field("text") } },
  Ruling: { description: "What is decided", structure: { outcome: choices("pay", "refuse", "ask") } },
};

/** A method of 31 pipes, of nearly every type, with one step whose model is unknown. */
export const CLAIMS = bundle(PIPES, CONCEPTS, { domain: "claims", main_pipe: "settle_claim" });
