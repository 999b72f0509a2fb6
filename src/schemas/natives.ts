/** @quirk markdown-native: The reference adds `Markdown` to the standard's seventeen natives. */
export const NATIVE_CODES = [
  "Dynamic",
  "Text",
  "Markdown",
  "Image",
  "Document",
  "Html",
  "TextAndImages",
  "Number",
  "YesNo",
  "Choice",
  "Rating",
  "Date",
  "Time",
  "Page",
  "JSON",
  "SearchResult",
  "Anything",
  "Composite",
] as const;

export type NativeCode = (typeof NATIVE_CODES)[number];

const nativeCodes: ReadonlySet<string> = new Set(NATIVE_CODES);

export function isNativeCode(code: string): code is NativeCode {
  return nativeCodes.has(code);
}
