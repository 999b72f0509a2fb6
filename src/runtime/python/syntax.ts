import { childrenOf, parametersOf, type SyntaxNode, type SyntaxTree } from "./nodes.js";

export interface SyntaxFault {
  readonly at: number;
  readonly reason: string;
}

export interface Syntax {
  readonly error: SyntaxFault | undefined;
  /** False after a syntax error, and where valid Python is past our grammar. */
  readonly isReadable: boolean;
  /** The offset of a fault that only compiling finds: a statement out of its place, or a parameter or an argument named twice. */
  readonly uncompiledAt: number | undefined;
  /** It uses syntax that came with Python 3.12. */
  readonly isNewer: boolean;
}

/** Valid Python that the grammar stumbles on: `with (…) as f`, `case Name():`, and `for a, *b in` in a comprehension. */
const GRAMMAR_GAPS = /\) *as\b|^\s*case\b|\bfor [\w, ]*\*\w/;
const UNREADABLE = "it cannot be read past this point";

const WITH_IN_BRACKETS = /\bwith \([ \t]*\r?\n[^#]{1,2000}?\n[ \t]*\)(?=:)/g;

/** The items of a `with (…):` on one line, with no bracket and no last comma. */
const unbracketed = (statement: string): string =>
  `with  ${statement.slice("with (".length, -1).replace(/\s|,(?=\s*$)/g, " ")} `;

/** The grammar lacks a bare `yield`, `4.`, a form feed and a `with` over lines, so each gives way to something of its length. */
export const withinGrammar = (text: string): string =>
  text
    .replace(/\byield(?=[ \t]*(?:$|[)#;]))/gm, "None ")
    .replace(/(?<=(?<![\w.])\d{1,30})\.(?![\w.])/g, "0")
    .replaceAll("\f", " ")
    .replace(WITH_IN_BRACKETS, unbracketed);

function lineAt(text: string, offset: number): string {
  const end = text.indexOf("\n", offset);
  return text.slice(text.lastIndexOf("\n", offset - 1) + 1, end < 0 ? undefined : end);
}

/** The grammar lets a statement stand at any depth, and Python does not. */
function misaligned(block: SyntaxNode, text: string): number | undefined {
  let expected = block.name === "Script" ? "" : undefined;
  for (const { name, from } of childrenOf(block)) {
    const margin = text.slice(text.lastIndexOf("\n", from - 1) + 1, from);
    if (name === "Comment" || name === ":" || margin.trim() !== "") continue;
    expected ??= margin;
    if (margin !== expected) return from;
  }
  return undefined;
}

/** A parameter with no default may follow one that has one only after a `*`. */
function misordered(parameters: SyntaxNode): number | undefined {
  let hasDefault = false;
  for (const node of childrenOf(parameters)) {
    if (node.name === "*" || node.name === "**") return undefined;
    if (node.name !== "VariableName" || node.prevSibling?.name === "AssignOp") continue;
    const next = node.nextSibling?.name === "TypeDef" ? node.nextSibling.nextSibling : node.nextSibling;
    if (next?.name === "AssignOp") hasDefault = true;
    else if (hasDefault) return node.from;
  }
  return undefined;
}

function positionalAfterKeyword(list: SyntaxNode): number | undefined {
  let hasKeyword = false;
  for (const { name, from, prevSibling, nextSibling } of childrenOf(list)) {
    if (name === "for") return undefined;
    if (prevSibling?.name !== "(" && prevSibling?.name !== ",") continue;
    if (nextSibling?.name === "AssignOp" && nextSibling.to - nextSibling.from === 1) hasKeyword = true;
    else if (hasKeyword && !["*", "**", ")", "Comment"].includes(name)) return from;
  }
  return undefined;
}

function stringFault(node: SyntaxNode, text: string): string | undefined {
  const written = text.slice(node.from, node.to);
  const [opening = "", prefix = "", quote = ""] = /^(\w*)("""|'''|["'])/.exec(written) ?? [];
  if (written.length < opening.length + quote.length || !written.endsWith(quote)) return "a string is not closed";
  const escapes = /[rb]/i.test(prefix) ? "" : written.replaceAll("\\\\", "");
  return /\\(?:U(?![\da-fA-F]{8})|u(?![\da-fA-F]{4})|x(?![\da-fA-F]{2})|N(?!\{))/.test(escapes)
    ? "a backslash in a string starts an escape that is not finished; double it"
    : undefined;
}

type Check = (node: SyntaxNode, text: string) => SyntaxFault | undefined;

const where = (at: number | undefined, reason: string): SyntaxFault | undefined =>
  at === undefined ? undefined : { at, reason };
const indentation: Check = (node, text) => where(misaligned(node, text), "this line is not indented as its block is");

/** By kind of node, what the grammar takes and Python does not. */
const CHECKS: ReadonlyMap<string, Check> = new Map(
  Object.entries<Check>({
    Script: indentation,
    Body: indentation,
    PrintStatement: ({ from }) => where(from, "print needs parentheses"),
    ParamList: (node) => where(misordered(node), "a parameter with no default follows one that has one"),
    ArgList: (node) => where(positionalAfterKeyword(node), "an argument with no name follows a named one"),
    AssignStatement: ({ firstChild, from }) =>
      where(
        /^(?:CallExpression|None|Boolean|Number|String|BinaryExpression)$/.test(firstChild?.name ?? "")
          ? from
          : undefined,
        "a call or a value cannot be assigned to",
      ),
    Number: ({ from, to }, text) =>
      where(/^0[0_]*[1-9][\d_]*$/.test(text.slice(from, to)) ? from : undefined, "a whole number cannot start with 0"),
    TryStatement: (node) =>
      where(node.getChildren("Body").length < 2 ? node.from : undefined, "a try has no except and no finally"),
    String(node, text) {
      const reason = stringFault(node, text);
      return reason === undefined ? undefined : { at: node.from, reason };
    },
  }),
);

/** The nearest node above that is of one of these kinds. */
function ownerOf(node: SyntaxNode, ...names: string[]): SyntaxNode | null {
  let owner = node.parent;
  while (owner && !names.includes(owner.name)) owner = owner.parent;
  return owner;
}

function repeats(names: readonly SyntaxNode[], text: string): boolean {
  return new Set(names.map(({ from, to }) => text.slice(from, to))).size < names.length;
}

const isKeyword = ({ nextSibling: next }: SyntaxNode): boolean =>
  next?.name === "AssignOp" && next.to - next.from === 1;
const isOutsideLoops = (node: SyntaxNode): boolean =>
  !/^(?:For|While)/.test(ownerOf(node, "FunctionDefinition", "ForStatement", "WhileStatement")?.name ?? "");

/** By kind of node, what parses and does not compile. */
const UNCOMPILED: ReadonlyMap<string, (node: SyntaxNode, text: string) => boolean> = new Map(
  Object.entries<(node: SyntaxNode, text: string) => boolean>({
    AwaitExpression: (node) => ownerOf(node, "FunctionDefinition")?.firstChild?.name !== "async",
    YieldStatement: (node) => !ownerOf(node, "FunctionDefinition"),
    ImportStatement: (node) => !!node.getChild("*") && !!ownerOf(node, "FunctionDefinition", "ClassDefinition"),
    BreakStatement: isOutsideLoops,
    ContinueStatement: isOutsideLoops,
    ParamList: (node, text) => repeats(parametersOf(node), text),
    ArgList: (node, text) => repeats(node.getChildren("VariableName").filter(isKeyword), text),
  }),
);

const SAME_QUOTES_INSIDE = /^\w+(["'])(?!\1).*\{[^}]*\1.*\1$/;

export function syntaxOf(tree: SyntaxTree, text: string): Syntax {
  let first = undefined as SyntaxFault | undefined;
  let uncompiledAt: number | undefined;
  let isNewer = false;
  tree.iterate({
    enter(cursor) {
      const { name, from, to } = cursor;
      const fault = cursor.type.isError ? where(from, UNREADABLE) : CHECKS.get(name)?.(cursor.node, text);
      if (fault && (!first || fault.at < first.at)) first = fault;
      if (UNCOMPILED.get(name)?.(cursor.node, text)) uncompiledAt ??= from;
      isNewer ||= name === "TypeDefinition" || name === "TypeParamList";
      isNewer ||= name === "FormatString" && to - from < 300 && SAME_QUOTES_INSIDE.test(text.slice(from, to));
    },
  });
  const isGap = first?.reason === UNREADABLE && GRAMMAR_GAPS.test(lineAt(text, first.at));
  return {
    error: isGap ? undefined : first,
    isReadable: !first,
    uncompiledAt: first ? undefined : uncompiledAt,
    isNewer,
  };
}
