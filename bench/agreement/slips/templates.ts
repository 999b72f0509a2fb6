import { atText, misspell, replaceOne, type Slip, type Subject } from "./spots.js";

const TEMPLATE =
  /^pipe\/.*\/(prompt|system_prompt|negative_prompt|template|question|expression|expression_template|filename)$/;
const FIELDS = [
  "text",
  "url",
  "number",
  "items",
  "content",
  "nope",
  "caption",
  "size",
  "_stuff",
  "stuff_name",
  "json_obj",
  "length",
];
const FILTERS = [
  "length",
  "upper",
  "first",
  "int",
  "round",
  "tojson",
  "join(', ')",
  "list",
  "sum",
  "sort",
  "trim",
  "markdown",
  "with_images",
  "format('json')",
  "tag",
  "items",
  "escape_script_tag",
  "nope",
];

const namesIn = ({ draft }: Subject): string[] =>
  draft.pipes.flatMap(({ inputs }) => inputs.map(({ value }) => value.name));

const fieldName = ({ random, draft }: Subject): string =>
  random.pick([...FIELDS, ...draft.concepts.flatMap(({ fields }) => fields.map(({ name }) => name))]);

/** Rewrites one place where the template reads an input or a path into it. */
function atRead(rewrite: (read: string, subject: Subject) => string): Slip {
  return atText(TEMPLATE, (text, subject) => {
    const reads = new RegExp(`\\b(?:${[...namesIn(subject), "each"].join("|")})\\b(?:\\.\\w+)*`, "g");
    return replaceOne(subject.random, text, reads, (read) => rewrite(read, subject));
  });
}

function otherPath(read: string, subject: Subject): string {
  const { random } = subject;
  const [parent, field] = [read.replace(/\.\w+$/, ""), fieldName(subject)];
  return random.pick([
    `${read}.${field}`,
    `${parent}.${field}`,
    `${read}.${field}.text`,
    parent,
    `${read}[${random.between(0, 3)}].${field}`,
  ]);
}

function otherUse(read: string, subject: Subject): string {
  const { random } = subject;
  const filtered = `{{ ${read} | ${random.pick(FILTERS)} }}`;
  return random.pick([
    filtered,
    filtered,
    filtered,
    `{{ ${read} ${random.pick(["+ 1", "+ 'a'", "> 2", "* 2", "~ 'a'", "in ['a']", "is string"])} }}`,
    `{{ ${read}${random.pick(["[0]", "[5]", "['text']", "[:1]", ".upper()", ".items()", "()"])} }}`,
    `{% for part in ${read} %}{{ part${random.pick(["", ".text"])} }}{% endfor %}`,
    `{% if ${read} is ${random.pick(["none", "not none", "undefined"])} %}{{ ${read} }}{% endif %}`,
    random.pick([`Then @${read} too.`, `@?${read}`, `$${read} (twice)`, `$${read}`, `@${read}.`, `  @${read}`]),
  ]);
}

export const TEMPLATE_SLIPS: Readonly<Record<string, readonly [weight: number, Slip]>> = {
  "template-path": [8, atRead(otherPath)],
  "template-name": [
    2,
    atRead((read, subject) => subject.random.pick([...namesIn(subject), misspell(subject.random, read)])),
  ],
  "template-use": [
    8,
    atText(TEMPLATE, (text, subject) => {
      const reads = [...text.matchAll(/\b\w+(?:\.\w+)*/g)].map(([read]) => read);
      const read = subject.random.pickIfAny(
        reads.filter((path) => namesIn(subject).includes(path.replace(/\..*/, ""))),
      );
      return read ? `${text}\n${otherUse(read, subject)}` : text;
    }),
  ],
  "template-syntax": [
    3,
    atText(TEMPLATE, (text, { random }) =>
      replaceOne(random, text, /\{\{|\}\}|\{%.*?%\}|@\??|\$|\n/g, () =>
        random.pick(["", " ", "$", "@", "$$", "@@", "@?"]),
      ),
    ),
  ],
};
