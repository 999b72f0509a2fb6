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
