import fc from "fast-check";
import { expect, it } from "vitest";
import { typicalBundle } from "../../bench/speed/methods.js";
import { CONCEPT_EXAMPLES, pipeExample } from "../../src/guide/examples.js";
import { PIPE_TYPES } from "../../src/schemas/pipe.js";
import { loadTools } from "../../src/tools/table.js";
import { bundle, construct, field, prompting } from "../support/methods.js";
import { inline, project, tool } from "../support/project.js";

it("treats JavaScript's own names as plain names", async () => {
  const concepts = {
    Object: {
      structure: { constructor: field("text"), toString: field("dict", { key_type: "text", value_type: "text" }) },
    },
  };
  const text = bundle(
    {
      constructor: construct({ constructor: "Object" }, "Object", {
        constructor: { template: "{{ constructor.toString['__proto__'] }}" },
        toString: { from: "constructor.toString" },
      }),
    },
    concepts,
  );
  const inputs = JSON.parse('{"constructor": {"constructor": "a", "toString": {"__proto__": "b"}}}');
  expect(JSON.stringify((await inline("run", text, { inputs })).output.content)).toBe(
    '{"constructor":"b","toString":{"__proto__":"b"}}',
  );
  expect(await inline("validate", 'domain = "d"\n[__proto__]\npolluted = 1\n')).toMatchObject({
    validation_errors: [{ error_type: "unknown_key" }],
  });
  expect(
    await inline("run", bundle({ a: prompting({}, "x") }), { inputs: JSON.parse('{"__proto__": "x"}') }),
  ).toMatchObject({ code: "input.unexpected" });
  expect(
    (
      await tool("pipe", {
        spec: '{"pipe_code": "a", "description": "d", "output": "Text", "__proto__": {"type": "PipeLLM"}}',
      })
    ).success,
  ).toBe(false);
  expect({}.polluted).toBeUndefined();
});

const word = fc.constantFrom(
  "",
  ".",
  "m",
  "m/b.mthds",
  "new.mthds",
  "review",
  "Text",
  "Invoice[]",
  "d.X",
  "a->b.c",
  "__proto__",
  "constructor",
  "\0",
  "\ud800",
  "x".repeat(300),
  "$x",
  "@x",
  "{{",
  "[pipe.a]\n",
  "html",
  "init",
  "list",
  "add",
  "llm",
);
const anything = fc.oneof(
  word,
  fc.boolean(),
  fc.integer({ min: -1, max: 9 }),
  fc.array(word, { maxLength: 3 }),
  fc.dictionary(word, fc.oneof(word, fc.jsonValue({ maxDepth: 2 })), { maxKeys: 3 }),
  fc.jsonValue({ maxDepth: 3 }),
);
const specs = [...CONCEPT_EXAMPLES, ...PIPE_TYPES.map(pipeExample)];
const keys = [
  ...new Set(specs.flatMap(Object.keys)),
  "construct",
  "questions",
  "levels",
  "hints",
  "llm_talent",
  "combined_output",
  "target_format",
  "nb_output",
];
const spec = fc
  .tuple(fc.constantFrom(...specs), fc.dictionary(fc.constantFrom(...keys), anything, { maxKeys: 2 }))
  .map(([base, changes]) => ({ ...base, ...changes }));
const lines = typicalBundle(0).split("\n");
const values = [
  "7",
  "[]",
  "{}",
  '""',
  "[{}]",
  "1979-05-27",
  "true",
  '"Anything"',
  '"Text?"',
  '"review"',
  '{ a = { b = "Text" } }',
  '"{{ invoice }}"',
];
const content = fc
  .array(fc.tuple(fc.nat(lines.length - 1), fc.constantFrom(...values, ...lines)), { maxLength: 3 })
  .map((changes) =>
    changes
      .reduce(
        (text, [at, value]) => text.with(at, values.includes(value) ? text[at].replace(/= .*/, `= ${value}`) : value),
        lines,
      )
      .join("\n"),
  );

it.each(await loadTools())(
  "$name answers any arguments with a result, never an internal error",
  async ({ name, input }) => {
    const { call } = project({ "m/b.mthds": typicalBundle(0) }, { env: { PATH: "" } });
    const noise = fc.dictionary(fc.constantFrom(...Object.keys(input)), anything, { maxKeys: 2 });
    const own = {
      spec: fc.record({ spec }),
      content: fc.record({ content, legacy: fc.boolean() }),
      pipes: fc.record({
        domain: word,
        pipes: fc.array(
          fc.oneof(
            word,
            content.map((text) => text.slice(text.indexOf("["))),
          ),
          { maxLength: 2 },
        ),
      }),
    };
    const base = Object.entries(own).find(([key]) => key in input)?.[1] ?? fc.constant({});
    await fc.assert(
      fc.asyncProperty(base, fc.oneof(fc.constant({}), noise), async (given, more) => {
        const result = await call(name, { ...given, ...more });
        expect(result.error_type, JSON.stringify(result)).not.toBe("InternalError");
        expect(result.success || (result.error_domain !== "runtime" && result.hint.length > 0)).toBe(true);
      }),
    );
  },
);
