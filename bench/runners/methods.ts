const llm = (code: string, output: string, prompt: string): string =>
  `[pipe.${code}]\ntype = "PipeLLM"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "${output}"\nprompt = "${prompt}"\n`;

const sequence = (code: string, output: string, ...pipes: string[]): string =>
  `[pipe.${code}]\ntype = "PipeSequence"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "${output}"
steps = [${pipes.map((pipe, index) => `{ pipe = "${pipe}", result = "step_${index}" }`).join(", ")}]\n`;

const manifest = (name: string, main: string, needs?: string): string =>
  `[package]\nname = "${name}"\naddress = "git.example/acme/shelf"\nversion = "1.0.0"\ndescription = "d"\nmain_pipe = "${main}"\n${
    needs
      ? `[dependencies]\n${needs} = { address = "git.example/acme/shelf/${needs}", version = "1.0.0", path = "../${needs}" }\n`
      : ""
  }`;

/** It needs `middle`, which needs `base`. */
const consumer = (folder: string): Record<string, string> => ({
  [`${folder}/METHODS.toml`]: manifest("app", "go", "middle"),
  [`${folder}/bundle.mthds`]: `domain = "app"\n${sequence("go", "Text", "middle->middle.relay")}`,
});

const PRINT =
  '[pipe.print]\ntype = "PipeDocGen"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "Document"\nformat = "pdf"\n';

const BUNDLE = `domain = "live"\nmain_pipe = "both"
[concept.Card]\ndescription = "d"\nstructure = { title = "d", score = { type = "integer", description = "d", required = true } }
[pipe.both]\ntype = "PipeSequence"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "Card"
steps = [{ pipe = "greet", result = "greeting" }, { pipe = "grade", result = "card" }]
${llm("greet", "Text", "Greet $topic")}${llm("grade", "Card", "Grade $topic")}`;

export const FILES = {
  "method/bundle.mthds": BUNDLE,
  "old/bundle.plx": `\uFEFFdomain = "old"\nmain_pipe = "greet"\n${llm("greet", "ImgGenPrompt", "Greet this: @topic")}`,
  "pdf/bundle.mthds": `domain = "pdf"\nmain_pipe = "print"\n${PRINT}${llm("greet", "Text", "Greet $topic")}${sequence("both", "Text", "print", "greet")}
[pipe.read]\ntype = "PipeExtract"\ndescription = "d"\ninputs = { file = "Document" }\noutput = "Page[]"\nmodel = "@default-text-from-pdf"\n`,
  "orders/bundle.mthds": `domain = "orders"
[concept.Order]\ndescription = "d"\nstructure = { items = { type = "list", item_type = "text", description = "d", required = true } }
[pipe.one]\ntype = "PipeCompose"\ndescription = "d"\ninputs = { order = "Order" }\noutput = "Order"\nconstruct = { items = { from = "order.items" } }
[pipe.all]\ntype = "PipeSequence"\ndescription = "d"\ninputs = { orders = "Order[]" }\noutput = "Order[]"
steps = [{ pipe = "one", batch_over = "orders", batch_as = "order", result = "copies" }]\n`,
  ...consumer("declared"),
  ...consumer("vendored"),
  "middle/METHODS.toml": manifest("middle", "relay", "base"),
  "middle/bundle.mthds": `domain = "middle"\nmain_pipe = "relay"\n${sequence("relay", "Text", "base->base.greet")}`,
  "base/METHODS.toml": manifest("base", "greet"),
  "base/bundle.mthds": `domain = "base"\nmain_pipe = "greet"\n${llm("greet", "Text", "Greet $topic")}`,
  "data/suffix.txt": "!",
  "python/bundle.mthds":
    'domain = "py"\n[pipe.shout]\ntype = "PipeFunc"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "Text"\nfunction_name = "loud.shout"\n',
  "python/loud.py": `from pathlib import Path
from pipelex.core.memory.working_memory import WorkingMemory
from pipelex.core.stuffs.text_content import TextContent
from pipelex.system.registries.func_registry import pipe_func

@pipe_func()
def shout(working_memory: WorkingMemory) -> TextContent:
    print('{"stray": true}', end="")
    text = working_memory.get_stuff_as_str("topic").upper() + Path("data/suffix.txt").read_text()
    Path("data/shouted.txt").write_text(text)
    Path(__file__).with_name("beside.txt").write_text(text)
    return TextContent(text=text)
`,
};
