import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toData } from "../../../src/runtime/concepts/data.js";
import { compileTemplate } from "../../../src/runtime/template/compile.js";

const extras = toData({
  who: "Mia",
  n: 9,
  pi: 3.25,
  nums: [4, 1, 7],
  pets: [
    { kind: "cat", age: 3 },
    { kind: "Ant", age: 1 },
    { kind: "cat", age: 5 },
  ],
  map: { z: 1, y: null },
});
const compile = (source, category = "mermaid") =>
  compileTemplate(source, { category, inputs: new Set(["who"]), shorthands: true });
const render = (source, category) => compile(source, category).render({ stuffs: new Map(), extras });
const reads = (source) => [...new Set(compile(source, "basic").reads.map(({ path }) => path.join(".")))];

describe("rendering, as Jinja2 does it", () => {
  it.each([
    ["{{ (10 ** 4299) | string | length }}", "4300"],
    ["{{ n / 3 }} {{ n // 2 }} {{ -n % 4 }} {{ 2 ** 70 }} {{ 1e-7 }}", "3.0 4 3 1180591620717411303424 1e-07"],
    ["{{ map }} {{ (1,) }} {{ n > 2 }} {{ ['it\\'s'] }}", "{'z': 1, 'y': None} (1,) True [\"it's\"]"],
    ["{{ who[1:] }}{{ who[::-1] }}{{ nums[-1] }}{{ nums.0 }}[{{ nums[9] }}]", "iaaiM74[]"],
    [
      "{{ '%-4s|%05.1f|%x' % (who, pi, 255) }} {{ '{:>5}|{x:,}'.format(who, x=1234567) }}",
      "Mia |003.2|ff   Mia|1,234,567",
    ],
    ["{{ pets | sort(attribute='kind,age') | map(attribute='age') | join }}", "135"],
    [
      "{% for kind, all in pets | groupby('kind') %}{{ kind }}:{{ all | sum(attribute='age') }} {% endfor %}",
      "Ant:1 cat:8 ",
    ],
    [
      "{{ pets | selectattr('age', 'gt', 2) | list | length }} {{ nums | max }} {{ nums | batch(2, 0) | list }}",
      "2 7 [[4, 1], [7, 0]]",
    ],
    [
      "{{ 0.5 | round }} {{ 1.5 | round | int }} {{ 'x' | float(2) }} {{ 2048 | filesizeformat(true) }}",
      "0.0 2 2 2.0 KiB",
    ],
    ["{{ {'b': '<', 'a': [1.0]} | tojson }}", '{"a": [1.0], "b": "\\u003c"}'],
    [
      "{% for x in nums if x > 1 %}{{ loop.index }}/{{ loop.length }}{{ loop.cycle('a', 'b') }}{% else %}none{% endfor %}",
      "1/2a2/2b",
    ],
    [
      "{% set total = 0 %}{% set box = namespace(v=0) %}{% for x in nums %}{% set total = x %}{% set box.v = box.v + x %}{% endfor %}{{ total }} {{ box.v }}",
      "0 12",
    ],
    [
      "{% macro tag(a, b='!') %}{{ a }}{{ caller() }}{{ b }}{% endmacro %}{% call tag(1) %}{{ who }}{% endcall %}",
      "1Mia!",
    ],
    ["a {%- if n %} b {% endif -%} c {#- note -#} d{% raw %}{{ e }}{% endraw %}\n", "a b cd{{ e }}"],
    ["{{ gone | default('x') }}{{ 'y' if gone }}{{ gone is undefined }}{{ 1 < n < 5 }}", "xTrueFalse"],
    [
      "{{ who.upper().split('I') }} {{ map.get('q', 2) }} {{ 'a b c d e f g' | truncate(7, leeway=0) }}",
      "['M', 'A'] 2 a b...",
    ],
    ["[{{ who.constructor }}{{ nums.length }}{{ map['__proto__'] }}{{ map.toString }}]", "[]"],
  ])("%s", (source, text) => expect(render(source)).toMatchObject({ ok: true, text }));

  it.each([
    ["{{ gone.more }}", "render"],
    ["{{ who + n }}", "render"],
    ["{{ n // 0 }}", "render"],
    ["{{ nums | select | length }}", "render"],
    ["{{ who.constructor('return 1')() }}", "render"],
    ["{{ nums.append(1) }}", "refused"],
    ["{{ who.__class__ }}", "private_name"],
    ["{{ who | shout }}", "unavailable"],
    ["{% include 'other' %}", "unavailable"],
    ["{{ who * 999999 }}", "limit"],
    ["{{ 9 ** (9 ** 9) }}", "limit"],
    ["{{ 10 ** 4300 }}", "limit"],
    ["{% for a in range(999) %}{% for b in range(999) %}{% endfor %}{% endfor %}", "limit"],
    ["{% set big = range(99999) | list %}{% for a in big %}{{ big | length }}{% endfor %}", "limit"],
    ["{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}", "limit"],
    [`${"{% if n %}".repeat(120)}${"{% endif %}".repeat(120)}`, "limit"],
    ["{% if n %}", "syntax"],
    ["{{ a b }}", "syntax"],
    ["{{ $who }}", "syntax"],
    ["{% for x in nums %}{% break %}{% endfor %}", "syntax"],
  ])("fails %#", (source, kind) => expect(render(source, "basic")).toMatchObject({ ok: false, fault: { kind } }));

  it("escapes only in html", () => {
    expect(render("{{ '<' }}{{ '<' | safe }}", "html").text).toBe("&lt;<");
    expect(render("{{ '<' }}", "markdown").text).toBe("<");
  });
});

