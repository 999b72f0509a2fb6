import type { PipeType } from "../schemas/pipe.js";

/** Together these make one valid method, which a test checks. */
export const CONCEPT_EXAMPLES = [
  {
    concept_code: "Review",
    description: "What a reader made of a text",
    structure: {
      summary: "The text in one sentence",
      tone: { choices: ["warm", "cold"], description: "Its tone", required: true },
      score: { type: "integer", description: "From 1 to 5" },
      topics: { type: "list", item_type: "text", description: "What it is about" },
    },
  },
  { concept_code: "Reply", description: "An answer to a text", refines: "Text" },
] as const;

const PIPE_EXAMPLES: Readonly<Record<PipeType, Readonly<Record<string, unknown>>>> = {
  PipeLLM: {
    pipe_code: "review_text",
    description: "Review a text",
    inputs: { text: "Text" },
    output: "Review",
    model: "$writing-factual",
    prompt: "Review this text:\n\n@text",
  },
  PipeCompose: {
    pipe_code: "write_reply",
    description: "Lay out a reply",
    inputs: { review: "Review" },
    output: "Reply",
    template: "Thank you. You told us: $review.summary",
  },
  PipeExtract: {
    pipe_code: "read_pages",
    description: "Read a document's pages",
    inputs: { document: "Document" },
    output: "Page[]",
  },
  PipeImgGen: {
    pipe_code: "draw_cover",
    description: "Draw a cover",
    inputs: { text: "Text" },
    output: "Image",
    aspect_ratio: "portrait_2_3",
    prompt: "A book cover for: $text",
  },
  PipeSearch: {
    pipe_code: "find_news",
    description: "Search the web",
    inputs: { text: "Text" },
    output: "SearchResult",
    prompt: "What is new about $text?",
  },
  PipeFunc: {
    pipe_code: "shout",
    description: "Put a text in capitals",
    inputs: { text: "Text" },
    output: "Text",
    function_name: "funcs.text.shout",
  },
  PipeStructure: {
    pipe_code: "structure_review",
    description: "Turn notes into a review",
    inputs: { text: "Text" },
    output: "Review",
  },
  PipeJudge: {
    pipe_code: "is_urgent",
    description: "Decide whether a text is urgent",
    inputs: { text: "Text" },
    output: "YesNo",
    model: "@default-judgment",
    prompt: "@text",
    question: "Does this need an answer today?",
  },
  PipeDocGen: {
    pipe_code: "print_review",
    description: "Print a review",
    inputs: { review: "Review" },
    output: "Document",
    format: "pdf",
  },
  PipeSequence: {
    pipe_code: "answer_text",
    description: "Review a text, then reply",
    inputs: { text: "Text" },
    output: "Reply",
    steps: [
      { pipe: "review_text", result: "review" },
      { pipe: "write_reply", result: "reply" },
    ],
  },
  PipeParallel: {
    pipe_code: "study_text",
    description: "Review and search at once",
    inputs: { text: "Text" },
    output: "Composite",
    add_each_output: true,
    branches: [
      { pipe: "review_text", result: "review" },
      { pipe: "find_news", result: "news" },
    ],
  },
  PipeBatch: {
    pipe_code: "review_all",
    description: "Review each text",
    inputs: { texts: "Text[]" },
    output: "Review[]",
    branch_pipe_code: "review_text",
    input_list_name: "texts",
    input_item_name: "text",
  },
  PipeCondition: {
    pipe_code: "reply_if_warm",
    description: "Reply only to a warm text",
    inputs: { review: "Review" },
    output: "Reply?",
    expression: "review.tone",
    outcomes: { warm: "write_reply", cold: "continue" },
    default_outcome: "fail",
  },
};

export const pipeExample = (type: PipeType): Record<string, unknown> => ({ type, ...PIPE_EXAMPLES[type] });
