import { kindOf } from "./concepts.js";
import type { Draft } from "./draft.js";
import type { Body, Concept, Field, Request } from "./model.js";
import { NATIVES } from "./natives.js";
import { inputsFor, someFlow } from "./operators.js";

// The reference imports these modules, so they hold nothing but imports and definitions.

const RETURNED = [NATIVES.Text, NATIVES.Text, NATIVES.Number, NATIVES.Image, NATIVES.Document, NATIVES.Html];

const IMPORTS = `from typing import TYPE_CHECKING, Optional
from datetime import date
from pipelex.core.memory.working_memory import WorkingMemory
from pipelex.core.stuffs.document_content import DocumentContent
from pipelex.core.stuffs.html_content import HtmlContent
from pipelex.core.stuffs.image_content import ImageContent
from pipelex.core.stuffs.list_content import ListContent
from pipelex.core.stuffs.number_content import NumberContent
from pipelex.core.stuffs.structured_content import StructuredContent
from pipelex.core.stuffs.text_content import TextContent
from pipelex.system.registries.func_registry import pipe_func
`;

/** A concept whose structure is a Python class, and that class. */
function classConcept(draft: Draft): { concept: Concept; className: string; source: string } {
  const className = `${draft.name("concept")}Record`;
  const fields: Field[] = [
    { name: "label", holds: "text", isList: false, presence: "required" },
    { name: "amount", holds: "integer", isList: false, presence: "optional" },
  ];
  const concept = draft.addConcept({ native: undefined, fields }, () => ({
    description: "A class",
    structure: className,
  }));
  return {
    concept,
    className,
    source: `class ${className}(StructuredContent):\n    label: str\n    amount: int | None = None\n\n\n`,
  };
}

export function func(draft: Draft, request: Request): Body {
  const { random } = draft;
  const own = random.chance(0.4) ? classConcept(draft) : undefined;
  const native = random.pick(RETURNED);
  const output = someFlow(draft, request, own?.concept ?? kindOf(draft, native));
  const item = own?.className ?? `${native.code}Content`;
  const returned = output.count === "one" ? item : `ListContent[${item}]`;
  const module = `${random.pick(["", "funcs.", "funcs.deck."])}${draft.name("value")}_tools`;
  const name = draft.name("verb");
  const head = `${random.pick(["def", "async def"])} ${name}(${random.pick(["working_memory: WorkingMemory", "\n    working_memory: WorkingMemory,\n"])})`;
  const helper = random.chance(0.4) ? module.replace(/\w+$/, "helpers") : undefined;
  if (helper) draft.files.set(`${helper.replaceAll(".", "/")}.py`, "RATE = 3\n");
  const source = `${IMPORTS}${helper ? `from ${helper} import RATE\n` : ""}\n\n${own?.source ?? ""}@pipe_func()\n${head} -> ${returned}:\n    raise NotImplementedError\n`;
  draft.files.set(`${module.replaceAll(".", "/")}.py`, source);
  return { type: "PipeFunc", inputs: inputsFor(draft, request), output, keys: { function_name: `${module}.${name}` } };
}
