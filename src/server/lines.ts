import { Transform } from "node:stream";

const LINE_FEED = 10;

/**
 * Passes on whole lines, as the SDK copies all that it holds of a line for each chunk of it. A line of more than `most`
 * bytes is dropped, and `onTooLong` is told.
 */
export function wholeLines(most: number, onTooLong: () => void): Transform {
  let parts: Buffer[] = [];
  let size = 0;
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      for (let start = 0; start < chunk.length; ) {
        const end = chunk.indexOf(LINE_FEED, start) + 1 || chunk.length;
        size += end - start;
        if (size <= most) parts.push(chunk.subarray(start, end));
        start = end;
        if (chunk[end - 1] !== LINE_FEED) break;
        if (size <= most) this.push(Buffer.concat(parts));
        else onTooLong();
        [parts, size] = [[], 0];
      }
      done();
    },
  });
}
