import { condition, listOf, llm, out, prompting, sequence, step, TEXT } from "../../support/methods.js";
import { refuses } from "../../support/verdicts.js";

refuses(
  [
    "a list where a prompt attaches one image",
    ["input_stuff_spec_mismatch at pipe.b.prompt: x"],
    {
      m: sequence({}, "Text", step("pick", "x"), step("b", "y")),
      pick: condition({}, "Image", "'a'", { a: "a" }),
      a: { output: "Image[]" },
      b: llm({ x: "Image" }),
    },
  ],
  [
    "a field of an attached image",
    ["template_render_failed at pipe.a.prompt: url"],
    { a: prompting({ i: "Image" }, "$i, {{ i.url }}") },
  ],
  [
    "with_images on text",
    ["invalid_image_reference at pipe.a.prompt: t"],
    { a: prompting(TEXT, "{{ t | with_images }}") },
  ],
  ...["{{ pages.page_view }}", "{% if pages.page_view %}Look.{% endif %}"].map((prompt) => [
    `an item's image read off its list: ${prompt}`,
    ["template_render_failed at pipe.a.prompt: pages"],
    { a: prompting({ pages: "Page[]" }, prompt) },
  ]),
  [
    "a prompt that loops over a field of pages",
    ["invalid_image_reference at pipe.a.prompt: o"],
    { a: prompting({ o: "Out" }, "{% for p in o.pages %}$p{% endfor %}") },
    out({ pages: listOf("Page") }),
  ],
);
