import fc from "fast-check";
import { parse, stringify } from "smol-toml";
import { describe, expect, it } from "vitest";
import {
  batch,
  bind,
  bundle,
  choices,
  condition,
  construct,
  field,
  holding,
  llm,
  operator,
  parallel,
  sequence,
  step,
  template,
} from "../../support/methods.js";
import { inline } from "../../support/project.js";

const asking = (inputs, output, prompt, more) => llm(inputs, output, { prompt, ...more });

/** Their names are near one another on purpose, and several of their values share a concept. */
const ORIGINALS = [
  bundle(
    {
      quote: sequence(
        { request: "Text", min_price: "Text", max_price: "Text" },
        "Letter",
        step("read_order", "order"),
        bind("order.buyer", "buyer"),
        step("price_order", "offer"),
        step("route", "draft"),
        step("sign", "letter"),
      ),
      read_order: asking({ request: "Text" }, "Order", "Read this request:\n@request"),
      price_order: sequence(
        { order: "Order", min_price: "Text", max_price: "Text" },
        "Offer",
        step("encode_terms", "terms"),
        step("decode_terms", "offer"),
      ),
      encode_terms: asking(
        { order: "Order", min_price: "Text", max_price: "Text" },
        "Text",
        "Price $order.item between $min_price and $max_price, never under $min_price.",
      ),
      decode_terms: asking({ terms: "Text" }, "Offer", "Make an offer of $terms", { system_prompt: "Be fair." }),
      route: condition(
        { order: "Order", offer: "Offer" },
        "Text",
        "order.size",
        { small: "write_short" },
        "write_long",
      ),
      write_short: asking({ offer: "Offer" }, "Text", "In a line: $offer.low to $offer.high"),
      write_long: asking({ offer: "Offer", order: "Order" }, "Text", "In a page:\n@offer\n@order"),
      sign: template({ draft: "Text", buyer: "Buyer" }, "Dear {{ buyer.name }},\n$draft", "Letter"),
    },
    {
      Buyer: { structure: { name: field("text") } },
      Order: { structure: { item: field("text"), size: choices("small", "large"), buyer: holding("Buyer") } },
      Offer: { structure: { low: field("number"), high: field("number") } },
      Letter: { refines: "Text" },
    },
    { main_pipe: "quote" },
  ),
  bundle(
    {
      review: sequence(
        { scan: "Document", style: "Text?" },
        "Report",
        step("open_scan", "pages"),
        step("note_page", "xs", { batch_over: "pages", batch_as: "page" }),
        step("shorten_all", "notes"),
        step("weigh", "sides"),
        step("file_report", "report"),
      ),
      open_scan: operator("PipeExtract", { scan: "Document" }, "Page[]"),
      note_page: asking({ page: "Page", style: "Text?" }, "Text", "Note:\n@page\n@?style"),
      shorten_all: batch({ xs: "Text[]" }, "Text[]", "shorten"),
      shorten: asking({ x: "Text" }, "Text", "Shorten $x"),
      weigh: {
        ...parallel({ notes: "Text[]" }, "Composite", step("list_pros", "pros"), step("list_cons", "cons")),
        add_each_output: true,
      },
      list_pros: asking({ notes: "Text[]" }, "Text", "What is good in these notes?\n@notes"),
      list_cons: asking({ notes: "Text[]" }, "Text", "{% for note in notes %}- {{ note }}\n{% endfor %}What is bad?"),
      file_report: construct({ pros: "Text", cons: "Text" }, "Report", {
        good: { from: "pros" },
        bad: { template: "Beware: $cons" },
      }),
    },
    { Report: { structure: { good: field("text"), bad: field("text") } } },
    { main_pipe: "review" },
  ),
].map((text) => parse(text));

const isNested = (value) => typeof value === "object";
const pathsOf = (value, path = []) =>
  isNested(value)
    ? Object.entries(value).flatMap(([key, inner]) => [[...path, key], ...pathsOf(inner, [...path, key])])
    : [];
const at = (data, path) => path.reduce((value, key) => value?.[key], data);

/** Words that a hand or a model writes for another, each a name of its own. */
const NEIGHBOURS = {
  min: "max",
  max: "mix",
  encode: "decode",
  order: "border",
  offer: "offers",
  pros: "prose",
  Text: "Test",
  page: "pages",
  notes: "note",
  terms: "term",
  low: "law",
  draft: "drift",
};

