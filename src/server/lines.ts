const LINE_FEED = 10;

/**
 * Gives a function that takes a stream's chunks, and tells `onLine` of each whole line. A line of more than `most` bytes
 * is dropped, and `onTooLong` is told.
 */
export function lineReader(
  most: number,
  onLine: (line: string) => void,
  onTooLong: () => void,
): (chunk: Buffer) => void {
  let parts: Buffer[] = [];
  let size = 0;
  return (chunk) => {
    for (let start = 0; start < chunk.length; ) {
      const end = chunk.indexOf(LINE_FEED, start) + 1 || chunk.length;
      size += end - start;
      if (size <= most) parts.push(chunk.subarray(start, end));
      start = end;
      if (chunk[end - 1] !== LINE_FEED) break;
      if (size <= most) onLine(Buffer.concat(parts).toString());
      else onTooLong();
      [parts, size] = [[], 0];
    }
  };
}
