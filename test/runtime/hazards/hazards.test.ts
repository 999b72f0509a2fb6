import { describe, expect, it } from "vitest";
import {
  bind,
  bundle,
  choices,
  condition,
  construct,
  field,
  holding,
  judge,
  listOf,
  llm,
  operator,
  parallel,
  prompting,
  sequence,
  step,
  TEXT,
  template,
} from "../../support/methods.js";
import { inline } from "../../support/project.js";

const maybe = (type, more = {}) => field(type, { required: false, ...more });
const CONCEPTS = {
  Guest: { structure: { name: field("text"), age: maybe("integer") } },
  Stay: {
    structure: {
      room: field("text"),
      nights: field("integer"),
      paid: field("boolean"),
      board: choices("none", "half", "full"),
      rate: maybe("number"),
      floor: maybe("integer", { default_value: 1 }),
      wishes: field("list", { item_type: "text" }),
      host: holding("Guest", { required: false }),
      guests: listOf("Guest"),
    },
  },
  Out: { structure: { value: maybe("number") } },
};
const STAY = { stay: "Stay" };

/** A model reads a stay, and then the steps run. */
function after(pipes, steps = [step("act", "done")], output = pipes.act.output) {
  const used = JSON.stringify(pipes).includes("Out") ? CONCEPTS : { Guest: CONCEPTS.Guest, Stay: CONCEPTS.Stay };
  return bundle(
    { m: sequence(TEXT, output, step("read", "stay"), ...steps), read: llm(TEXT, "Stay"), ...pipes },
    used,
    { main_pipe: "m" },
  );
}
const showing = (text) => after({ act: template(STAY, text) });
const routing = (expression, outcomes, fallback) =>
  after({ act: condition(STAY, "Text", expression, outcomes, fallback), a: llm() });

/** The warnings' types and messages. Each example must make the dry run fail in the pipe that is named. */
async function hazardsOf(method) {
  const { is_valid, validation_errors, warnings } = await inline("validate", method);
  expect([is_valid, validation_errors]).toEqual([true, undefined]);
  for (const { error_type, example, pipe_code } of warnings) {
    if (error_type !== "may_fail_live") continue;
    const run = await inline("run", method, { mock_inputs: true, ...example });
    expect([run.error_type, run.pipe_code], JSON.stringify(example)).toEqual(["PipelineExecutionError", pipe_code]);
  }
  return warnings.map(({ error_type, message }) => `${error_type}: ${message}`);
}

const fails = (cause) => [expect.stringMatching(new RegExp(`^may_fail_live: .*${cause}`))];