const WORD_SLIPS = [
  (word) => word.slice(0, -1),
  (word) => word.slice(1),
  (word) => word + word.at(-1),
  (word) => word[1] + word[0] + word.slice(2),
  (word) => `${word}s`,
  (word) => `${word}_2`,
  (word) => word.replace(/[A-Za-z]+/g, (part) => NEIGHBOURS[part] ?? part),
  // A name in the wrong case for its place would be two slips.
  (word, other) => (/^[A-Z]/.test(word) === /^[A-Z]/.test(other) ? other : word),
  () => "",
];

const pick = (items, n) => items[n % items.length];

function slipInText(text, [a, b], other) {
  const word = pick([...text.matchAll(/[A-Za-z_]{2,}/g)], a);
  return word
    ? text.slice(0, word.index) + pick(WORD_SLIPS, b)(word[0], other) + text.slice(word.index + word[0].length)
    : text;
}

/** Each changes what `holder` has under `key`. `other` is a name from elsewhere in the bundle. */
const SLIPS = [
  (holder, key) => (Array.isArray(holder) ? holder.splice(key, 1) : delete holder[key]),
  (holder, key, dice, other) => {
    if (typeof holder[key] === "string") holder[key] = slipInText(holder[key], dice, other);
  },
  (holder, key, dice, other) => {
    const fresh = slipInText(key, dice, other);
    if (Array.isArray(holder) || fresh in holder) return;
    holder[fresh] = holder[key];
    delete holder[key];
  },
  (holder, key, [a]) => {
    const sigil = typeof holder[key] === "string" && pick([...holder[key].matchAll(/[$@]\??/g)], a);
    if (sigil) holder[key] = holder[key].slice(0, sigil.index) + holder[key].slice(sigil.index + sigil[0].length);
  },
  (holder, key, [a]) => {
    if (/^[A-Z]\w+(\[\]|\?)?$/.test(holder[key]))
      holder[key] = holder[key].replace(/\W*$/, pick(["", "[]", "?", "[2]", "[]?"], a));
  },
  (holder, key) => {
    if (Array.isArray(holder)) holder.push(...holder.splice(key, 1));
  },
];

function slipped(original, slips) {
  const data = structuredClone(original);
  const names = [...new Set(stringify(original).match(/(?<=[$@"]|pipe\.)\w{3,}\b/g))];
  for (const [place, kind, name, ...dice] of slips) {
    const path = pick(
      pathsOf(data).filter((one) => one.at(-1) !== "description"),
      place,
    );
    pick(SLIPS, kind)(at(data, path.slice(0, -1)), path.at(-1), dice, pick(names, name));
  }
  return stringify(data);
}

/** What a user of the method can tell: what it asks for, each step that it takes with its prompts, and what it gives. */
async function behaviourOf(text) {
  const { inputs } = await inline("inputs", text);
  const { trace, output } = await inline("run", text, { mock_inputs: true, with_prompts: true });
  const steps = trace?.map(({ pipe_type, status, prompts, output }) => ({ pipe_type, status, prompts, output }));
  return { inputs, steps, concept: output?.concept };
}

const dice = fc.noBias(fc.array(fc.nat(9999), { minLength: 5, maxLength: 5 }));

describe("a plain fix of a seeded slip", () => {
  it("starts from valid bundles", async () => {
    for (const original of ORIGINALS)
      expect(await inline("validate", stringify(original))).toMatchObject({ is_valid: true });
  });

  it("makes a method valid only as it was meant, and in one call", { timeout: 300_000 }, async () => {
    const meant = await Promise.all(ORIGINALS.map((original) => behaviourOf(stringify(original))));
    let mended = 0;
    await fc.assert(
      fc.asyncProperty(fc.nat(ORIGINALS.length - 1), dice, async (which, slip) => {
        const text = slipped(ORIGINALS[which], [slip]);
        const { files, validation, applied } = await inline("fix", text);
        const after = files["bundle.mthds"];
        if (after === undefined) return;
        const story = `${applied.map(({ description }) => description).join("; ")}\n${text}`;
        expect((await inline("fix", after)).files, story).toEqual({});
        if (!validation.is_valid) return;
        mended++;
        expect(await behaviourOf(after), story).toEqual(meant[which]);
      }),
    );
    expect(mended).toBeGreaterThan(0);
  });
});
