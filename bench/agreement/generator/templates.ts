import type { Random } from "../random.js";
import type { Concept, Input } from "./model.js";
import { directPaths, type Path } from "./paths.js";

// No branch hangs on a mock's value: the reference draws its mocks at random, and its verdict would vary with them.

const PLAIN_TEXT = [
  "It costs $5, or $$fee.",
  "Write to desk@example.invalid.",
  "{# a note on $nothing #}",
  "{% raw %}{{ kept }}{% endraw %}",
  "{% for turn in range(2) %}{{ turn + 1 }}{% endfor %}",
  "{% set limit = 3 %}At most {{ limit }}.",
  "<style>@media print { p { margin: 0 } }</style>",
  "{% macro twice(word) %}{{ word }}{{ word }}{% endmacro %}{{ twice('ho') }}",
  "{{ {'a': 1}['a'] }} {{ [3, 1] | sort | first }} {{ '%d' % 4 }}",
];

function readWhole(random: Random, name: string): string {
  return random.weighted([
    [6, `See $${name}.`],
    [6, `@${name}`],
    [2, `{{ ${name} }}`],
    [1, `@?${name}`],
    [1, `{{ ${name} | ${random.pick(["format", "tag", "tag('part')", "string", "default('none')"])} }}`],
    [1, `{% set held = ${name} %}{{ held }}`],
    [1, `{% if ${name} is defined %}$${name}{% endif %}`],
  ]);
}

function readList(random: Random, name: string, item: Concept | undefined): string {
  const field = item && random.pickIfAny(directPaths("", item))?.text;
  return random.pick([
    `{% for each in ${name} %}{{ loop.index }}. {{ each${field ?? ""} }}\n{% endfor %}`,
    `{% for each in ${name} %}$each {% else %}None{% endfor %}`,
    `{{ ${name} | length }} in all`,
    `{{ ${name}[0]${field ?? ""} }}`,
    `{{ (${name} | ${random.pick(["first", "last"])})${field ?? ""} }}`,
    field ? `{{ ${name} | map(attribute='${field.slice(1)}') | join(', ') }}` : `{{ ${name} | join(', ') }}`,
  ]);
}

function readField(random: Random, { text, field }: Path): string {
  const { holds } = field;
  if (random.chance(0.45)) return random.pick([`Of $${text}, say more.`, `@${text}`, `{{ ${text} }}`]);
  if (field.isList) return readList(random, text, typeof holds === "object" ? holds : undefined);
  switch (holds) {
    case "text":
      return `{{ ${text}${random.pick([" | upper", " | trim | length", " ~ '!'", "[:3]", ".lower()", " | replace('a', 'b')", " | truncate(9)", " + 's'"])} }}`;
    case "integer":
    case "number":
      return `{{ ${text}${random.pick([" + 1", " * 2", " | round(1)", " | int", " > 3", " | abs", " / 4"])} }}`;
    case "boolean":
      return `{{ 'yes' if ${text} else 'no' }}`;
    case "dict":
      return random.pick([
        `{% for key, held in ${text}.items() %}{{ key }}={{ held }}{% endfor %}`,
        `{{ ${text} | length }}`,
        `{{ ${text}.get('a', 0) }}`,
      ]);
    case "date":
    case "datetime":
    case "time":
      return `{{ ${text}${random.pick([".isoformat()", ".strftime('%H %Y')", " | string", holds === "time" ? ".hour" : ".year"])} }}`;
    default:
      return `{{ ${text.replace(/\.(\w+)$/, "['$1']")} }}`;
  }
}

function readPresent(random: Random, { value: { name, count }, concept }: Input): string {
  if (count !== "one") return random.chance(0.5) ? readWhole(random, name) : readList(random, name, concept);
  const path = random.pickIfAny(directPaths(name, concept));
  if (path && random.chance(0.03))
    return `{{ ${name}.get('${path.field.name}'${random.pick(["", ", 0", ", default=0"])}) }}`;
  return path && random.chance(concept.native ? 0.25 : 0.65) ? readField(random, path) : readWhole(random, name);
}

function read(random: Random, input: Input): string {
  if (input.marker !== "?") return readPresent(random, input);
  const { name } = input.value;
  const guard = random.pick([name, name, `${name} is defined`]);
  return random.pick([
    `@?${name}`,
    `{% if ${guard} %}\n${readPresent(random, input)}\n{% endif %}`,
    `{% if ${guard} %}\n${readPresent(random, input)}\n{% else %}Nothing.{% endif %}`,
    `{{ ${name} if ${name} else 'nothing' }}`,
  ]);
}

/** A template that reads every given input. */
export function templateOver(random: Random, inputs: readonly Input[]): string {
  const aside = random.chance(0.12) ? [random.pick(PLAIN_TEXT)] : [];
  return ["Be brief.", ...inputs.map((input) => read(random, input)), ...aside].join("\n");
}
