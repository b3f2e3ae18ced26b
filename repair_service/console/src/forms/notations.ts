/** Values that are typed as a pilot writes them. A reader gives null for what it cannot read. */

import type { Schemas } from "../api/types";
import { places } from "../state/places";
import { HOW_TO_WRITE, readAngle } from "./coordinates";

type Runway = Schemas["Runway"];
type Surface = Runway["surface"];
type Sample = Schemas["WindSample"];

export interface Notation<Value = unknown> {
  read(text: string): Value | null;
  write(value: Value): string;
  /** For a text that cannot be read. */
  advice(text: string): string;
  /** What an empty field stands for, if not null. */
  blank?: Value;
}

const FEET_IN_A_METRE = 1 / 0.3048;
const METRES_IN_A_MILE = 1609.344;
/** A bare number up to this may be a flight level. */
const HIGHEST_LEVEL = 500;

const NUMBER = String.raw`(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?`;
const UNIT = "ft|feet|'|m";
const LENGTH = `(${NUMBER}) ?(${UNIT})?`;
const SURFACES: Record<string, Surface> = {
  paved: "paved",
  asphalt: "paved",
  concrete: "paved",
  gravel: "gravel",
  other: "other",
  grass: "other",
  turf: "other",
  dirt: "other",
  ice: "other",
  snow: "other",
};
const SURFACE = Object.keys(SURFACES).join("|");
const HEADING = String.raw`(\d{3}(?:\.\d+)?)(?: ?°)?(?: ?t(?:rue)?)?`;
const RUNWAY = new RegExp(`^${LENGTH},? ?(${SURFACE})(?:,? ${HEADING})?$`);
const NEXT_RUNWAY = new RegExp(`;|, (?=${NUMBER} ?(?:${UNIT})?,? ?(?:${SURFACE}))`);
const SAMPLE = new RegExp(
  String.raw`^([^ ,]+|-?[\d.]+[ns]?,? -?[\d.]+[ew]?) (?:(fl ?\d+|${NUMBER} ?(?:ft|m)?) )?` +
    String.raw`(\d{1,3}(?:\.\d+)?) ?/ ?(\d+(?:\.\d+)?)(?: ?kt)?$`,
);

function tidy(text: string): string {
  return text.trim().toLowerCase().replace(/\s+/g, " ");
}

function inFeet(digits: string, unit?: string): number {
  const size = Number(digits.replaceAll(",", ""));
  return unit === "m" ? Math.round(size * FEET_IN_A_METRE * 100) / 100 : size;
}

function bearing(degrees: number): string {
  return String(degrees).replace(/^\d+/, (whole) => whole.padStart(3, "0"));
}

function all<Item>(items: (Item | null)[]): Item[] | null {
  return items.every((item) => item !== null) ? items : null;
}

function angle(axis: "latitude" | "longitude"): Notation<number> {
  return { read: (text) => readAngle(text, axis), write: String, advice: () => HOW_TO_WRITE[axis] };
}

const feet: Notation<number> = {
  read(text) {
    const [, digits, unit] = new RegExp(`^${LENGTH}$`).exec(tidy(text)) ?? [];
    return digits ? inFeet(digits, unit) : null;
  },
  write: (value) => value.toLocaleString("en", { maximumFractionDigits: 6 }),
  advice: () => "write feet, as 3500, or metres, as 1070 m",
};

const altitude: Notation<number> = {
  read(text) {
    const level = /^fl? ?(\d{1,3})$/.exec(tidy(text))?.[1];
    const height = level ? Number(level) * 100 : feet.read(text);
    return height && height <= HIGHEST_LEVEL && /^[\d\s.]+$/.test(text) ? null : height;
  },
  write: (value) => feet.write(value) + (value && value <= HIGHEST_LEVEL ? " ft" : ""),
  advice: () => "write it as 18000, FL180 or 5500 m. Up to 500 ft, write the unit too",
};

const visibility: Notation<number> = {
  read(text) {
    const [, whole, over, under] = /^(?:(\d+) )?(\d+)\/([1-9]\d?)(?: ?sm)?$/.exec(tidy(text)) ?? [];
    if (over) return Number(whole ?? 0) + Number(over) / Number(under);
    const [, digits, unit] = /^(\d*\.?\d+) ?(sm|km|m)?$/.exec(tidy(text)) ?? [];
    if (!digits) return null;
    if (!unit || unit === "sm") return Number(digits);
    return Number(((Number(digits) * (unit === "km" ? 1000 : 1)) / METRES_IN_A_MILE).toFixed(2));
  },
  write: String,
  advice: () => "write statute miles, as 1 or 1/2, or give the unit, as 800 m or 1.5 km",
};