describe("a template", () => {
  it.each([
    ["$stay.host.name", "'host' in the answer of 'read' is not set"],
    ["{{ stay.rate * stay.nights }}", "'rate' .* is not set"],
    ["{{ (stay.rate | default(0)) + 1 }}", "'rate' .* is not set"],
    ["{{ 100 / (stay.nights - 2) }}", "'nights' .* is 2"],
    ["{{ stay.room.split(' ')[1].upper() }}", "'room' .* is .word."],
    ["{{ stay.guests | sort(attribute='age') | length }}", "is a list of 2 and 'guests.age' .* is not set"],
    ["{{ 100 / stay.nights }}", "'nights' .* is 0"],
    ["{{ 100 / (stay.nights - 1) if stay.nights > 0 else 0 }}", "'nights' .* is 1"],
    ["{{ stay.wishes[0].strip() }}", "'wishes' .* is an empty list"],
    ["{% for guest in stay.guests %}{{ guest.age + 1 }}{% endfor %}", "'guests.age' .* is not set"],
    ["{{ stay.guests | sum(attribute='age') }}", "'guests.age' .* is not set"],
    ["{% if stay.host %}{{ stay.host.age > 17 }}{% endif %}", "'host.age' .* is not set"],
    [
      "{% if stay.paid %}{{ stay.rate or 0 }}{% else %}{{ stay.rate + 1 }}{% endif %}",
      "'paid' .* is false and 'rate' .* is not set",
    ],
    [
      "{% if stay.board == 'full' and stay.nights < 3 and stay.room == 'attic' %}{{ stay.rate + 1 }}{% endif %}",
      "\"attic\" and 'rate'",
    ],
  ])("fails: %s", async (text, cause) => expect(await hazardsOf(showing(text))).toEqual(fails(cause)));

  it.each([
    ["$stay.rate", "prints the word None"],
    ["@stay.rate", "prints the word None"],
    ["{{ 'At ' ~ stay.rate }}", "prints the word None"],
    ["{{ stay.rate | default('free') }}", "prints the word None"],
    ["{{ stay.host.name }}", "prints nothing"],
    ["{{ stay.wishes | first }}", "prints nothing"],
    ["$stay (sea view) $stay.nights", "$stay stays as text"],
    ["$stay.room (sea view)", "prints all of stay, and .room stays as text"],
    ["{{ stay.guests | join(', ', attribute='age') }}", "prints the word None"],
    ["{{ [stay.room, stay.rate] | join }}", "prints the word None"],
    ["{{ '%s a night' % stay.rate }}", "prints the word None"],
    ["{{ '{} a night'.format(stay.rate) }}", "prints the word None"],
    ["{{ stay.wishes | map('upper') }}", "a Python generator"],
    ["$stay.room.upper", "a Python method"],
    ["{% if stay.board == 'Half' %}Dinner{% endif %}", "'stay.board' never equals 'Half'"],
    ["{% if 'true' != stay.paid %}Pay{% endif %}", "'stay.paid' never equals 'true'"],
    ["{% if stay.nights in ['1', '2'] %}Short{% endif %}", "never equals '1' or '2'"],
  ])("misleads: %s", async (text, words) =>
    expect(await hazardsOf(showing(text))).toEqual([expect.stringContaining(words)]),
  );

  it.each([
    "@stay",
    "$stay.room $stay.nights $stay.board, {{ stay.floor + 1 }}",
    "{% if stay.host %}$stay.host.name{% endif %}",
    "{{ stay.host.name if stay.host else 'nobody' }} {{ stay.host.name | default('nobody') }}",
    "{{ (stay.rate or 0) * 2 }} {{ stay.rate | default('none given', true) }} {{ stay.rate or 'None' }}",
    "{% if stay.rate is not none %}{{ stay.rate | round(1) }}{% endif %}",
    "{% if stay.nights %}{{ 100 / stay.nights }}{% endif %} {{ 'x' if stay.paid }}",
    "{% if stay.wishes | length > 0 %}{{ stay.wishes[0].strip() }}{% endif %} {{ stay.wishes | join(', ') }}",
    "{% for guest in stay.guests if guest.age %}{{ guest.age + 1 }}{% endfor %}",
    "$$stay.room (text) $stay.room",
    "{{ stay.wishes | map('upper') | list }} {{ stay.room.split(' ') | last }} {{ stay.room.split()[0].upper() }}",
    "{{ stay.guests | selectattr('age') | sort(attribute='age') | length }}",
    "{% if stay.board in ['half', 'Half'] and stay.paid == 1 and stay.host != none %}Dinner{% endif %}",
    "{% for stay in stay.wishes %}{{ 'Cot' if stay == 'cot' }}{% endfor %}",
  ])("is sound: %s", async (text) => expect(await hazardsOf(showing(text))).toEqual([]));

  it("keeps to the bounds of a field", async () => {
    const bounded = (minimum) =>
      bundle(
        { a: template({ x: "Out" }, "{{ 1 / x.n }}") },
        { Out: { structure: { n: field("integer", { minimum }) } } },
      );
    const typesOf = async (method) => (await hazardsOf(method)).filter((one) => one.startsWith("may_fail_live"));
    expect([(await typesOf(bounded(0))).length, (await typesOf(bounded(1))).length]).toEqual([1, 0]);
  });
});

