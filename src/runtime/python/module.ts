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
  /** The offset of its first syntax error. */
  readonly errorAt: number | undefined;
  readonly functions: ReadonlyMap<string, Definition>;
  readonly classes: ReadonlyMap<string, Definition>;
  /** Each name that an import binds, with the name that it has where it comes from. `*` stands for a star import. */
  readonly imports: ReadonlyMap<string, string>;
  /** The first segment of each module that it imports. */
  readonly packages: ReadonlySet<string>;
  textOf(node: SyntaxNode | null | undefined): string;
}

/** Valid Python that the grammar stumbles on: a bare `yield`, `4.`, `with (…) as f`, and `case Name():`. */
const GRAMMAR_GAPS = /\byield\b|\d\.(?!\d)|\) *as\b|^\s*case\b/;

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

function read(file: SourceFile): PythonModule {
  // Loaded on use: most methods have no Python.
  parser ??= (createRequire(import.meta.url)("@lezer/python") as { parser: typeof Parser }).parser;
  const tree = parser.parse(file.text);
  const textOf = (node: SyntaxNode | null | undefined): string => (node ? file.text.slice(node.from, node.to) : "");
  const imports = new Map<string, string>();
  const packages = new Set<string>();
  let firstError: number | undefined;
  tree.iterate({
    enter({ type, from, node }) {
      if (type.isError) firstError ??= from;
      if (type.name === "Script" || type.name === "Body") firstError ??= misaligned(node, file.text);
      if (type.name !== "ImportStatement") return;
      const words = childrenOf(node).map(textOf);
      const start = words.indexOf("import");
      if (words[1] && words[1] !== ".") packages.add(words[1]);
      for (const [index, word] of words.entries()) {
        if (index > start && words[index + 1] !== "as")
          imports.set(word, words[index - 1] === "as" ? (words[index - 2] ?? word) : word);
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
  return { file, errorAt, functions, classes, imports, packages, textOf };
}

export function pythonModule(file: SourceFile): PythonModule {
  const module = modules.get(file) ?? read(file);
  modules.set(file, module);
  return module;
}

/** An annotation without its quotes, its spaces and the modules in front of its names. */
export function plainAnnotation(text: string): string {
  return text.replace(/^(?:->|:)|["'\s]/g, "").replace(/(?<!\w)\w+\./g, "");
}
