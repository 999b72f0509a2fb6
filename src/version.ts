/** A test keeps these equal to package.json, which the bundled command does not read. */
export const PRODUCT = { name: "mthds-mcp", version: "0.1.0" } as const;
