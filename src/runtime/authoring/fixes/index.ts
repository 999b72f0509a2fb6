import type { CheckedMethod } from "../../check-method.js";
export const fixFinder =
  (_: CheckedMethod) =>
  (_d: unknown): { upgrade: boolean; safe: boolean; description: string } | undefined =>
    undefined;
