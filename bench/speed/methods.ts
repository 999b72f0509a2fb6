/** A method of the size that agents write: three concepts and seven pipes. `salt` makes text that no cache has seen. */
export function typicalBundle(salt: number): string {
  return `domain = "invoices"
description = "Read invoices and report on them, take ${salt}"
main_pipe = "review"

[concept.Line]
description = "One line of an invoice"

[concept.Line.structure]
label = "What was billed"
amount = { type = "number", description = "Its price", required = true }

[concept.Invoice]
description = "An invoice"

[concept.Invoice.structure]
vendor = "Who sent it"
total = { type = "number", description = "The amount due", required = true }
status = { choices = ["due", "paid"], description = "Where it stands", required = true }
lines = { type = "list", item_type = "concept", item_concept_ref = "Line", description = "Its lines" }

[concept.Note]
description = "A note on one invoice"
refines = "Text"

[pipe.review]
type = "PipeSequence"
description = "Read every invoice, then report"
inputs = { documents = "Document[]" }
output = "Text"
steps = [
  { pipe = "read_one", batch_over = "documents", batch_as = "document", result = "invoices" },
  { pipe = "route", batch_over = "invoices", batch_as = "invoice", result = "notes" },
  { pipe = "report", result = "report" },
]

[pipe.read_one]
type = "PipeSequence"
description = "Read one document"
inputs = { document = "Document" }
output = "Invoice"
steps = [{ pipe = "extract", result = "pages" }, { pipe = "parse", result = "invoice" }]

[pipe.extract]
type = "PipeExtract"
description = "Get the pages"
inputs = { document = "Document" }
output = "Page[]"

[pipe.parse]
type = "PipeLLM"
description = "Find the fields"
inputs = { pages = "Page[]" }
output = "Invoice"
model = "$retrieval"
prompt = """
Read invoice ${salt} with care, and give its fields as they are printed.

@pages
"""

[pipe.route]
type = "PipeCondition"
description = "Chase what is due"
inputs = { invoice = "Invoice" }
output = "Note?"
expression = "invoice.status"
outcomes = { due = "chase", paid = "continue" }
default_outcome = "fail"

[pipe.chase]
type = "PipeLLM"
description = "Write a reminder"
inputs = { invoice = "Invoice" }
output = "Note"
prompt = "Write reminder ${salt} to $invoice.vendor about $invoice.total."

[pipe.report]
type = "PipeCompose"
description = "Lay out the report"
inputs = { invoices = "Invoice[]", notes = "Note[]" }
output = "Text"
template = """
# Report ${salt}
{% for invoice in invoices %}- {{ invoice.vendor }}: {{ invoice.total | round(2) }}
{% endfor %}
@notes
"""
`;
}

/** One sequence of many pipes, each of which reads the one before. With `faulty`, each misspells its variable. */
export function longMethod(pipes: number, faulty: boolean): string {
  const indexes = Array.from({ length: pipes - 1 }, (_, index) => index);
  const steps = indexes.map((index) => `  { pipe = "step_${index}", result = "value_${index + 1}" },\n`);
  const tables = indexes.map(
    (index) =>
      `[pipe.step_${index}]\ntype = "PipeLLM"\ndescription = "Step ${index}"\ninputs = { value_${index} = "Text" }\noutput = "Text"\nprompt = "Go on from $${faulty ? "valeu" : "value"}_${index}."\n`,
  );
  const main = `[pipe.all]\ntype = "PipeSequence"\ndescription = "All"\ninputs = { value_0 = "Text" }\noutput = "Text"\nsteps = [\n${steps.join("")}]\n`;
  return ['domain = "long"\nmain_pipe = "all"\n', main, ...tables].join("\n");
}
