import { describe, expect, test } from "vitest";
import { bundle, choices, field, llm } from "../../support/methods.js";
import { project, warningTypes } from "../../support/project.js";
import { workbook } from "../../support/workbook.js";

const optional = (type, more = {}) => field(type, { required: false, ...more });
const CONCEPTS = {
  Order: {
    structure: {
      buyer_name: field("text"),
      count: optional("integer", { minimum: 0 }),
      price: optional("number"),
      due: optional("date"),
      paid: optional("boolean"),
      size: { ...choices("small", "large"), required: false },
      at: optional("datetime"),
      opens: optional("time"),
    },
  },
  Depot: { structure: { city: field("text") } },
  Crate: { structure: { tags: field("list", { item_type: "text" }) } },
};
const method = (inputs, files) =>
  project({ "bundle.mthds": bundle({ m: llm(inputs) }, CONCEPTS, { main_pipe: "m" }), ...files });

async function read(content, name = "o.csv", given = name) {
  const { call } = method({ orders: "Order[]" }, { [name]: content });
  const result = await call("run", { path: ".", inputs: { orders: given }, with_memory: true });
  const withoutNulls = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));
  return { ...result, rows: result.working_memory?.orders.content.map(withoutNulls) };
}

const CLEAN = "buyer_name,price,due\nZoé €,1234.5,2026-03-04\nBo,2,2026-03-25\n";
const ROWS = [
  { buyer_name: "Zoé €", price: 1234.5, due: "2026-03-04" },
  { buyer_name: "Bo", price: 2, due: "2026-03-25" },
];
const HEADER = ["buyer_name", "price", "due"];

