import { bind, construct, field, holding, listOf, out, sequence, step, TEXT } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  [
    "a construct's unknown path",
    ["field_path_unresolved at pipe.a.construct.title.from: nope"],
    { a: construct({ c: "Card" }, "Card", { title: { from: "c.nope" } }) },
  ],
  ...[
    ["Hand", "h.cards", "Twin"],
    ["Hand", "h.cards", "Gold"],
    ["Hand", "h.cards", "Composite"],
    ["Text[]", "h.items", "Poem"],
    ["Anything[]", "h.items", "Text"],
  ].map(([given, from, wanted]) => [
    `${from} of ${given} copied into a list of ${wanted}`,
    ["output_invalid at pipe.a.construct.a"],
    { a: construct({ h: given }, "Out", { a: { from } }) },
    out({ a: listOf(wanted) }),
  ]),
  [
    "a construct without a required field",
    ["output_invalid at pipe.a.construct"],
    { a: construct({}, "Card", { note: "x" }) },
  ],
  [
    "free text into choices",
    ["output_invalid at pipe.a.construct.tone"],
    { a: construct(TEXT, "Mood", { tone: { from: "t" }, loud: true }) },
  ],
  [
    "text into a concept with no required field",
    ["output_invalid at pipe.a.construct.a"],
    { a: construct(TEXT, "Out", { a: { from: "t" } }) },
    { ...out({ a: holding("Loose") }), Loose: { structure: { b: field("text", { required: false }) } } },
  ],
  [
    "a construct that copies a value which is absent",
    ["output_invalid at pipe.b.construct.note"],
    {
      m: sequence({}, "Card", step("a", "c"), bind("c.note", "t"), step("b", "y")),
      a: construct({}, "Card", { title: "x" }),
      b: construct({ t: "Text?" }, "Card", { title: "x", note: { from: "t" } }),
    },
  ],
);

passes(
  [
    "natives unwrapped by a construct",
    [],
    {
      a: construct({ ...TEXT, n: "Number", ts: "Text[]" }, "Out", {
        a: { from: "t" },
        b: { from: "n" },
        c: { from: "ts" },
      }),
    },
    out({ a: field("text", { required: false }), b: field("number"), c: field("list", { item_type: "text" }) }),
  ],
  [
    "a whole list converted, and a refinement's items copied",
    [],
    { a: construct({ c: "Card[]", g: "Gold[]" }, "Out", { a: { from: "c" }, b: { from: "g.items" } }) },
    out({ a: listOf("Twin"), b: listOf("Card") }),
  ],
  [
    "a field that the output lacks",
    ["unknown_construct_field at pipe.a.construct.extra"],
    { a: construct({}, "Card", { title: "x", extra: 1 }) },
  ],
);
