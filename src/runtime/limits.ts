/** Past any of these comes a quick `input` error that names the limit. */
export const LIMITS = {
  fileBytes: 4 * 1024 * 1024,
  messageBytes: 64 * 1024 * 1024,
  tableBytes: 32 * 1024 * 1024,
  tableUnpackedBytes: 128 * 1024 * 1024,
  tableInflation: 100,
  tableRows: 250_000,
  tableCells: 5_000_000,
  /** Long calls that the server works on at once. Past it, a call waits for its turn. */
  threads: 8,
  bundles: 2_000,
  pipes: 20_000,
  folderEntries: 200_000,
  /** The values in one instance of a concept, nested ones counted. */
  conceptValues: 100_000,
  nesting: 64,
  /** @quirk pipe-depth: The reference lets pipes call pipes 20 deep. */
  pipeDepth: 20,
  renderedCharacters: 1024 * 1024,
  loopTurns: 100_000,
  /** Characters and items that the operations of one rendering may handle in all. */
  renderingWork: 20_000_000,
  /** Python's own limit on printing an integer. */
  integerDigits: 4_300,
  /** The characters of a `pattern`, and of the same with its counts written out. */
  patternPositions: 10_000,
  /** The steps of one search for a pattern, and of all the searches of one call. */
  patternSteps: 5_000_000,
  patternStepsInAll: 20_000_000,
  mockCharacters: 100_000,
  dryRunSteps: 100_000,
  /** The nodes and edges of a flowchart, which a browser draws all at once. */
  pageParts: 10_000,
  dryRunCharacters: 128 * 1024 * 1024,
  /** Of a run's output, its working memory and its prompts, each, in a server's reply. The SDK's client takes 10 MiB. */
  shownBytes: 1024 * 1024,
  savedBytes: 512 * 1024 * 1024,
} as const;
