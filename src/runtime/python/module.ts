import { createRequire } from "node:module";
import type { parser as Parser } from "@lezer/python";
import type { SourceFile } from "../text/source.js";
import { childrenOf, type SyntaxNode } from "./nodes.js";
import { type Syntax, syntaxOf, withinGrammar } from "./syntax.js";

export interface Definition {
  readonly node: SyntaxNode;
  /** As written, without the `@`. */
  readonly decorators: readonly string[];
}

/** What can be seen of a Python file without running it. */
export interface PythonModule extends Syntax {
  readonly file: SourceFile;
  readonly top: SyntaxNode;
  /** It has `from __future__ import annotations`. */
  readonly defersAnnotations: boolean;
  readonly functions: ReadonlyMap<string, Definition>;
  readonly classes: ReadonlyMap<string, Definition>;
  textOf(node: SyntaxNode | null | undefined): string;
}

/** The names in a piece of code, without their attributes. A generated class has a middle dot for each dot of its domain. */
export const NAMES = /(?<![\p{XIDC}.])[\p{XIDS}_]\p{XIDC}*/gu;

let parser: typeof Parser | undefined;
const modules = new WeakMap<SourceFile, PythonModule>();

function read(file: SourceFile): PythonModule {
  // Loaded on use: most methods have no Python.
  parser ??= (createRequire(import.meta.url)("@lezer/python") as { parser: typeof Parser }).parser;
  const tree = parser.parse(withinGrammar(file.text));
  const textOf = (node: SyntaxNode | null | undefined): string => (node ? file.text.slice(node.from, node.to) : "");
  const [functions, classes] = [new Map<string, Definition>(), new Map<string, Definition>()];
  for (const statement of childrenOf(tree.topNode)) {
    const node = statement.name === "DecoratedStatement" ? (statement.lastChild ?? statement) : statement;
    const decorators = statement.getChildren("Decorator").map((decorator) => textOf(decorator).slice(1).trim());
    const table =
      node.name === "FunctionDefinition" ? functions : node.name === "ClassDefinition" ? classes : undefined;
    table?.set(textOf(node.getChild("VariableName")), { node, decorators });
  }
  const top = tree.topNode;
  const defersAnnotations = top
    .getChildren("ImportStatement")
    .some((node) => /^from\s+__future__\s.*\bannotations\b/s.test(textOf(node)));
  return { ...syntaxOf(tree, file.text), file, top, defersAnnotations, functions, classes, textOf };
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
