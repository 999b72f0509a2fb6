import { createRequire } from "node:module";
import type { parser as Parser } from "@lezer/python";
import type { SourceFile } from "../text/source.js";

export type SyntaxNode = ReturnType<(typeof Parser)["parse"]>["topNode"];

export interface Definition {
  readonly node: SyntaxNode;
  /** As written, without the `@`. */
  readonly decorators: readonly string[];
}

/** What can be seen of a Python file without running it. */
export interface PythonModule {
  readonly file: SourceFile;
  readonly top: SyntaxNode;
  /** The offset of its first syntax error. */
  readonly errorAt: number | undefined;
  /** False after a syntax error, and where valid Python is past our grammar. */
  readonly isReadable: boolean;
  /** The offset of a fault that only compiling finds: an `await` in no async function, or a parameter named twice. */
  readonly uncompiledAt: number | undefined;
  /** It uses syntax that came with Python 3.12. */
  readonly isNewer: boolean;
  /** It has `from __future__ import annotations`. */
  readonly defersAnnotations: boolean;
  readonly functions: ReadonlyMap<string, Definition>;
  readonly classes: ReadonlyMap<string, Definition>;
  textOf(node: SyntaxNode | null | undefined): string;
}

/** Valid Python that the grammar stumbles on: a bare `yield`, `4.`, `with (…) as f`, and `case Name():`. */
const GRAMMAR_GAPS = /\byield\b|\d\.(?!\d)|\) *as\b|^\s*case\b/;

/** The names in a piece of code, without their attributes. A generated class has a middle dot for each dot of its domain. */
export const NAMES = /(?<![\p{XIDC}.])[\p{XIDS}_]\p{XIDC}*/gu;

let parser: typeof Parser | undefined;
const modules = new WeakMap<SourceFile, PythonModule>();

export function childrenOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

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

export const parametersOf = (list: SyntaxNode | null): SyntaxNode[] =>
  list?.getChildren("VariableName").filter(({ prevSibling }) => prevSibling?.name !== "AssignOp") ?? [];

function isInAsync(node: SyntaxNode): boolean {
  let owner = node.parent;
  while (owner && owner.name !== "FunctionDefinition") owner = owner.parent;
  return owner?.firstChild?.name === "async";
}

function read(file: SourceFile): PythonModule {
  // Loaded on use: most methods have no Python.
  parser ??= (createRequire(import.meta.url)("@lezer/python") as { parser: typeof Parser }).parser;
  const tree = parser.parse(file.text);
  const textOf = (node: SyntaxNode | null | undefined): string => (node ? file.text.slice(node.from, node.to) : "");
  let firstError: number | undefined;
  let uncompiledAt: number | undefined;
  let isNewer = false;
  tree.iterate({
    enter(cursor) {
      const { name, from } = cursor;
      if (cursor.type.isError || name === "PrintStatement") firstError ??= from;
      else if (name === "Script" || name === "Body") firstError ??= misaligned(cursor.node, file.text);
      else if (name === "AwaitExpression" && !isInAsync(cursor.node)) uncompiledAt ??= from;
      else if (name === "TypeDefinition" || name === "TypeParamList") isNewer = true;
      else if (name === "FormatString")
        isNewer ||= /^\w+(["'])(?!\1).*\{[^}]*\1.*\1$/.test(textOf(cursor.node).slice(0, 300));
      else if (name === "ParamList") {
        firstError ??= misordered(cursor.node);
        const names = parametersOf(cursor.node).map(textOf);
        if (new Set(names).size < names.length) uncompiledAt ??= from;
      }
    },
  });

  const [functions, classes] = [new Map<string, Definition>(), new Map<string, Definition>()];
  for (const statement of childrenOf(tree.topNode)) {
    const node = statement.name === "DecoratedStatement" ? (statement.lastChild ?? statement) : statement;
    const decorators = statement.getChildren("Decorator").map((decorator) => textOf(decorator).slice(1).trim());
    const table =
      node.name === "FunctionDefinition" ? functions : node.name === "ClassDefinition" ? classes : undefined;
    table?.set(textOf(node.getChild("VariableName")), { node, decorators });
  }
  const errorAt =
    firstError !== undefined && !GRAMMAR_GAPS.test(lineAt(file.text, firstError)) ? firstError : undefined;
  const top = tree.topNode;
  const defersAnnotations = top
    .getChildren("ImportStatement")
    .some((node) => /^from\s+__future__\s.*\bannotations\b/s.test(textOf(node)));
  const isReadable = firstError === undefined;
  return { file, top, errorAt, isReadable, uncompiledAt, isNewer, defersAnnotations, functions, classes, textOf };
}

export function pythonModule(file: SourceFile): PythonModule {
  const module = modules.get(file) ?? read(file);
  modules.set(file, module);
  return module;
}

/** An annotation without its quotes, its spaces and the modules in front of its names. */
export function plainAnnotation(text: string): string {
  return text.replace(/^(?:->|:)|["'\s]/g, "").replace(/(?<!\p{XIDC})\p{XIDC}+\./gu, "");
}