describe("a file gives the same rows", () => {
  test.each([
    ["clean", CLEAN],
    ["from a French Excel", "\uFEFFbuyer_name;price;due\r\nZoé €;1 234,50;04/03/2026\r\nBo;2;25/03/2026\r\n;;\r\n"],
    ["from an American one", 'buyer_name,price,due\nZoé €,"$1,234.50",3/4/2026\nBo,$2,3/25/2026\n'],
    ["as Unicode text", Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
    ["in Windows-1252", Buffer.from(CLEAN.replace("€", "\x80"), "latin1")],
    ["under a title", `Orders; March, 2026\nPrice\n\n${CLEAN.replace("\nBo", "\n\n,,\nBo")}`],
    ["with its own headers", CLEAN.replace("buyer_name,price,due", " Buyer Name ,PRICE (EUR),Due")],
    ["in a Markdown fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ["with a sep line", `sep=|\r${CLEAN.replaceAll(",", "|").replaceAll("\n", "\r")}`],
    ["with named months", 'buyer_name, price, due\nZoé €, 1234.5, 4 Mar 2026\nBo, 2, "March 25, 2026"'],
    ["as a workbook under another name", workbook({ A: [HEADER, ...ROWS.map(Object.values)] })],
  ])("%s", async (_, content) => expect((await read(content)).rows).toEqual(ROWS));

  test.each([[{ url: "o.csv" }], [{ concept: "d.Order", content: { url: "o.csv" } }], [["o.csv"]]])(
    "named as %j",
    async (given) => expect((await read(CLEAN, "o.csv", given)).rows).toEqual(ROWS),
  );
});

test("each type is read as people write it, and text stays text", async () => {
  const csv = 'buyer_name,count,paid,size,at,opens\n007,1 200,VRAI,Large,2026-03-04 3:40 PM,9:05\n5" pipe,N/A,no,,,';
  expect((await read(csv)).rows).toEqual([
    { buyer_name: "007", count: 1200, paid: true, size: "large", at: "2026-03-04T15:40:00", opens: "09:05:00" },
    { buyer_name: '5" pipe', paid: false },
  ]);
});

describe("a workbook is read as it shows", () => {
  const text = (words) => `<c t="inlineStr"><is><t>${words}</t></is></c>`;
  const head = `<row>${HEADER.map(text).join("")}</row>`;

  test.each([
    ["beside a chart's tab", { Chart: null, A: [HEADER, ["Al", 2]] }, { buyer_name: "Al", price: 2 }],
    [
      "with a number's leading zeros",
      { A: [HEADER, [{ xml: ' s="2"><v>1234</v>' }, { xml: ' s="2"><v>7</v>' }]] },
      { buyer_name: "01234", price: 7 },
    ],
    [
      "where cells have no address",
      { A: `${head}<row/><row>${text("Al")}<c s="1"/>${text("2026-03-04")}</row>` },
      { buyer_name: "Al", due: "2026-03-04" },
    ],
  ])("%s", async (_, sheets, row) => {
    const result = await read(workbook(sheets), "o.xlsx");
    expect(result.rows).toEqual([row]);
    expect(warningTypes(result)).not.toContain("spreadsheet_note");
  });

  test.each([
    [`${head}<row>${text("Al")}</row><row hidden="1">${text("Bo")}</row>`, "'A' has 1 hidden row from row 3 on"],
    [{ rows: [HEADER, ["Al", 2], ["Bo"]], merged: "B2:B3" }, "'A' has merged cells ('B2:B3')"],
  ])("or with a warning (%#)", async (sheet, words) => {
    const { warnings } = await read(workbook({ Chart: null, A: sheet }), "o.xlsx");
    expect(warnings[0].message).toContain(words);
  });
});

test("a workbook's own numbers, dates and times need no guess", async () => {
  const rows = [
    ["Orders"],
    [],
    [null, "buyer_name", "price", "due", "paid", "at", "opens"],
    [null, 42, 0.1 + 0.2, { serial: 46085 }, true, { serial: 46085.6527777777 }, { serial: 0.375 }],
  ];
  expect((await read(workbook({ Notes: [["Read me"]], Data: rows }), "o.xlsx")).rows).toEqual([
    { buyer_name: "42", price: 0.3, due: "2026-03-04", paid: true, at: "2026-03-04T15:40:00", opens: "09:00:00" },
  ]);
});

test.each([
  ["buyer_name,count\n\nAl,1\nBo,many", "o.csv row 4, column B ('count') must be integer, and is the text \"many\""],
  ["buyer_name,count\nAl,-1", "must be at least 0"],
  ["buyer_name,count\n,1", "row 2, column A ('buyer_name') is empty"],
  ["buyer_name,due\nAl,04/03/2026", "ambiguous: day or month may be first. Write YYYY-MM-DD: 2026-03-04 or 2026-04-03"],
  ["buyer_name,due\nAl,25/03/26", "year is ambiguous"],
  ["buyer_name,due\nAl,46085", "YYYY-MM-DD"],
  ['buyer_name,price\nAl,"1,234"', "ambiguous: write 1234 or 1.234"],
  ["buyer_name;price\nAl;1.234", "ambiguous"],
  ["buyer_name,price\nAl,12%", "ambiguous"],
  ["buyer_name,price\nAl,$1\nBo,€1", "other cells of the column are in $"],
  ["buyer_name,count\nAl,1.23E+15", "lost digits"],
  ["buyer_name,price\nDoe, Jo,3", "row 2 has 3 cells, and the header has 2"],
  ['buyer_name,price\nAl,1\n"Bo,2\n', "row 3 has a quote"],
  ["buyer_name,price\nAl,1\nTotal,1", "looks like a total"],
  ["buyer_nme,price\nAl,1", "no column for 'buyer_name', which Order requires"],
  ["buyer_name,price,Price\nAl,1,2", "two columns for 'price', B and C"],
  ["Al,1\nBo,2", "no header that names"],
  ["", "is empty"],
  [
    workbook({ A: [HEADER, ["Al", { xml: ' t="e"><v>#DIV/0!</v>' }]] }),
    "sheet 'A' row 2, column B ('price') has the error",
  ],
  [workbook({ A: [HEADER, ["Al", { xml: "><f>1+1</f><v></v>" }]] }), "no saved result"],
  [workbook({ A: [HEADER, [2 ** 60]] }), "may have lost digits"],
  [workbook({ A: [HEADER, ["Al"]] }).subarray(0, 300), "not a whole xlsx workbook"],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), "save it as plain xlsx or CSV"],
])("case %# is refused with its cause", async (content, words) => {
  expect(await read(content)).toMatchObject({ error_domain: "input", message: expect.stringContaining(words) });
});

test("a formula gives its saved result", async () => {
  const book = workbook({
    A: [HEADER, [{ xml: ' t="str"><f>"r="&amp;B2</f><v>r=2</v>' }, { xml: "><f>1+1</f><v>2</v>" }]],
  });
  expect((await read(book, "o.xlsx")).rows).toEqual([{ buyer_name: "r=2", price: 2 }]);
});

test("of two sheets that fit, the caller names one", async () => {
  const book = workbook({ March: [HEADER, ["Al"]], April: [HEADER, ["Bo"]], Blank: [HEADER] });
  expect((await read(book, "o.xlsx")).message).toContain("the sheets 'March' and 'April' all fit");
  expect((await read(book, "o.xlsx", "o.xlsx#April")).rows).toEqual([{ buyer_name: "Bo" }]);
  expect((await read(book, "o.xlsx", "o.xlsx#May")).message).toContain("has no sheet 'May'");
});

test("a column that is left out is warned of", async () => {
  const { warnings } = await read("buyer_name,prize\nAl,3");
  expect(warnings[0].message).toMatch(/left out \('prize'\), and none for .*'price'/);
});

