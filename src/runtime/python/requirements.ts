import type { MethodTree } from "../documents/sources.js";

// The grammar of PEP 508, and of PEP 440 for versions.
const NAME = String.raw`[a-z\d](?:[\w.-]*[a-z\d])?`;
const RELEASE = String.raw`v?(?:\d+!)?\d+(?:\.\d+)*`;
const STAGES = String.raw`(?:[._-]?(?:alpha|beta|preview|pre|rc|[abc])[._-]?\d*)?(?:-\d+|[._-]?(?:post|rev|r)[._-]?\d*)?(?:[._-]?dev[._-]?\d*)?`;
const CLAUSE = new RegExp(
  String.raw`^(?:===\s*[^\s;)]*|[=!]=\s*${RELEASE}(?:\.\*|${STAGES}(?:\+[a-z\d]+(?:[._-][a-z\d]+)*)?)|~=\s*${RELEASE}\.\d+${STAGES}|[<>]=?\s*${RELEASE}${STAGES})$`,
  "i",
);
const PARTS = new RegExp(
  String.raw`^(${NAME})\s*(?:\[\s*(?:${NAME}(?:\s*,\s*${NAME})*\s*)?\])?([^;]*)(?:;(.*))?$`,
  "i",
);
const VALUE = String.raw`(?:"[^"]*"|'[^']*'|\b(?:python_(?:full_)?version|os[._]name|sys[._]platform|platform_(?:release|system)|platform[._](?:version|machine|python_implementation)|python_implementation|implementation_(?:name|version)|extra)\b)`;
const COMPARISON = new RegExp(String.raw`${VALUE}\s*(?:===|[=!~<>]=|[<>]|not\s+in|in)\s*${VALUE}`, "g");
const LONGEST_LINE = 500;

function isMarker(text: string): boolean {
  let rest = text.replace(COMPARISON, "\0").replace(/\s/g, "");
  for (let before = ""; before !== rest; ) {
    before = rest;
    rest = rest.replaceAll("(\0)", "\0").replaceAll("\0and\0", "\0").replaceAll("\0or\0", "\0");
  }
  return rest === "\0";
}

/** The package that a line asks for, or undefined where the line is not one plain requirement. */
function packageOf(line: string): string | undefined {
  const [, name, versions = "", marker] = (line.length <= LONGEST_LINE && PARTS.exec(line)) || [];
  const list = versions.trim().replace(/^\((.*)\)$/, "$1");
  const clauses = list.trim() === "" ? [] : list.replace(/,\s*$/, "").split(",");
  const isSound = clauses.every((clause) => CLAUSE.test(clause.trim())) && (marker === undefined || isMarker(marker));
  return isSound ? name : undefined;
}

export interface Requirement {
  /** From 1. */
  readonly line: number;
  readonly text: string;
  /** Undefined where the line is refused. */
  readonly name: string | undefined;
  /** The line without its comment, where that alone is wrong. */
  readonly mended: string | undefined;
}

/** The standard's "Python Dependencies": a line is blank, a comment, or one requirement with no URL and no comment. */
export function requirementsOf(tree: MethodTree): Requirement[] {
  const lines = tree.read("requirements.txt")?.text.split(/\r\n|[\r\n]/) ?? [];
  return lines.flatMap((written, index) => {
    const text = written.trim();
    if (text === "" || text.startsWith("#")) return [];
    const bare = text.split("#", 1).join().trim();
    return [{ line: index + 1, text, name: packageOf(text), mended: packageOf(bare) && bare }];
  });
}