describe("shorthands", () => {
  it.each([
    ["Hi $who. Costs $5, or US$who.", "Hi Mia. Costs $5, or US$who."],
    ["$who..and $who's", "Mia..and Mia's"],
    ["$$who @@who", "$who @who"],
    ['$who "quoted"', '$who "quoted"'],
    ["@media print { a }\n@app.route('/')\nme@who.org", "@media print { a }\n@app.route('/')\nme@who.org"],
    ["  @who\r\n@?who", "  <who>\nMia\n</who>\n<who>\nMia\n</who>"],
  ])("%s", (source, text) => expect(render(source, "basic").text).toBe(text));

  it("points into the author's text", () => {
    const { faults, reads: found } = compile("$n and @who here", "basic");
    expect(faults).toMatchObject([{ kind: "inline_at", span: { start: 7, end: 11 } }]);
    expect(found.map(({ span }) => span)).toEqual([
      { start: 1, end: 2 },
      { start: 8, end: 11 },
    ]);
  });
});

describe("what a template reads", () => {
  it.each([
    ["{{ a['k'] }}{% set b = c.d %}{{ b }}{{ range(2) }}", ["a", "c.d"]],
    ["{% for x in xs %}{% set y = x %}{{ y }}{{ loop.index }}{% endfor %}{{ y }}", ["xs", "y"]],
    ["{% if a %}{% set b = 1 %}{% else %}{% set b = 2 %}{% endif %}{{ b }}", ["a"]],
    ["{% if a %}{% set b = 1 %}{% endif %}{{ b }}", ["a", "b"]],
    ["{% macro m(p) %}{{ p }}{{ late }}{{ q }}{% endmacro %}{% set late = 1 %}", ["q"]],
    ["{# $a #}{% raw %}$b{% endraw %}", []],
  ])("%s", (source, names) => expect(reads(source)).toEqual(names));

  it.each([
    ["@?x", true],
    ["{% if x is defined and x.a %}$x{% endif %}", true],
    ["{{ x.a if x }}", true],
    ["{% if not x %}{% else %}$x{% endif %}", false],
    ["{% if x.a %}{% endif %}", false],
    ["{{ x | default('') }}", false],
  ])("guards in %s", (source, guarded) =>
    expect(compile(source, "basic").reads.every((read) => read.guarded)).toBe(guarded),
  );
});

it("never throws, whatever it is given", () => {
  const filters =
    "abs attr batch center default dictsort e filesizeformat first float format groupby indent int items join last length list map max pprint reject replace reverse round select selectattr slice sort striptags sum tag title tojson trim truncate unique urlencode urlize wordwrap xmlattr";
  const atoms = [
    "who",
    "n",
    "pi",
    "nums",
    "pets",
    "map",
    "gone",
    "none",
    "-1",
    "0",
    "1e308",
    "99999999999",
    "''",
    "'%s%'",
    "'{0.a}{'",
    "'kind'",
    "[]",
    "{}",
    "()",
    "range",
    "true",
  ];
  const methods = "format split center zfill replace join index get items partition strip ljust count";
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms),
      fc
        .tuple(tie("expression"), fc.constantFrom(..."+ - * / // % ** ~ < == in and".split(" ")), tie("expression"))
        .map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(
          tie("expression"),
          fc.constantFrom(
            ...filters.split(" ").map((name) => `|${name}`),
            ...methods.split(" ").map((name) => `.${name}`),
            "",
          ),
          fc.array(tie("expression"), { maxLength: 3 }),
        )
        .map(([of, name, args]) => `(${of})${name}(${args.join(",")})`),
      fc
        .array(tie("expression"), { minLength: 2, maxLength: 4 })
        .map(([of, ...bounds]) => `(${of})[${bounds.join(":")}]`),
    ),
  }));
  const pieces =
    "{{ }} {% %} {# #} - if else endif for in endfor set = macro endmacro raw ( ) [ ] { } ' \" \\ . , : | $ @ ? who 1 \n".split(
      " ",
    );
  const soup = fc.array(fc.constantFrom(...pieces, " "), { maxLength: 30 }).map((parts) => parts.join(""));
  const source = fc.oneof(
    soup,
    expression.map((text) => `{{ ${text} }}`),
  );
  fc.assert(
    fc.property(source, fc.constantFrom("basic", "mermaid", "html"), (text, category) => {
      const result = render(text, category);
      expect(result.ok ? result.text : result.fault.reason).toEqual(expect.any(String));
    }),
  );
});
