export const TYPE_TARGETS = ["json-schema", "typescript", "zod", "pydantic", "structures"] as const;

export type TypeTarget = (typeof TYPE_TARGETS)[number];
