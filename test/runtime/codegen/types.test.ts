import { symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { batch, bundle, choices, field, holding, listOf, llm, manifest, operator } from "../../support/methods.js";
import { folder, inline, project, warningTypes } from "../../support/project.js";

const optional = (type, more = {}) => field(type, { required: false, ...more });
const HOSTILE = 'Ends */ here, "quoted" \\ and\n@ts-expect-error more';
const SHOP = bundle(
  {
    pack_order: llm(
      { order: "Order", class: "Text?", list: "Date[2]", cap: { concept: "Number", minimum: 5 } },
      "Record[]",
      {
        prompt: "$order $list $cap\n@?class",
        description: 'Say """so""" \\',
      },
    ),
  },
  {
    Record: {
      structure: {
        sku: field("text", { pattern: "\\A[A-Z]{2}/\\w+\\Z", description: HOSTILE }),
        count: optional("integer", { minimum: 1, maximum: 9, default_value: 2 }),
        json: optional("dict", { key_type: "text", value_type: "number" }),
      },
    },
    Field: { refines: "Text" },
    Order: {
      structure: {
        lines: listOf("Record"),
        note: holding("Field", { required: false }),
        mood: choices('so "so"', { value: "good", label: "Good */" }),
        at: optional("datetime"),
        opens: optional("time"),
        due: optional("date"),
      },
    },
  },
  { main_pipe: "pack_order" },
);

const codeOf = async (method, target, more = {}) => (await inline("types", method, { target, ...more })).code;
const namesOf = async (method, more) => Object.keys(JSON.parse(await codeOf(method, "json-schema", more)).$defs);

async function samples() {
  const { inputs } = await inline("inputs", SHOP);
  const { output } = await inline("run", SHOP, { inputs });
  const contents = Object.fromEntries(Object.entries(inputs).map(([name, { content }]) => [name, content]));
  return { inputs: contents, output: output.content };
}

/** A folder from which zod resolves. */
function application(files) {
  const root = folder(files);
  symlinkSync(resolve("node_modules"), join(root, "node_modules"), "junction");
  return root;
}

describe.each(["zod", "json-schema"])("the %s schemas", (target) => {
  async function schemaOf(name) {
    const code = await codeOf(SHOP, target);
    if (target === "json-schema") return z.fromJSONSchema({ ...JSON.parse(code), $ref: `#/$defs/${name}` });
    return (await import(join(application({ "shop.ts": code }), "shop.ts")))[`${name}Schema`];
  }

  test("take the template and a dry run's output, and refuse what the method would", async () => {
    const { inputs, output } = await samples();
    const [taken, given] = [await schemaOf("PackOrderInputs"), await schemaOf("PackOrderOutput")];
    const accepts = (schema, values) => values.map((value) => schema.safeParse(value).success);
    const { class: _, ...needed } = inputs;
    expect(accepts(taken, [inputs, needed])).toEqual([true, true]);
    expect(accepts(given, [output, [{ sku: "AB/1" }]])).toEqual([true, true]);
    const wrong = [{ order: { lines: [] } }, { cap: { number: 4 } }, { list: [] }, { stray: {} }];
    expect(
      accepts(
        taken,
        wrong.map((change) => ({ ...inputs, ...change })),
      ),
    ).not.toContain(true);
    expect(accepts(given, [[{}], [{ sku: "ab/1" }], [{ sku: "AB/1", count: 10 }], output[0]])).not.toContain(true);
  });
});

test("TypeScript and zod compile, and type the method's own values", async () => {
  const { inputs, output } = await samples();
  const use = (module) => `import type { PackOrderInputs, PackOrderOutput } from "./${module}.js";
    export const inputs: PackOrderInputs = ${JSON.stringify(inputs)};
    export const output: PackOrderOutput = ${JSON.stringify(output)};
    // @ts-expect-error
    export const lacking: PackOrderOutput = [{ count: 1 }];`;
  const files = {
    "plain.ts": await codeOf(SHOP, "typescript"),
    "checked.ts": await codeOf(SHOP, "zod"),
    "a.ts": use("plain"),
    "b.ts": use("checked"),
  };
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--module", "nodenext", "a.ts", "b.ts"];
  const tsc = resolve("node_modules/typescript/bin/tsc");
  const result = await execa(process.execPath, [tsc, ...flags], { cwd: application(files), reject: false });
  expect([result.stdout, result.exitCode]).toEqual(["", 0]);
});

test("in Python, no name hides another, and texts stay texts", async () => {
  const code = await codeOf(SHOP, "pydantic");
  for (const line of [
    "from builtins import list as list_",
    "class Field(Text):",
    'class_: Text | None = Field_(default=None, alias="class")',
    "list: list_[Date] = Field_(min_length=2, max_length=2)",
    "date: dt.date",
    "json_: dict[str, float] | None",
    `description=${JSON.stringify(HOSTILE)}`,
    String.raw`pattern=re.compile(r"\A[A-Z]{2}/\w+\Z")`,
    String.raw`"""Say \"\""so\"\"" \\`,
    "class PackOrderOutput(RootModel[list_[Record]]):",
  ])
    expect(code).toContain(line);
});

test("structures are written before the function that needs them, which is then valid", async () => {
  const pipes = { m: operator("PipeFunc", {}, "Total", { function_name: "fns.add" }) };
  const concepts = { Total: { structure: { note: holding("Note"), on: holding("YesNo") } }, Note: {} };
  const { call, read, write } = project({ "bundle.mthds": bundle(pipes, concepts) });
  const result = await call("types", { path: ".", target: "structures", output: "structures.py" });
  expect(warningTypes(result)).toEqual(["function_invalid"]);
  expect(read("structures.py")).toMatch(
    /yes_no_content import YesNoContent\n.*class d__Note\(TextContent\).*note: d__Note/s,
  );
  write({
    "fns.py": `from pipelex.core.memory.working_memory import WorkingMemory
from pipelex.system.registries.func_registry import pipe_func
from structures import d__Total
@pipe_func()
def add(working_memory: WorkingMemory) -> d__Total: ...
`,
  });
  expect((await call("validate", { path: "." })).is_valid).toBe(true);

  // The function now imports a class that the file no longer has.
  write({ "structures.py": "" });
  expect((await call("validate", { path: "." })).is_valid).toBe(false);
  expect((await call("types", { path: ".", target: "structures", output: "structures.py" })).changed).toBe(true);
});

test("one code in two domains gets two names, and only offered pipes get types", async () => {
  const card = { Card: { structure: { a: field("text") } } };
  const files = {
    "METHODS.toml": manifest("example.com/a/cards", 'main_pipe = "go"\n[exports.other.side]\npipes = ["go"]'),
    "a.mthds": bundle({ go: llm({}, "Card") }, card, { domain: "other.side" }),
    "main.mthds": bundle({ go: llm({}, "Card"), hidden: llm({}, "Card") }, card, { main_pipe: "go" }),
  };
  const names = ["Card", "GoInputs", "GoOutput", "OtherSideCard", "OtherSideGoInputs", "OtherSideGoOutput"];
  expect((await namesOf(files)).sort()).toEqual(names);
  expect(await namesOf(files, { pipe: "hidden" })).toContain("HiddenOutput");
});

test("an output has the form in which a run gives it", async () => {
  const pipes = { all: batch({ xs: "Text[]" }, "Text[]", "one"), one: llm({ x: "Text" }, "Text[]") };
  expect(await codeOf(bundle(pipes, {}, { main_pipe: "all" }), "typescript")).toContain("AllOutput = Text[][];");
});

test("a Python class is read as far as its text goes, and classes that hold each other end", async () => {
  const python = `from pipelex.core.stuffs.structured_content import StructuredContent
class Team(StructuredContent):
    name: str
    lead: "Person"
class Person(StructuredContent):
    age: int
    team: Team | None = None
`;
  const files = { "b.mthds": bundle({ m: llm({}, "Crew") }, { Crew: { structure: "Team" } }), "classes.py": python };
  const result = await inline("types", files, { target: "typescript" });
  expect(result.code).toMatch(/interface Person \{.*age: number;.*interface Crew \{.*name: string;.*lead: Person;/s);
  expect(warningTypes(result)).toEqual(["types_from_class"]);
});

test("check follows the method, and output spares another's file", async () => {
  const { call, read, write } = project({ "m/bundle.mthds": SHOP, "mine.ts": "export const mine = 1;\n" });
  const types = (more) => call("types", { path: "m", target: "zod", output: "shop.ts", ...more });
  const stale = { success: false, error_type: "TypesOutOfDateError", error_domain: "input" };
  expect(await types({ check: true })).toMatchObject(stale);
  expect((await types()).changed).toBe(true);
  write({ "shop.ts": read("shop.ts").replaceAll("\n", "\r\n") });
  expect(await types({ check: true })).toMatchObject({ success: true, changed: false });

  write({ "m/bundle.mthds": SHOP.replace("maximum = 9", "maximum = 8") });
  expect(await types({ check: true })).toMatchObject({ ...stale, expected: expect.stringContaining("max(8)") });
  expect(read("shop.ts")).toContain("max(9)");
  await types();
  expect(read("shop.ts")).toContain("max(8)");
  expect((await types({ output: "mine.ts" })).error_type).toBe("FileExistsError");
  expect((await types({ output: "mine.ts", overwrite: true })).changed).toBe(true);
});

test("an invalid method gets its errors, and no code", async () => {
  const result = await inline("types", bundle({ m: llm({}, "Nowhere") }), { target: "zod" });
  expect(result).toMatchObject({ success: false, is_valid: false });
});
