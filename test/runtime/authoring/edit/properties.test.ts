import fc from "fast-check";
import { expect, it } from "vitest";
import { inline, project } from "../../../support/project.js";
import { BUNDLE, dataOf, edited, rename, SHOP } from "./shop.js";

const { concept, pipe } = dataOf(SHOP)["bundle.mthds"];

/** Each target, as a function of its name. */
const TARGETS = [
  ["shop", () => "domain"],
  ...Object.entries(concept).flatMap(([code, { structure = {} }]) => [
    [code, (name) => `concept.${name}`],
    ...Object.keys(structure).map((field) => [field, (name) => `concept.${code}.structure.${name}`]),
  ]),
  ...Object.entries(pipe).flatMap(([code, { inputs, steps = [] }]) => [
    [code, (name) => `pipe.${name}`],
    ...Object.keys(inputs).map((input) => [input, (name) => `pipe.${code}.inputs.${name}`]),
    ...steps.map(({ result }, index) => [result, () => `pipe.${code}.steps.${index}.result`]),
  ]),
];

const ANSWERS = {
  read_bill: {
    label: "A",
    tone: "cold",
    lines: [
      { label: "b", price: 2 },
      { label: "c", price: 1 },
    ],
  },
};

it("a rename keeps the method valid, and its reverse restores every byte", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...TARGETS),
      fc.stringMatching(/^[a-z0-9]{0,12}$/),
      fc.constantFrom("\n", "\r\n"),
      async ([old, targetOf], tail, lineEnd) => {
        const files = { "bundle.mthds": BUNDLE.replaceAll("\n", lineEnd) };
        const fresh = (/^[A-Z]/.test(old) ? "Zq" : "zq") + tail;
        const there = await edited(files, rename(targetOf(old), fresh));
        expect(there).not.toEqual(files);
        expect(await edited(there, rename(targetOf(fresh), old))).toEqual(files);
      },
    ),
    { numRuns: 120 },
  );
});

it("no rename changes what the method renders from the same answers", async () => {
  const promptsOf = async (files, answers) => {
    const { trace } = await inline("run", files, { mock_inputs: true, mock_outputs: answers, with_prompts: true });
    return trace.slice(2).map(({ prompts }) => prompts);
  };
  const before = await promptsOf(SHOP, ANSWERS);
  expect(JSON.stringify(before)).toContain("A: c b");
  for (const [old, targetOf] of TARGETS.filter(([name]) => !/^[A-Z]/.test(name))) {
    const target = targetOf(old);
    const renamed = (table, owner) =>
      Object.fromEntries(
        Object.entries(table).map(([key, value]) => [`${owner}.${key}` === target ? "zq" : key, value]),
      );
    const { lines, ...bill } = ANSWERS.read_bill;
    const answer = renamed(
      { ...bill, lines: lines.map((line) => renamed(line, "concept.Line.structure")) },
      "concept.Bill.structure",
    );
    expect(
      await promptsOf(await edited(SHOP, rename(target, "zq")), renamed({ read_bill: answer }, "pipe")),
      target,
    ).toEqual(before);
  }
});

const key = fc.constantFrom(
  "pipe",
  "concept",
  "go",
  "thank",
  "Bill",
  "Note",
  "steps",
  "structure",
  "inputs",
  "note",
  "label",
  "prompt",
  "0",
  "5",
  "result",
  "__proto__",
  "",
);
const target = fc.oneof(
  fc.array(key, { minLength: 1, maxLength: 5 }).map((keys) => keys.join(".")),
  fc
    .tuple(fc.constantFrom(...TARGETS), fc.array(key, { maxLength: 1 }))
    .map(([[name, targetOf], more]) => [targetOf(name), ...more].join(".")),
);
const word = fc.oneof(
  key,
  fc.constantFrom("fresh", "Fresh", "other.mthds"),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const change = fc.oneof(
  fc.record({ op: fc.constantFrom("set", "insert"), target, value: fc.oneof(word, fc.jsonValue({ maxDepth: 2 })) }),
  fc.record({ op: fc.constantFrom("rename", "move"), target, to: word }),
  fc.record({ op: fc.constant("replace"), target, old: word, new: word }),
  fc.record({ op: fc.constant("remove"), target }),
);

it("any changes leave TOML that parses, or fail as the caller's fault and change no byte", async () => {
  const { call, read, write } = project(SHOP);
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 2 }), async (changes) => {
      write({ ...SHOP, "other.mthds": 'domain = "other"\n' });
      const result = await call("edit", { path: ".", changes });
      outcomes.add(result.success);
      if (result.success) expect(() => dataOf({ a: read("bundle.mthds"), b: read("other.mthds") })).not.toThrow();
      else
        expect([result.error_domain, read("bundle.mthds"), read("other.mthds")]).toEqual([
          "input",
          BUNDLE,
          'domain = "other"\n',
        ]);
    }),
  );
  expect(outcomes.size).toBe(2);
});
