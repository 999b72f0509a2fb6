import { z } from "zod/v3";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { clip, didYouMean } from "./arguments.js";
import { defineTool } from "./tool.js";

export const guideTool = defineTool({
  name: "guide",
  description:
    "Read before you build. Topics: language (the default); the recipes python, lists, branching, skipping, optional, documents, files, testing; a pipe's type; the workflows build, edit, fix, inputs.",
  input: { topics: z.array(z.string()).optional() },
  output: { text: z.string() },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler({ topics = [] }) {
    const { TOPICS } = await import("../guide/topics.js");
    const names = [...TOPICS.keys()];
    const pages = [...new Set(topics.length > 0 ? topics : ["language"])].map((topic) => {
      const page = TOPICS.get(topic);
      if (page) return page().trimEnd();
      const hint = `${didYouMean(topic, names)}The topics are: ${names.join(", ")}.`;
      throw argumentFailure(`The guide has no topic '${clip(topic)}'.`, hint, { argument: "topics" });
    });
    return { text: pages.join("\n\n") };
  },
});
