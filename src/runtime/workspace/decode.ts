import { isUtf8 } from "node:buffer";
import type { SourceFile } from "../text/source.js";

type Decoded = Pick<SourceFile, "text" | "encoding" | "firstBadByte">;

/** Windows-1252 from 0x80 to 0x9F, where it is not Latin-1. Some Node 20 releases decode the two alike. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if (bytes.length % 2 === 1 || first === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : undefined;
}

/** Text that came as a string may still start with the mark that its file had. */
export function withoutMark(text: string): Decoded {
  return text.startsWith("\uFEFF") ? { text: text.slice(1), encoding: "utf-8-bom" } : { text };
}

/** Reads a file as people save it. Bytes that are not UTF-8 get their likeliest reading, marked as such. */
export function decode(bytes: Buffer): Decoded {
  const encoding = utf16Order(bytes);
  if (encoding) {
    const units = encoding === "utf-16be" ? Buffer.from(bytes).swap16() : bytes;
    return { text: withoutMark(units.toString("utf16le")).text, encoding };
  }
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return withoutMark(text);
  return {
    text: bytes
      .toString("latin1")
      .replace(/[\u0080-\u009f]/g, (unit) => WINDOWS_1252.charAt(unit.charCodeAt(0) - 0x80)),
    encoding: "windows-1252",
    firstBadByte: Buffer.byteLength(text.slice(0, text.indexOf("\uFFFD"))),
  };
}
