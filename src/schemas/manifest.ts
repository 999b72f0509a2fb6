import { z } from "zod/v3";
import { anyValue, entries, type Fields, filledText, type Schema, scalar, table, text } from "./building-blocks.js";
import { isSnakeCase } from "./names.js";

export const MANIFEST_NAME = "METHODS.toml";
export const LOCK_NAME = "methods.lock";

const NUMBER = "(?:0|[1-9]\\d*)";
const LABELS = "[0-9A-Za-z-]+(?:\\.[0-9A-Za-z-]+)*";
const SUFFIX = `(?:-${LABELS})?(?:\\+${LABELS})?`;
const VERSION = new RegExp(`^${NUMBER}\\.${NUMBER}\\.${NUMBER}${SUFFIX}$`);
const CONSTRAINT = new RegExp(`^(?:\\*|(?:[\\^~]|[<>]=?|[=!]=)? *${NUMBER}(?:\\.(?:${NUMBER}|\\*)){0,2}${SUFFIX})$`);
const LONGEST = 256;

export function matching(expected: string, accepts: (value: string) => boolean): Schema<string> {
  return scalar(expected, (value) => (typeof value === "string" && accepts(value) ? value : undefined));
}

export const isVersion = (value: string): boolean => value.length <= LONGEST && VERSION.test(value);

const isConstraint = (value: string): boolean =>
  value.length <= LONGEST && value.split(",").every((part) => CONSTRAINT.test(part.trim()));

/** The standard's pattern, less what could leave a folder or pass for an option: `..`, `//` and a leading `-`. */
export function isAddress(value: string): boolean {
  const segments = value.split("/");
  const isPlain = (segment: string): boolean => /^[\w.][\w.-]*$/.test(segment) && !/^\.+$/.test(segment);
  return value.length <= LONGEST && segments.length > 1 && segments.every(isPlain) && /.\../.test(segments[0] ?? "");
}

const addressSchema = matching("a host and a path, as github.com/acme/legal-tools", isAddress);
export const versionSchema = matching("a version such as 1.0.0", isVersion);
const constraintSchema = matching("a version constraint such as ^1.0.0 or >=1.0.0, <2.0.0", isConstraint);
export const pipeCodeSchema = matching("a pipe code in snake_case", isSnakeCase);

const packageShape = {
  name: matching("2 to 25 characters in snake_case", (name) => isSnakeCase(name) && /^.{2,25}$/.test(name)),
  display_name: matching("1 to 128 characters, none a control character", (name) =>
    /^\P{Cc}{1,128}$/u.test(name.trim()),
  ).optional(),
  address: addressSchema,
  version: versionSchema,
  description: filledText,
  authors: z.array(filledText).optional(),
  license: text.optional(),
  mthds_version: constraintSchema.optional(),
  main_pipe: pipeCodeSchema.optional(),
  result_line: text.optional(),
  examples: z.array(text).optional(),
  exclude: z.array(matching("a pattern on one line", (pattern) => !/[\r\n]/.test(pattern))).optional(),
  categories: z
    .array(matching("a slug such as customer-support", (slug) => /^[a-z0-9]+(?:-[a-z0-9]+)*$/.test(slug)))
    .optional(),
};

const dependencyShape = { address: addressSchema, version: constraintSchema, path: filledText.optional() };

export const manifestSchema = table({
  package: table(packageShape),
  dependencies: entries(table(dependencyShape)).optional(),
  /** Nested by domain, and so read by hand. */
  exports: entries(anyValue).optional(),
});

export type PackageIdentity = Fields<typeof packageShape>;
export type Dependency = Fields<typeof dependencyShape>;

/** `address/name`, which tells a package from the others of its repository. */
export const fullNameOf = ({ address, name }: PackageIdentity): string => `${address}/${name}`;
