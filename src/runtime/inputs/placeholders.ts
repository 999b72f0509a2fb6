import { Content, type Data } from "../concepts/data.js";

/** A URL or an email address under `.invalid`, a name that is reserved never to exist. */
const NOWHERE =
  /^(?:[a-z][a-z\d+.-]*:\/\/[^\s/?#]+\.invalid\.?(?::\d+)?(?:[/?#]\S*)?|[^\s@]+@[^\s@]+\.invalid|mock\.invalid)$/i;
/** What a template has for a text that must be longer than its usual placeholder. */
const PADDED = /^mockx+$/;
const LONGEST = 2048;

/** A bare text has no field, and the template's is `text_value`. */
function isMadeUp(text: string, field: string): boolean {
  if (PADDED.test(text)) return true;
  if (text.length > LONGEST) return false;
  if (!text.endsWith("_value")) return NOWHERE.test(text);
  return (
    [field, "text"].includes(text.replace(/(?:_item)*_value$/, "")) || text === `${field}_value` || NOWHERE.test(text)
  );
}

/** The first text in the data that passes the test, which is told the field that holds it. */
function findText(data: Data, field: string, test: (text: string, field: string) => boolean): string | undefined {
  if (typeof data === "string") return test(data, field) ? data : undefined;
  const inner = data instanceof Content ? data.fields : data;
  if (!(inner instanceof Map || Array.isArray(inner))) return undefined;
  for (const [key, item] of inner.entries()) {
    const found = findText(item, typeof key === "number" || key === `${field}_key` ? field : key, test);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A text in the data that only a template would hold. Its numbers, dates and choices could as well be the user's. */
export const placeholderIn = (data: Data): string | undefined => findText(data, "text", isMadeUp);

/** Whether it has texts, and all are placeholders, so that nothing of the user's is lost with it. */
export const holdsOnlyPlaceholders = (data: Data): boolean =>
  placeholderIn(data) !== undefined && findText(data, "text", (text, field) => !isMadeUp(text, field)) === undefined;
