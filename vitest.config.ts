import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    testTimeout: process.env.FUZZ_RUNS ? 0 : 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
