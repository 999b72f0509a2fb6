/** The state of the spinner's line, which the command and the thread that draws it both change atomically. */
export const LINE = { blank: 0, drawing: 1, drawn: 2, stopped: 3, left: 4 } as const;

export const CLEAR_LINE = "\r\x1b[K";

export interface SpinnerData {
  readonly state: Int32Array;
  readonly title: string;
  readonly width: number;
}
