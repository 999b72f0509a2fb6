import { describe, expect, it } from "vitest";
import {
  batch,
  bind,
  bundle,
  CONCEPTS,
  condition,
  construct,
  judge,
  llm,
  operator,
  parallel,
  prompting,
  sequence,
  step,
  TEXT,
  template,
} from "../../support/methods.js";
import { inline, project } from "../../support/project.js";

const method = (pipes) => bundle(pipes, CONCEPTS, { main_pipe: "m" });
const run = (pipes, args = {}) => inline("run", method(pipes), args);
const refs = ({ trace }) => trace.map(({ pipe_ref }) => pipe_ref.slice(2));

const routed = {
  m: sequence({}, "Text?", step("feel", "mood"), step("route", "reply")),
  feel: llm({}, "Mood"),
  route: condition({ mood: "Mood" }, "Text?", "mood.tone if mood.loud else 'quiet'", {
    warm: "fail",
    cold: "chill",
    quiet: "continue",
  }),
  chill: template({ mood: "Mood" }, "It is $mood.tone."),
};

it("gives the same result each time, with mocks that fit", async () => {
  const pipes = {
    m: parallel({}, "Composite", step("a", "moods"), step("b", "images")),
    a: llm({}, "Mood[2]"),
    b: operator("PipeImgGen", {}, "Image", { prompt: "x" }),
  };
  const result = await run(pipes);
  expect(result).toEqual(await run(pipes));
  expect(result).toMatchObject({
    model_calls: 2,
    output: {
      content: { moods: [{ tone: "warm" }, { tone: "warm" }], images: { url: expect.stringMatching(/^https:/) } },
    },
  });
});

it("runs controllers and templates for real", async () => {
  const pipes = {
    m: sequence({ hand: "Hand" }, "Card", bind("hand.cards", "xs"), step("each", "lines"), step("sum", "card")),
    each: batch({ xs: "Card[]" }, "Text[]", "line"),
    line: template({ x: "Card" }, "{{ x.title | upper }}{% if x.note %}!{% endif %}"),
    sum: construct({ lines: "Text[]" }, "Card", { title: { template: "{{ lines | join('+') }}" } }),
  };
  const result = await run(pipes, {
    inputs: { hand: { top: { title: "t" }, cards: [{ title: "a", note: "n" }, { title: "b" }] } },
    with_memory: true,
  });
  expect(result).toMatchObject({
    output: { concept: "d.Card", content: { title: "A!+B", note: null } },
    model_calls: 0,
  });
  expect(result.trace.map(({ depth }) => depth)).toEqual([0, 1, 2, 2, 1]);
  expect(result.working_memory.lines).toEqual({ concept: "native.Text", content: [{ text: "A!" }, { text: "B" }] });
});

describe("a condition", () => {
  it("takes the first pipe where a mock picks none, and says so", async () => {
    const result = await run(routed);
    expect(refs(result)).toEqual(["m", "feel", "route", "chill"]);
    expect(result.trace[2].note).toContain("a mock value that picks no pipe");
  });

  it("is steered down each branch by mock_outputs", async () => {
    const steer = (tone, loud) => run(routed, { mock_outputs: { feel: { tone, loud } } });
    expect((await steer("cold", true)).output.content).toEqual({ text: "It is cold." });
    expect((await steer("cold", false)).output).toEqual({ concept: "native.Text", content: null, absent: true });
    expect(await steer("warm", true)).toMatchObject({
      error_type: "PipelineExecutionError",
      code: "pipe.condition_refused",
      pipe_stack: ["d.m", "d.route"],
    });
    expect(await steer("hot", true)).toMatchObject({ error_domain: "input", path: "feel.tone" });
  });

  it("is steered by a judge's bare answer", async () => {
    const pipes = {
      m: sequence({}, "Text", step("j", "c"), step("r", "x")),
      j: judge({}, "Choice", { options: { a: "A", b: "B" } }),
      r: condition({ c: "Choice" }, "Text", "c.choice", { a: "a", b: "b" }),
      a: llm(),
      b: llm(),
    };
    expect(refs(await run(pipes, { mock_outputs: { j: "b" } })).at(-1)).toBe("b");
  });
});

it("skips, guards or fails on an absent value, by the input's mark", async () => {
  const absent = (callee) =>
    run({ m: sequence({ t: "Text?" }, "Text?", step("a", "x")), a: callee }, { with_memory: true });
  expect(await absent(llm(TEXT))).toMatchObject({
    model_calls: 0,
    trace: [{ status: "absent" }, { status: "skipped" }],
    absences: { t: "not_provided", x: "skipped" },
  });
  expect((await absent(template({ t: "Text?" }, "a\n@?t"))).output.content.text).toBe("a\n");
  expect(await absent(llm({ t: "Text!" }))).toMatchObject({ code: "pipe.forced_input_absent" });
});

it("shows rendered prompts, with attachments as tokens", async () => {
  const pipes = { m: prompting({ t: "Text?", pictures: "Image[]" }, "@?t\n$pictures") };
  const { trace } = await run(pipes, { inputs: { t: "" }, mock_inputs: true, with_prompts: true });
  expect(trace[0].prompts).toEqual({ prompt: "<t>\n\n</t>\n[Image 1], [Image 2]" });
});

it("cuts a long trace, and says how to get the rest", async () => {
  const pipes = { m: batch({ xs: "Text[50]" }, "Text[]", "a"), a: llm({ x: "Text" }) };
  expect(await run(pipes, { mock_inputs: true })).toMatchObject({
    model_calls: 50,
    trace_omitted: 11,
    trace_hint: expect.stringContaining("trace_offset = 40"),
  });
  expect((await run(pipes, { mock_inputs: true, trace_offset: 40 })).trace).toHaveLength(11);
});

it("tells observers of each pipe, and one that throws changes nothing", async () => {
  const events = [];
  const note = (name) => (event) => events.push([name, event.pipe_path.join(" "), event.run_id]);
  const thrower = { before: () => Promise.reject(new Error("late")), success: () => JSON.parse("{") };
  const { call } = project(
    {},
    { observers: [thrower, { before: note("before"), success: note("success"), failure: note("failure") }] },
  );
  await call("run", { content: method(routed), mock_outputs: { feel: { tone: "warm", loud: true } } });
  expect(events.map(([name, path]) => `${name} ${path}`)).toEqual([
    "before d.m",
    "before d.m d.feel",
    "success d.m d.feel",
    "before d.m d.route",
    "failure d.m d.route",
    "failure d.m",
  ]);
  expect(new Set(events.map(([, , id]) => id)).size).toBe(1);
});
