// Python writes and rounds a float from its exact value, and a true half goes to the even neighbour.
// JavaScript is as exact, but rounds a half up.

const MOST_PLACES = 100;

/** The digits cut short, if rounding must go down to an even one. `exact` has all of them. */
function cutAtEvenHalf(exact: string, places: number): string | undefined {
  const end = exact.indexOf(".") + 1 + places;
  const kept = exact.slice(0, end).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : undefined;
}

/** As `%f` writes a finite number. */
export function fixed(value: number, wanted: number): string {
  const places = Math.min(wanted, MOST_PLACES);
  if (Math.abs(value) >= 1e21) return BigInt(value) + (0).toFixed(places).slice(1);
  // Writing every digit is slow, and a true half has exactly one binary place more than the decimal ones kept.
  const mayBeHalf = Math.abs((value * 2 ** places) % 1) === 0.5;
  return (mayBeHalf ? cutAtEvenHalf(value.toFixed(MOST_PLACES), places) : undefined) ?? value.toFixed(places);
}

/** As `%e` writes a finite number. */
export function scientific(value: number, wanted: number): string {
  const places = Math.min(wanted, MOST_PLACES);
  const [digits = "", exponent] = value.toExponential(MOST_PLACES).split("e");
  const cut = cutAtEvenHalf(digits, places);
  return (cut ? `${cut}e${exponent}` : value.toExponential(places)).replace(/e([+-])(\d)$/, "e$10$2");
}

const withoutZeros = (text: string): string => text.replace(/\.0*(?=e|$)|(?<=\.\d*[1-9])0+(?=e|$)/, "");

/** As `%g` writes a finite number. A format with no type `keepsPoint`: it writes 2.0, and not 2. */
export function general(value: number, digits: number, keepsPoint: boolean): string {
  const withExponent = scientific(value, digits - 1);
  const exponent = Number(withExponent.split("e")[1]);
  if (exponent < -4 || exponent >= (keepsPoint ? digits - 1 : digits)) return withoutZeros(withExponent);
  const text = withoutZeros(fixed(value, digits - 1 - exponent));
  return keepsPoint && !text.includes(".") ? `${text}.0` : text;
}

export function roundHalfEven(value: number, places: number): number {
  if (!Number.isFinite(value)) return value;
  if (places >= 0) return Number(fixed(value, places));
  const unit = 10 ** -places;
  return Number.isFinite(unit) ? Number(fixed(value / unit, 0)) * unit : 0;
}
