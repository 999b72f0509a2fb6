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
  sequence,
  step,
  template,
} from "../../support/methods.js";

const optional = { required: false };

export const CONCEPTS = {
  Fault: { structure: { part: field("text"), cost: field("number"), severe: field("boolean") } },
  Ticket: {
    structure: {
      topic: choices("billing", "repair", "praise"),
      urgent: field("boolean"),
      summary: field("text"),
      age: field("integer"),
      share: field("number", { minimum: 0, maximum: 1 }),
      due: field("date"),
      note: field("text", optional),
      tags: field("list", { item_type: "text" }),
      scores: field("dict", { key_type: "text", value_type: "integer" }),
      worst: holding("Fault"),
      faults: listOf("Fault"),
    },
  },
  Digest: { structure: { label: field("text"), price: field("number") } },
  Pair: { structure: { left: holding("Ticket"), right: holding("YesNo") } },
  Checks: { structure: { safe: holding("YesNo"), kind: holding("Choice") } },
};

export const method = (pipes) => bundle(pipes, CONCEPTS, { main_pipe: "m" });

const MAIL = { mail: "Text" };
const TICKET = { ticket: "Ticket" };
const read = llm(MAIL, "Ticket", { model: "$retrieval" });
const ends = { a: llm({}, "Text", { prompt: "First." }), b: llm({}, "Text", { prompt: "Second.", model: "gpt-4o" }) };

/** A ticket is read, and one condition on it picks `a` or `b`. */
export const routed = (expression, outcomes = { True: "a", False: "b" }, fallback = "b") => ({
  m: sequence(MAIL, "Text", step("read", "ticket"), step("route", "reply")),
  read,
  route: condition(TICKET, "Text", expression, outcomes, fallback),
  ...ends,
});

/** Methods in which every outcome but a condition's default can be taken. */
export const METHODS = {
  nested: {
    m: sequence(MAIL, "Text?", step("read", "ticket"), step("log", "line"), step("route", "reply")),
    read,
    log: template(TICKET, "Seen: $ticket.summary"),
    route: condition(TICKET, "Text?", "ticket.topic", { billing: "by_age", repair: "mend", praise: "continue" }),
    by_age: condition(TICKET, "Text", "ticket.age > 30", { True: "a", False: "by_share" }),
    by_share: condition(TICKET, "Text", "'high' if ticket.share >= 0.75 else 'low'", { high: "b", low: "fail" }),
    mend: sequence(
      TICKET,
      "Text",
      step("quote", "quotes", { batch_over: "ticket.faults", batch_as: "fault" }),
      step("sum_up", "total"),
    ),
    quote: llm({ fault: "Fault" }, "Text", { model: { model: "gpt-4o", temperature: 0.2 } }),
    sum_up: llm({ quotes: "Text[]" }, "Text", { system_prompt: "Be brief." }),
    ...ends,
  },
  derived: {
    m: sequence(
      MAIL,
      "Text?",
      step("read", "ticket"),
      bind("ticket.worst", "worst"),
      step("digest", "short"),
      step("ideas", "options", { nb_output: 2 }),
      step("route", "reply"),
    ),
    read,
    digest: construct({ worst: "Fault", mail: "Text" }, "Digest", {
      label: { template: "{{ 'grave' if worst.severe else 'mild' }}{{ '' if mail else '' }}" },
      price: { from: "worst.cost" },
    }),
    ideas: llm(MAIL, "Text", { model: "$writing-creative" }),
    route: condition(
      { short: "Digest" },
      "Text?",
      "short.label ~ '_' ~ ('dear' if short.price > 250 else 'cheap')",
      { grave_dear: "a", grave_cheap: "b", mild_dear: "continue" },
      "fail",
    ),
    ...ends,
  },
  judged: {
    m: sequence(
      MAIL,
      "Text?",
      step("both", "pair"),
      step("check", "checks"),
      step("first", "one"),
      step("second", "two"),
    ),
    both: parallel(MAIL, "Pair", step("read", "left"), step("is_spam", "right")),
    read,
    is_spam: judge(MAIL, "YesNo"),
    check: judge(MAIL, "Checks", {
      question: undefined,
      questions: {
        safe: { question: "Is $mail safe?" },
        kind: { question: "Which?", options: { new: "N", old: "O" } },
      },
    }),
    first: condition({ pair: "Pair" }, "Text?", "pair.right.yes_no and pair.left.urgent", {
      True: "a",
      False: "continue",
    }),
    second: condition({ checks: "Checks" }, "Text?", "checks.kind.choice if checks.safe.yes_no else 'risky'", {
      new: "b",
      old: "continue",
      risky: "fail",
    }),
    ...ends,
  },
  given: {
    m: condition({ ticket: "Ticket", scan: "Document?" }, "Text", "'scan' if scan else ticket.topic", {
      scan: "from_scan",
      billing: "a",
      repair: "b",
      praise: "a",
    }),
    from_scan: sequence(
      { scan: "Document!" },
      "Text",
      step("pages", "sheets"),
      step("draw", "picture"),
      step("tell", "story"),
    ),
    pages: operator("PipeExtract", { scan: "Document" }, "Page[]"),
    draw: operator("PipeImgGen", {}, "Image", { prompt: "A van", model: "$gen-image" }),
    tell: llm({ sheets: "Page[]", picture: "Image" }),
    spare: llm(MAIL, "Digest", { model: "$retrieval", model_to_structure: "gpt-4o" }),
    ...ends,
  },
};
