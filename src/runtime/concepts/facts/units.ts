/** The documentation of 9.2 gives examples of units and no list, so this one is ours, and wide. */
const MEASURES = `nm um µm mm cm dm m km in ft yd mi nmi ha ac acre sqm sqft ug µg mg g kg t oz lb st ton ml mL cl cL dl dL l L
hl hL gal qt pt floz ns us µs ms s min h d wk mo y yr a second minute hour day week month year K C F °C °F degC degF Cel deg
° rad bit B kB KB MB GB TB PB KiB MiB GiB TiB bps kbps Mbps Gbps Hz kHz MHz GHz rpm bpm mW W kW MW GW Wh kWh MWh GWh J kJ MJ
cal kcal mV V kV mA A mAh Ah ohm Ω N kN Pa hPa kPa MPa bar mbar psi mmHg mol mmol cd lm lx dB mph kph kn px dpi ppm`;

export const UNITS: readonly string[] = ["percent", ...MEASURES.split(/\s+/)];

/** A currency code, or a measure, which may have a power or be per another, as `m2` and `km/h`. */
export const isUnit = (word: string): boolean =>
  word.split("/").every((part) => /^[A-Z]{3}$/.test(part) || UNITS.includes(part.replace(/\^?[23]$|[²³]$/, "")));
