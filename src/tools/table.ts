import type { Tool } from "./tool.js";

/**
 * Every tool, in the order that hosts list them. The server, the commands, the library and the reference page are all
 * made from this table. Each is loaded on use, so that a command pays for one tool only.
 */
export const TOOLS = {
  guide: async () => (await import("./guide.js")).guideTool,
  concept: async () => (await import("./concept.js")).conceptTool,
  pipe: async () => (await import("./pipe.js")).pipeTool,
  assemble: async () => (await import("./assemble.js")).assembleTool,

  validate: async () => (await import("./validate.js")).validateTool,
  inputs: async () => (await import("./inputs.js")).inputsTool,
  run: async () => (await import("./run.js")).runTool,
  test: async () => (await import("./test.js")).testTool,
  models: async () => (await import("./models.js")).modelsTool,
  fix: async () => (await import("./fix.js")).fixTool,
  edit: async () => (await import("./edit.js")).editTool,
  graph: async () => (await import("./graph.js")).graphTool,
  types: async () => (await import("./types.js")).typesTool,
  methods: async () => (await import("./methods.js")).methodsTool,
  package: async () => (await import("./package.js")).packageTool,
} satisfies Record<string, () => Promise<Tool>>;

export type ToolName = keyof typeof TOOLS;

export const TOOL_NAMES = Object.keys(TOOLS) as ToolName[];

export const isToolName = (name: string): name is ToolName => Object.hasOwn(TOOLS, name);

export function loadTool(name: ToolName): Promise<Tool> {
  const load: () => Promise<Tool> = TOOLS[name];
  return load();
}

export const loadTools = (): Promise<Tool[]> => Promise.all(TOOL_NAMES.map(loadTool));
