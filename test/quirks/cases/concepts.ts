import { bundle, construct, field, llm, out, template } from "../../support/methods.js";
import { gives, refused, valid } from "../case.js";

const echoing = (slot, text, concepts = {}) => bundle({ m: template({ v: slot }, text) }, concepts, { main_pipe: "m" });
const ROW = out({ count: field("integer"), open: field("boolean") });

export default {
  "markdown-native": [
    valid(bundle({ a: llm({}, "Markdown") })),
    refused("reserved_name", bundle({}, { Markdown: {} })),
  ],
  "no-stored-form": [
    refused(
      "field_path_unresolved",
      bundle({ a: construct({ h: "Html" }, "Out", { a: { from: "h.url" } }) }, out({ a: field("text") })),
    ),
  ],
  "field-hides-its-type": [
    refused("invalid_concept", bundle({}, out({ date: field("date") }))),
    valid(bundle({}, out({ day: field("date") }))),
  ],
  "concept-named-after-class": [
    gives({ text: "4.5" }, echoing("d.NumberContent", "{{ v.number }}", { NumberContent: {} }), {
      v: { concept: "d.NumberContent", content: { number: 4.5 } },
    }),
  ],
  "runtime-classes": [
    valid(bundle({}, { Out: { structure: "TextContent" } })),
    refused("invalid_concept", bundle({}, { Out: { structure: "WordsContent" } })),
  ],
  "lax-field-values": [
    gives({ text: "8 True" }, echoing("Out", "{{ v.count + 1 }} {{ v.open }}", ROW), {
      v: { count: "7", open: "yes" },
    }),
    gives(undefined, echoing("Out", "{{ v.count }}", ROW), { v: { count: "seven", open: true } }),
  ],
  "bare-inputs": [
    gives({ text: "5.5" }, echoing("Number", "{{ v.number + 1 }}"), { v: 4.5 }),
    gives({ text: "5.5" }, echoing("Number", "{{ v.number + 1 }}"), {
      v: { concept: "native.Number", content: { number: 4.5 } },
    }),
  ],
};