const percent: Notation<number> = {
  read(text) {
    const [, digits, sign] = /^(\d+(?:\.\d+)?) ?(%)?$/.exec(tidy(text)) ?? [];
    // A bare 0.3 is more likely meant as 30%.
    const isPlain = sign || Number(digits) === 0 || Number(digits) >= 1;
    return digits && isPlain && Number(digits) <= 100 ? Number(`${digits}e-2`) : null;
  },
  write: (value) => `${Number((value * 100).toFixed(6))}%`,
  advice: () => "write a percentage from 0 to 100, as 30",
};

const surfaces: Notation<Surface[]> = {
  read(text) {
    const words = tidy(text).split(/[\s,;/]+/);
    const named = all(words.filter(Boolean).map((word) => SURFACES[word] ?? null));
    return named && [...new Set(named)];
  },
  write: (value) => value.join(", "),
  advice: () => "write any of paved, gravel and other",
};

function readRunway(text: string): Runway | null {
  const [, length = "", unit, word = "", heading] = RUNWAY.exec(text.trim()) ?? [];
  const surface = SURFACES[word];
  if (!surface) return null;
  return { length_ft: inFeet(length, unit), surface, heading_deg: heading ? +heading : null };
}

const runways: Notation<Runway[]> = {
  read: (text) => all(tidy(text).split(NEXT_RUNWAY).filter(Boolean).map(readRunway)),
  write: (value) =>
    value
      .map(({ length_ft, surface, heading_deg }) =>
        [length_ft, surface, ...(heading_deg == null ? [] : [bearing(heading_deg)])].join(" "),
      )
      .join("; "),
  advice: () =>
    "write each runway's length, its surface (paved, gravel or other) and perhaps its true " +
    "heading in three digits, as 6200 paved 070; 3500 gravel",
  blank: [],
};

function linesOf(text: string): string[] {
  return text.split(/[\n;]/).flatMap((line) => line.trim() || []);
}

function positionOf(place: string): Pick<Sample, "lat" | "lon"> | null {
  const [north = "", east] = place.split(/,? /);
  if (east) {
    const [lat, lon] = [readAngle(north, "latitude"), readAngle(east, "longitude")];
    return lat === null || lon === null ? null : { lat, lon };
  }
  const known = [...places.value.values()];
  const airport =
    known.find(({ code }) => tidy(code) === place) ??
    known.find(({ iata }) => tidy(iata) === place);
  return airport ? { lat: airport.lat, lon: airport.lon } : null;
}

function readSample(line: string): Sample | null {
  const [, place = "", level, from, speed] = SAMPLE.exec(tidy(line)) ?? [];
  const [position, altitude_ft] = [positionOf(place), level ? altitude.read(level) : null];
  if (!place || !position || (level && altitude_ft === null)) return null;
  return { ...position, altitude_ft, from_deg: Number(from), speed_kt: Number(speed) };
}

/** The airports that lines of winds name. They can be read once they have been looked up. */
export function airportsInWinds(text: string): string[] {
  const named = linesOf(text).flatMap((line) => /^[a-z]\S*(?= )/.exec(tidy(line))?.[0] ?? []);
  return [...new Set(named)];
}

export const winds: Notation<Sample[]> = {
  read: (text) => all(linesOf(text).map(readSample)),
  write: (value) =>
    value
      .map(({ lat, lon, altitude_ft, from_deg, speed_kt }) => {
        const level = altitude_ft == null ? [] : [`${altitude_ft} ft`];
        return [lat, lon, ...level, `${bearing(from_deg)}/${speed_kt}`].join(" ");
      })
      .join("\n"),
  advice: (text) =>
    `"${linesOf(text).find((line) => !readSample(line))}" cannot be read. Write a known airport ` +
    "or a position, an altitude, and the wind, as CYQT FL180 270/45 or 48.4 -89.3 9000 250/30",
  blank: [],
};

export const NOTATIONS = {
  latitude: angle("latitude"),
  longitude: angle("longitude"),
  feet,
  altitude,
  visibility,
  percent,
  surfaces,
  runways,
  winds,
};
