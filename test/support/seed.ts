import fc from "fast-check";

// Seeded, so that CI is repeatable. FUZZ_SEED and FUZZ_RUNS make a long run.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) });
