import fc from "fast-check";
import { writeKey, writeValue } from "../../src/runtime/toml/write.js";

const isTable = (value) => typeof value === "object" && !Array.isArray(value);
const key = fc.constantFrom("a", "bb", "long_name", "c.d", "é 𝒳", "#");
const scalar = fc.oneof(
  fc.constantFrom("", "x # y", "a\n# not a comment\n[nor.a.header]\n", "w".repeat(70), "𝒳".repeat(30), "[1, 2]"),
  fc.boolean(),
  fc.bigInt(-5n, 5000n),
);
const { table } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.array(tie("table"), { maxLength: 3 }),
    tie("table"),
  ),
  table: fc.dictionary(key, tie("value"), { maxKeys: 3, noNullPrototype: true }),
}));

/** Writes data in one of TOML's many spellings, as `choices` steer. Each comment is `#N;`, with a number of its own. */
function spell(data, choices, breaksBraces) {
  let [turn, comments] = [0, 0];
  const pick = (...options) => options[choices[turn++ % choices.length] % options.length];
  const blank = () => pick("", " ", " ", "  \t");
  const comment = () => `#${comments++};${pick("", "", " ")}`;
  const lineBreak = () =>
    `${blank()}${pick(0, 0, 1) ? comment() : ""}\n${pick("", "", "", "\n", " \n\n\n")}${pick(0, 0, 1) ? `${blank()}${comment()}\n${pick("", "", "\n")}` : ""}${blank()}`;
  const dotted = (path) => path.map(writeKey).join(pick(".", ".", " . "));
  const entries = (value, prefix = []) =>
    Object.entries(value).flatMap(([name, item]) =>
      isTable(item) && Object.keys(item).length > 0 && pick(0, 0, 1)
        ? entries(item, [...prefix, name])
        : [`${dotted([...prefix, name])}${blank()}=${blank()}${inline(item)}`],
    );
  function inline(value) {
    if (typeof value !== "object") return writeValue(value);
    const isList = Array.isArray(value);
    const isFree = isList || breaksBraces;
    const gap = isFree ? pick(blank, lineBreak, () => pick(blank, lineBreak)()) : blank;
    const members = (isList ? value.map(inline) : entries(value)).map((member) => gap() + member);
    const comma = () => `${pick(blank, blank, blank, blank, gap)()},`;
    const inside = members.map(
      (member, at) => member + (at < members.length - 1 || (isFree && pick(0, 1)) ? comma() : ""),
    );
    return (isList ? "[" : "{") + inside.join("") + gap() + (isList ? "]" : "}");
  }
  function section(value, path) {
    const canHead = (item) => isTable(item) || (Array.isArray(item) && item.length > 0 && item.every(isTable));
    const headed = Object.keys(value).filter((name) => canHead(value[name]) && pick(0, 1, 1));
    const own = Object.fromEntries(Object.entries(value).filter(([name]) => !headed.includes(name)));
    const below = headed.flatMap((name) => {
      const [item, inner] = [value[name], [...path, name]];
      if (!isTable(item)) return item.flatMap((one) => [`[[${dotted(inner)}]]`, ...section(one, inner)]);
      const lines = section(item, inner);
      const isImplied = lines[0]?.startsWith("[") && pick(0, 1);
      return isImplied ? lines : [`[${blank()}${dotted(inner)}${blank()}]`, ...lines];
    });
    return [...entries(own), ...below];
  }
  const lines = section(data, []).map((line, at) => (at > 0 || pick(0, 1) ? lineBreak() : "") + line);
  return (lines.join("") + pick(lineBreak, blank, () => "\n")()).replaceAll("\n", pick("\n", "\n", "\n", "\r\n"));
}

/** Data and a text of it. Only TOML 1.1 lets braces span lines. */
export const tomlText = ({ breaksBraces = true } = {}) =>
  fc
    .tuple(table, fc.array(fc.nat(59), { minLength: 40, maxLength: 80 }))
    .map(([data, choices]) => ({ data, text: spell(data, choices, breaksBraces) }));

export const commentsIn = (text) => text.match(/#\d+;/g) ?? [];