describe("a condition", () => {
  it.each([
    ["stay.paid", { true: "a", false: "a" }, 'gives "True"'],
    ["stay.board", { none: "a", half: "a" }, 'gives "full"'],
    ["'long' if stay.nights > 6 else 'short'", { long: "a", shrot: "a" }, 'gives "short"'],
    ["stay.room", { attic: "a" }, "can give any value"],
    ["stay.host.age", { 1: "a" }, "empty or None"],
  ])("fails: %s", async (expression, outcomes, cause) => {
    const fallback = cause === "empty or None" ? "a" : "fail";
    expect(await hazardsOf(routing(expression, outcomes, fallback))).toEqual(fails(cause));
  });

  it.each([
    ["stay.paid", { yes: "a" }],
    ["stay.board | upper", { half: "a" }],
    ["stay.room | lower", { Attic: "a" }],
    ["stay.nights", { many: "a" }],
    ["stay.nights / 7", { 1: "a" }],
    ["stay.wishes | length", { none: "a" }],
    ["stay.paid | int", { True: "a" }],
    ["stay", { attic: "a" }],
    ["'room ' ~ stay.room", { attic: "a" }],
  ])("has an outcome that cannot match: %s", async (expression, outcomes) => {
    expect(await hazardsOf(routing(expression, outcomes, "a"))).toEqual([expect.stringContaining("never gives")]);
  });

  it.each([
    ["stay.board", { half: "a" }, "a"],
    ["stay.room", { attic: "a" }, "a"],
    ["stay.nights / 7", { "1.0": "a" }, "a"],
    ["(stay.nights / 7) | round | int", { 1: "a" }, "a"],
    ["stay.board", { none: "fail", half: "a", full: "a" }, "fail"],
    ["stay.nights > 6 and stay.paid", { True: "a", False: "a" }, "fail"],
    ["stay.board | upper", { NONE: "a", HALF: "a", FULL: "a" }, "fail"],
  ])("is sound: %s", async (expression, outcomes, fallback) =>
    expect(await hazardsOf(routing(expression, outcomes, fallback))).toEqual([]),
  );

  it("may refuse a caller's unknown word", async () => {
    expect(await hazardsOf(bundle({ c: condition(TEXT, "Text", "t.text", { fast: "a" }), a: llm() }))).toEqual([]);
  });

  it("guards the pipes that it calls, and only on the way that it sends them", async () => {
    const guarded = (outcomes) =>
      after({
        act: condition(STAY, "Text", "stay.host is not none", outcomes),
        greet: template(STAY, "$stay.host.name"),
        a: llm(),
      });
    expect(await hazardsOf(guarded({ True: "greet", False: "a" }))).toEqual([]);
    expect(await hazardsOf(guarded({ True: "a", False: "greet" }))).toEqual(fails("'host' .* is not set"));
  });

  it("knows a judge's options and levels", async () => {
    const judged = (output, asked, expression, outcomes) =>
      bundle({
        m: sequence(TEXT, "Text", step("j", "v"), step("c", "r")),
        j: judge(TEXT, output, asked),
        c: condition({ v: output }, "Text", expression, outcomes),
        a: llm(),
      });
    const options = { options: { spam: "Spam", ham: "Not" } };
    expect(await hazardsOf(judged("Choice", options, "v.choice", { spam: "a", ham: "a" }))).toEqual([]);
    expect(await hazardsOf(judged("Choice", options, "v.choice", { spam: "a" }))).toEqual(fails('gives "ham"'));
    const levels = { levels: [{ label: "low" }, { label: "high" }] };
    expect(await hazardsOf(judged("Rating", levels, "v.label", { low: "a", high: "a" }))).toEqual([]);
    expect(await hazardsOf(judged("Rating", levels, "v.level", { 0: "a" }))).toEqual(fails('gives "1"'));
  });
});

