import { z } from "zod/v3";

interface FormatRule {
  /** As it follows "must be". */
  readonly name: string;
  /** A value that names nothing real. */
  readonly sample: string;
  accepts(text: string): boolean;
}

const LONGEST_ADDRESS = 254;

function checkedBy(refine: (schema: z.ZodString) => z.ZodString): FormatRule["accepts"] {
  let schema: z.ZodString | undefined;
  return (text) => {
    schema ??= refine(z.string());
    return text.length <= LONGEST_ADDRESS && schema.safeParse(text).success;
  };
}

const isHostname = (text: string): boolean =>
  text.length <= LONGEST_ADDRESS &&
  text
    .replace(/\.$/, "")
    .split(".")
    .every((label) => /^(?!-)[a-z\d-]{1,63}(?<!-)$/i.test(label));

export const FORMATS = {
  email: { name: "an email address", sample: "name@mock.invalid", accepts: checkedBy((text) => text.email()) },
  uri: {
    name: "a URI, with its scheme",
    sample: "https://mock.invalid/page",
    accepts: (text) => !/\s/.test(text) && URL.canParse(text),
  },
  "date-time": {
    name: "a date and a time with its offset, such as 2026-07-07T15:40:00Z",
    sample: "2026-01-01T12:00:00Z",
    accepts: checkedBy((text) => text.datetime({ offset: true }).regex(/T\d\d:\d\d:\d\d/)),
  },
  uuid: { name: "a UUID", sample: "00000000-0000-4000-8000-000000000000", accepts: checkedBy((text) => text.uuid()) },
  hostname: { name: "a host name", sample: "mock.invalid", accepts: isHostname },
  ipv4: { name: "an IPv4 address", sample: "192.0.2.1", accepts: checkedBy((text) => text.ip("v4")) },
  ipv6: {
    name: "an IPv6 address",
    sample: "2001:db8::1",
    accepts: (text) => /^[\da-f:.]+$/i.test(text) && URL.canParse(`http://[${text}]`),
  },
} as const satisfies Readonly<Record<string, FormatRule>>;

export type Format = keyof typeof FORMATS;

export const isFormat = (word: string): word is Format => Object.hasOwn(FORMATS, word);
