/** The longest start of a text that takes at most `room` bytes as JSON. */
function startOf(text: string, room: number): string {
  let start = text.slice(0, Math.max(0, room));
  for (let size = bytesOf(start); size > room && start !== ""; size = bytesOf(start))
    start = start.slice(0, Math.floor((start.length * Math.max(0, room - 2)) / size));
  return start.length < text.length ? start.replace(/[\ud800-\udbff]$/, "") : start;
}

const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value) ?? "");

/**
 * The start of a JSON value, in about `most` bytes: the text at which they run out is cut, and what follows is left out.
 * It looks at no more than it keeps, as a value that shares its parts can be huge written out.
 */
export function cutToFit(value: unknown, most: number): { kept: unknown; isCut: boolean } {
  let room = most;
  let isCut = false;
  const keepEntries = (entries: Iterable<[string | number, unknown]>): [string | number, unknown][] => {
    const kept: [string | number, unknown][] = [];
    room -= 2;
    for (const [key, item] of entries) {
      room -= typeof key === "string" ? bytesOf(key) + 2 : 1;
      isCut ||= room < 0;
      if (isCut) break;
      kept.push([key, keep(item)]);
    }
    return kept;
  };
  const keep = (part: unknown): unknown => {
    if (Array.isArray(part)) return keepEntries(part.entries()).map(([, item]) => item);
    if (typeof part === "object" && part !== null) return Object.fromEntries(keepEntries(Object.entries(part)));
    const kept = typeof part === "string" ? startOf(part, room) : part;
    isCut ||= typeof part === "string" && kept !== part;
    room -= bytesOf(kept);
    return kept;
  };
  const kept = keep(value);
  return { kept: isCut ? kept : value, isCut };
}

const CHUNK_CHARACTERS = 65_536;

/** A value's JSON, kept off the heap as it is written. Undefined if it passes `most` bytes. */
export function jsonBytes(value: unknown, most: number): Buffer | undefined {
  const chunks: Buffer[] = [];
  let [pending, size] = ["", 0];
  const put = (text: string): void => {
    pending += text;
    if (pending.length < CHUNK_CHARACTERS) return;
    const chunk = Buffer.from(pending);
    chunks.push(chunk);
    [pending, size] = ["", size + chunk.length];
  };
  const write = (part: unknown): void => {
    if (typeof part !== "object" || part === null) {
      put(JSON.stringify(part) ?? "null");
      return;
    }
    const isList = Array.isArray(part);
    let comma = "";
    put(isList ? "[" : "{");
    for (const [key, item] of Object.entries(part)) {
      if (size > most) return;
      if (item === undefined && !isList) continue;
      put(isList ? comma : `${comma}${JSON.stringify(key)}:`);
      write(item);
      comma = ",";
    }
    put(isList ? "]" : "}");
  };
  write(value);
  return size > most ? undefined : Buffer.concat([...chunks, Buffer.from(pending)]);
}