describe("a value that is handed on", () => {
  it("is followed through a construct", async () => {
    const pipes = {
      copy: construct(STAY, "Out", { value: { from: "stay.rate" } }),
      act: template({ out: "Out" }, "{{ out.value + 1 }}"),
    };
    expect(await hazardsOf(after(pipes, [step("copy", "out"), step("act", "done")]))).toEqual(
      fails("'rate' .* is not set"),
    );
  });

  it("may be unset for a field that has a default", async () => {
    const concepts = { ...CONCEPTS, Out: { structure: { value: maybe("number", { default_value: 1 }) } } };
    expect(await hazardsOf(bundle({ a: construct(STAY, "Out", { value: { from: "stay.rate" } }) }, concepts))).toEqual(
      [],
    );
  });

  it("fails a construct whose path goes through what is not set", async () => {
    expect(await hazardsOf(after({ act: construct(STAY, "Out", { value: { from: "stay.host.age" } }) }))).toEqual(
      fails("'host' .* is not set"),
    );
  });

  it("is followed through a binding and a batch", async () => {
    const pipes = {
      each: template({ guest: "Guest" }, "$guest.name"),
      act: template({ names: "Text[]" }, "{{ names[0].text.strip() }}"),
    };
    const steps = [
      bind("stay.guests", "all"),
      step("each", "names", { batch_over: "all", batch_as: "guest" }),
      step("act", "done"),
    ];
    expect(await hazardsOf(after(pipes, steps))).toEqual(fails("'guests' .* is an empty list"));
  });

  it("keeps its choices through a binding", async () => {
    const routed = (outcomes) =>
      after({ act: condition({ board: "Text" }, "Text", "board.text", outcomes), a: llm() }, [
        bind("stay.board", "board"),
        step("act", "done"),
      ]);
    expect(await hazardsOf(routed({ none: "a", half: "a" }))).toEqual(fails('gives "full"'));
    expect(await hazardsOf(routed({ none: "a", half: "a", full: "a" }))).toEqual([]);
  });

  it("has the count that its step asks for", async () => {
    const asking = (output, count) =>
      bundle({
        m: sequence({}, "Text", step("list", "xs", count), step("act", "done")),
        list: llm({}, output),
        act: template({ xs: "Text[]" }, "{{ xs[0].text }}"),
      });
    expect(await hazardsOf(asking("Text", { multiple_output: true }))).toEqual(fails("is an empty list"));
    expect(await hazardsOf(asking("Text[]", { nb_output: 2 }))).toEqual([]);
  });

  it("leaves a list empty when a condition skips every item", async () => {
    const pipes = {
      m: sequence(
        TEXT,
        "Text",
        step("read", "stays"),
        step("keep", "kept", { batch_over: "stays", batch_as: "stay" }),
        step("act", "done"),
      ),
      read: llm(TEXT, "Stay[2]"),
      keep: condition(STAY, "Text?", "stay.paid", { True: "name", False: "continue" }),
      name: template(STAY, "$stay.room"),
      act: template({ kept: "Text[]" }, "{{ kept[0].text.strip() }}"),
    };
    expect(await hazardsOf(bundle(pipes, { Guest: CONCEPTS.Guest, Stay: CONCEPTS.Stay }))).toEqual(
      fails("'paid' .* is false"),
    );
  });
});

describe("a prompt with no words of its own", () => {
  it.each([
    [prompting(STAY, "{% if stay.host %}Greet $stay.host.name{% endif %}"), "'host' .* is not set.* is empty"],
    [prompting(STAY, "{{ stay.wishes | join }}"), "'wishes' .* is an empty list.* is empty"],
    [{ type: "PipeLLM", inputs: STAY, output: "Text", system_prompt: "Book $stay.room" }, "a system prompt alone"],
  ])("fails when it is empty: %j", async (act, cause) => expect(await hazardsOf(after({ act }))).toEqual(fails(cause)));

  it.each([
    prompting(STAY, "$stay"),
    prompting(STAY, "{% if stay.host %}Greet $stay.host.name{% else %}Greet us{% endif %}"),
    llm(STAY, "Guest", { prompt: "{{ stay.wishes | join }}" }),
  ])("is sound: %j", async (act) => expect(await hazardsOf(after({ act }))).toEqual([]));

  it("is sound with a value of unknown shape", async () => {
    expect(await hazardsOf(bundle({ a: prompting({ v: "Dynamic" }, "$v") }))).toEqual([]);
  });
});

