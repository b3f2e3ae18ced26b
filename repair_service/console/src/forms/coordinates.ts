/** A latitude or a longitude, as a map gives it or as a pilot reads it out. */

type Axis = "latitude" | "longitude";

const AXES = {
  latitude: { sides: ["n", "s"], limit: 90 },
  longitude: { sides: ["e", "w"], limit: 180 },
};

export const HOW_TO_WRITE: Record<Axis, string> = {
  latitude: "write degrees up to 90, as 48.372, or degrees and minutes with N or S, as 48 22.3 N",
  longitude:
    "write degrees up to 180, as -89.324, or degrees and minutes with E or W, as 89 19.4 W",
};

const SIDE = /(?<![a-z])(?:north|south|east|west|[nsew])(?![a-z])/g;
const MARKS = /degrees?|deg|minutes?|min|seconds?|sec|[°º'′’"″”:]/g;
/** As on a flight plan: `4822`, `08919.4` or `482218`. */
const PACKED = /^(\d{2,3})(\d\d)(\d\d)?(\.\d+)?$/;

/** Degrees north or east. Null if the text is not plainly an angle on that axis. */
export function readAngle(text: string, axis: Axis): number | null {
  const { sides, limit } = AXES[axis];
  const plain = text
    .toLowerCase()
    .replace("−", "-")
    .replace(/(?<=\d),(?=\d)/, ".");
  const named = (plain.match(SIDE) ?? []).map((word) => word.charAt(0));
  const bare = plain.replace(SIDE, " ").replace(MARKS, " ").trim();
  const sign = /^[-+]/.exec(bare)?.[0];
  if (named.length + (sign ? 1 : 0) > 1 || named.some((side) => !sides.includes(side))) return null;

  const parts = partsOf(bare.replace(/^[-+] */, ""));
  // A pilot always says the side. Without it, 89 19 would put an Ontario strip in Asia.
  if (!parts || (parts.length > 1 && !sign && !named.length)) return null;
  const size = parts.reduce((sum, part, place) => sum + part / 60 ** place, 0);
  if (size > limit || parts.slice(1).some((part) => part >= 60)) return null;
  return Number((sign === "-" || named[0] === sides[1] ? -size : size).toFixed(6));
}

/** Degrees, then any minutes and seconds. Only the last may have decimals. */
function partsOf(digits: string): number[] | null {
  const [, degrees, minutes, seconds = "", decimals = ""] = PACKED.exec(digits) ?? [];
  const spaced = degrees ? `${degrees} ${minutes} ${seconds}`.trim() + decimals : digits;
  return /^(\d+ +){0,2}\d+(\.\d+)?$/.test(spaced) ? spaced.split(/ +/).map(Number) : null;
}

/** Such as `48° 22.3′ N`, to read back to the caller. */
export function writeAngle(angle: number, axis: Axis): string {
  const tenths = Math.round(Math.abs(angle) * 600);
  const minutes = ((tenths % 600) / 10).toFixed(1).padStart(4, "0");
  const side = AXES[axis].sides[angle < 0 ? 1 : 0]?.toUpperCase();
  return `${Math.floor(tenths / 600)}° ${minutes}′ ${side}`;
}
