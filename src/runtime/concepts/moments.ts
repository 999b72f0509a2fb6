import { type Data, Moment } from "./data.js";

const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(?:\.\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)?$/i;
const MIDNIGHT = /^00:00(?::00(?:\.0+)?)?(?:Z|[+-][\d:]+)?$/i;
/** @quirk epoch-in-milliseconds: Above 2e10, the reference reads an epoch as milliseconds. */
const LARGEST_SECONDS = 2e10;

const isDate = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.slice(0, 10) === text;

function fullTime(text: string): string | undefined {
  const match = TIME.exec(text);
  return match ? (match[2] ? text : `${text.slice(0, 5)}:00${text.slice(5)}`) : undefined;
}

/** The two halves of an ISO 8601 date, with or without a time. */
export function splitDate(text: string): { date: string; time: string | undefined } | undefined {
  const date = text.slice(0, 10);
  const time = /^[T _]/i.test(text.slice(10)) ? fullTime(text.slice(11)) : undefined;
  return isDate(date) && (text === date || time) ? { date, time } : undefined;
}

function isoOf(data: Data): string | undefined {
  if (data instanceof Moment) return data.iso;
  if (typeof data === "string") return data;
  if (typeof data !== "bigint" && typeof data !== "number") return undefined;
  const epoch = Number(data);
  return new Date(Math.abs(epoch) > LARGEST_SECONDS ? epoch : epoch * 1000).toJSON()?.replace(".000", "");
}

/** Reads a field laxly: an epoch passes as a date or a datetime, a date as a datetime, and midnight as a date. */
export function readMoment(data: Data, kind: Moment["kind"]): Moment | undefined {
  const iso = isoOf(data) ?? "";
  if (kind === "time") {
    const time = fullTime(iso);
    return time === undefined ? undefined : new Moment(kind, time);
  }
  const { date, time = "00:00:00" } = splitDate(iso) ?? {};
  if (date === undefined || (kind === "date" && !MIDNIGHT.test(time))) return undefined;
  return new Moment(kind, kind === "date" ? date : `${date}T${time}`);
}

export interface Clock {
  readonly time: string;
  /** Six digits. */
  readonly microseconds: string;
  /** As `+02:00`. Empty where it has none. */
  readonly zone: string;
  /** From UTC, in seconds. */
  readonly offset: number | undefined;
}

/** A moment's time of day, which is midnight for a date. */
export function clockOf({ iso }: Moment): Clock {
  const [, time = "00:00:00", fraction = "", utc, sign, hours = "00", minutes = "00"] =
    /(\d\d:\d\d:\d\d)(?:\.(\d+))?(?:(Z)|([+-])(\d\d):?(\d\d)?)?$/i.exec(iso) ?? [];
  const zone = utc || sign ? `${sign ?? "+"}${hours}:${minutes}` : "";
  const offset = zone ? (sign === "-" ? -60 : 60) * (Number(hours) * 60 + Number(minutes)) : undefined;
  return { time, microseconds: fraction.padEnd(6, "0").slice(0, 6), zone, offset };
}

/** As Python's `isoformat` writes it. */
export function pythonIso(moment: Moment): string {
  const { kind, iso } = moment;
  if (kind === "date") return iso;
  const { time, microseconds, zone } = clockOf(moment);
  return `${kind === "time" ? "" : `${iso.slice(0, 10)}T`}${time}${Number(microseconds) ? `.${microseconds}` : ""}${zone}`;
}

/** As Python's `repr` writes it. */
export function momentRepresentation(moment: Moment): string {
  const { kind, iso } = moment;
  const { time, microseconds, offset } = clockOf(moment);
  const clock = [...time.split(":"), microseconds].map(Number);
  while (clock.length > 2 && clock.at(-1) === 0) clock.pop();
  const parts = [
    ...(kind === "time" ? [] : iso.slice(0, 10).split("-").map(Number)),
    ...(kind === "date" ? [] : clock),
    ...(offset === undefined ? [] : [`tzinfo=TzInfo(${offset})`]),
  ];
  return `datetime.${kind}(${parts.join(", ")})`;
}