describe("a native", () => {
  const reading = (slot, text) => hazardsOf(bundle({ a: prompting({ v: slot }, `See. ${text}`) }));

  it.each([
    ["YesNo", "{% if not v %}No{% endif %}", "is true even for a no"],
    ["Text", "{% if v == 'tea' %}Cup{% endif %}", "as it is a concept's whole value"],
    ["Text", "{% if 'tea' in v %}Cup{% endif %}", "is never in 'v'"],
    ["Image[]", "{% for shot in v %}$shot{% endfor %}", "reads its characters"],
    ["Document[]", "Read these {{ v | length }}: $v", "reads its characters"],
    ["Document", "$v.title", "prints the word None"],
    ["Choice", "{{ v.confidence * 100 }}", "fails live when the input 'v.confidence' is not set"],
    ["JSON", "{{ v.json_obj.values() | first | format }}", "fails live when the input 'v.json_obj' is {}"],
  ])("%s is warned of in %s", async (slot, text, words) =>
    expect(await reading(slot, text)).toEqual([expect.stringContaining(words)]),
  );

  it.each([
    ["YesNo", "{% if v.yes_no %}Yes{% endif %}"],
    ["YesNo?", "{% if v %}$v{% endif %}"],
    ["Text", "{% if 'tea' in v.text or v.text == 'cup' %}Cup{% endif %}"],
    ["Image[]", "{% if v %}$v{% endif %}"],
    ["Document", "{{ v.title or v.filename }}"],
  ])("%s is sound in %s", async (slot, text) => expect(await reading(slot, text)).toEqual([]));

  it("is yes or no as a whole YesNo", async () => {
    const keyed = (key) =>
      hazardsOf(bundle({ c: condition({ v: "YesNo" }, "Text", "v", { [key]: "a" }, "a"), a: llm() }));
    expect([await keyed("yes"), await keyed("True")]).toEqual([[], [expect.stringContaining("never gives")]]);
  });
});

describe("an input", () => {
  it("may be left out, or be a short list", async () => {
    const optional = bundle({ a: construct({ n: "Number?" }, "Out", { value: { from: "n" } }) }, { Out: CONCEPTS.Out });
    expect(await hazardsOf(optional)).toEqual(fails("the input 'n' is not given"));
    expect(
      await hazardsOf(bundle({ a: template({ xs: "Text[]" }, "{% if xs %}{{ xs[1].text }}{% endif %}") })),
    ).toEqual(fails("is a list of 1"));
  });

  it("is not blamed for being an empty list of images, nor an extraction for having no page", async () => {
    expect(await hazardsOf(bundle({ a: llm({ shots: "Image[]" }) }))).toEqual([]);
    const pipes = {
      m: sequence({ d: "Document" }, "Text", step("x", "pages"), step("a", "r")),
      x: operator("PipeExtract", { d: "Document" }, "Page[]"),
      a: prompting({ pages: "Page[]" }, "{{ pages[0].text_and_images.text.text }}"),
    };
    expect(await hazardsOf(bundle(pipes))).toEqual([]);
  });
});

it("ends on a method whose runs multiply", async () => {
  const levels = Array.from({ length: 8 }, (_, level) => [
    `p${level}`,
    parallel(
      { xs: "Text[]" },
      "Composite",
      ...["a", "b", "c", "d", "e", "f"].map((name) => step(level < 7 ? `p${level + 1}` : "leaf", name)),
    ),
  ]);
  const method = bundle({ ...Object.fromEntries(levels), leaf: template({ xs: "Text[]" }, "{{ xs | length }}") });
  expect(await hazardsOf(method)).toEqual([]);
});