test.each([
  ["250,000 rows", () => `buyer_name\n${"a\n".repeat(250_001)}`],
  ["100 times its size", () => workbook({ A: "<x/>".repeat(5_000_000) })],
  ["5,000,000 cells", () => workbook({ A: '<row r="9000"><c r="XFD9000"><v>1</v></c></row>' })],
  [
    "128 MiB",
    () => {
      const book = workbook({ A: [HEADER] });
      book.writeUInt32LE(2 ** 30, book.indexOf("xl/worksheets/0.xml") - 8);
      return book;
    },
  ],
])("a file past %s is refused", async (limit, make) => {
  expect(await read(make())).toMatchObject({
    error_type: "LimitExceededError",
    message: expect.stringContaining(limit),
  });
});

test.each([
  ["Order", "o.csv", "rows fill only a list"],
  ["Crate[]", "o.csv", "a cell cannot hold"],
  ["Order[3]", "o.csv", "must have 3 items, and has 2 rows"],
  ["Order[]", "gone.csv", "does not exist"],
  ["Order[]", "https://example.org/o.csv", "only from the disk"],
  ["Order[]", "../o.csv", "outside"],
])("%s is not filled from %s", async (slot, url, words) => {
  const { call } = method({ x: slot }, { "o.csv": CLEAN });
  expect((await call("run", { path: ".", inputs: { x: { url } } })).message).toContain(words);
});

describe("the inputs tool", () => {
  const files = { "in/a.csv": CLEAN, "in/b.xlsx": workbook({ A: [["City"], ["Lyon"]] }), "in/c.csv": "x,y\n1,2" };

  test("matches a spreadsheet by its header, and leaves another to a Document", async () => {
    const { call } = method({ orders: "Order[]", depots: "Depot[]", scan: "Document" }, files);
    const { inputs, unfilled_inputs } = await call("inputs", { path: ".", from_files: ["in"], save: true });
    expect(Object.values(inputs).map(({ content }) => content.url)).toEqual(["in/a.csv", "in/b.xlsx", "in/c.csv"]);
    expect(unfilled_inputs).toEqual([]);
    const { working_memory } = await call("run", { path: ".", with_memory: true });
    expect(working_memory.depots.content).toEqual([{ city: "Lyon" }]);
  });

  test("picks neither of two that fit alike, and says why a third does not", async () => {
    const { call } = method({ orders: "Order[]" }, { "in/a.csv": CLEAN, "in/b.csv": CLEAN, "in/c.csv": "x\n1" });
    const { unmatched_files } = await call("inputs", { path: ".", from_files: ["in"] });
    expect(unmatched_files.map(({ reason }) => /use assign|no header/.exec(reason)[0])).toEqual([
      "use assign",
      "use assign",
      "no header",
    ]);
  });

  test("assign replaces one value, keeps the others, and saves nothing on a bad file", async () => {
    const saved = JSON.stringify({ orders: [{ buyer_name: "Old" }], note: "mine", raw: "old" });
    const { call, read } = method({ orders: "Order[]", note: "Text", raw: "Text" }, { ...files, "inputs.json": saved });
    const assigning = (assign) => call("inputs", { path: ".", assign, save: true });
    expect((await assigning({ orders: "in/c.csv" })).message).toContain("no header");
    expect((await assigning({ order: "in/a.csv" })).hint).toContain("'orders'");
    expect((await assigning({ note: "in/b.xlsx" })).message).toContain("cannot fill");
    expect(read("inputs.json")).toBe(saved);
    await assigning({ orders: "in/a.csv", raw: "in/c.csv" });
    expect(JSON.parse(read("inputs.json"))).toMatchObject({
      orders: { content: { url: "in/a.csv" } },
      note: "mine",
      raw: { content: { text: "x,y\n1,2" } },
    });
  });
});

describe("placeholders", () => {
  // No such program is on the PATH, and the refusal comes before it is looked for.
  const live = { runner: "pipelex", env: { PATH: "" } };

  test.each([
    ["Text", "text_value"],
    ["Text", "mockxxxxxxxx"],
    ["Depot[]", [{ city: "Lyon" }, { city: "city_value" }]],
    ["Crate", { tags: ["tags_item_value"] }],
    ["Document", "https://files.acme.invalid/a.pdf"],
    ["Depot", { city: "ann@acme.invalid" }],
  ])("in a %s warn a dry run, and stop a live one", async (slot, x) => {
    const { call } = method({ x: slot });
    expect(warningTypes(await call("run", { path: ".", inputs: { x } }))).toContain("input_placeholder");
    const refused = await call("run", { path: ".", inputs: { x }, dry_run: false }, live);
    expect(refused).toMatchObject({ error_domain: "input", message: expect.stringContaining("placeholder") });
  });

  test.each([["market_value"], ["input.invalid"], ["https://example.org/a.invalid"]])("%s is not one", async (city) => {
    const result = await method({ x: "Depot" }).call("run", { path: ".", inputs: { x: { city } } });
    expect(warningTypes(result)).not.toContain("input_placeholder");
  });
});
