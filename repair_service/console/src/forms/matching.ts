/** What the palette offers for a few typed words. */

import { type Live, requestsOf, type Thing } from "../model/days";
import { isOnDuty, shiftsOf } from "../model/shifts";
import { now } from "../state/clock";
import { FORMS, type ReportType } from "./catalogue";

/** A form, a form about a thing, or a thing to look at. */
export interface Match {
  type?: ReportType;
  thing?: Thing;
}

interface Named {
  thing: Thing;
  names: string[];
}

/** What a desk says besides the words of each title. Of two that say it, the first is offered first. */
const DESK_WORDS: Partial<Record<ReportType, string>> = {
  option_chosen: "emergency stat scene",
  request_added: "patient transfer booking add urgent",
  aircraft_delayed: "late delayed hold holding deicing etd",
  leg_estimated: "eta late delay revised",
  leg_departed: "departed departure off airborne wheels up took left atd",
  leg_arrived: "landed arrived arrival on down wheels alternate ata",
  aircraft_unavailable:
    "breakdown broken broke aog grounded unserviceable us mechanical maintenance sick lunch",
  aircraft_available: "fixed repaired serviceable available",
  weather_delay:
    "fog snow ice icing storm thunderstorm ceiling visibility wx closed closure runway minima crosswind",
  weather_risk: "weather risk chance probability prob tempo forecast taf might fog snow storm",
  airport_reopened: "open cleared lifted",
  airport_added: "airport strip helipad coordinates position",
  airport_changed: "refuel refuelling length gravel shortened landing fee turnaround notam",
  wind_changed: "calm headwind tailwind",
  winds_aloft: "wind upper altitude fb fd jet stream",
  request_changed: "patient edit ready hospital phone priority",
  request_cancelled: "patient cancelled",
  patient_set_down: "handover offload",
  aircraft_diverted: "diverted diversion",
  aircraft_changed: "extension crew phone minima cruise altitude rates",
  event_retracted: "mistake retract",
};

const TYPES = [...new Set([...Object.keys(DESK_WORDS), ...Object.keys(FORMS)])] as ReportType[];
const FILLERS = new Set(["a", "an", "the", "is", "has"]);
const MOST_THINGS = 6;

export function matches(text: string, days: Live[]): Match[] {
  const typed = wordsOf(text);
  if (!typed.length) return (Object.keys(FORMS) as ReportType[]).map((type) => ({ type }));
  const [named, begun] = [namedIn(days), typed.join("")];
  const aboutThings = named.flatMap(({ thing, names }): Match[] => {
    const rest = withoutName(typed, names);
    if (!rest) return [];
    const forms = formsFor(rest).filter((type) => concerns(type, thing));
    return [...(rest.length ? [] : [{ thing }]), ...forms.map((type) => ({ type, thing }))];
  });
  const others = named
    .filter(({ names }) => !names.includes(begun) && names.some((name) => name.startsWith(begun)))
    .slice(0, MOST_THINGS)
    .map(({ thing }) => ({ thing }));
  return [...formsFor(typed).map((type) => ({ type })), ...aboutThings, ...others];
}

/** Each word must begin one of the form's. The forms that have them whole come first. */
function formsFor(typed: string[]): ReportType[] {
  const telling = typed.filter((word) => !FILLERS.has(word));
  const wanted = telling.length ? telling : typed;
  return TYPES.map((type) => {
    const words = wordsOf(`${FORMS[type].title} ${DESK_WORDS[type] ?? ""}`);
    const fits = wanted.every((word) => words.some((own) => own.startsWith(word)));
    return { type, fits, whole: wanted.filter((word) => words.includes(word)).length };
  })
    .filter(({ fits }) => fits)
    .sort((a, b) => b.whole - a.whole)
    .map(({ type }) => type);
}

function concerns(type: ReportType, { kind }: Thing): boolean {
  const subject = FORMS[type].fields[0]?.kind;
  return subject === kind || (kind === "aircraft" && subject === "leg");
}

/** The crews on duty come first. */
function namedIn(days: Live[]): Named[] {
  const keys = (...names: string[]) => names.map((name) => wordsOf(name).join(""));
  const shifts = shiftsOf(...days)
    .sort((a, b) => Number(isOnDuty(b, now.value)) - Number(isOnDuty(a, now.value)))
    .map(({ kind, id, date, airframe }) => ({
      thing: { kind, id, date },
      names: keys(id, airframe),
    }));
  const requests = days.flatMap((day) =>
    requestsOf(day).map(({ id }): Named => {
      return { thing: { kind: "request", id, date: day.date }, names: keys(id) };
    }),
  );
  return [...shifts, ...requests];
}

/** The other words, if some of them in a row spell one of the names: `YQT-1`, `yqt 1` or `yqt1`. */
function withoutName(typed: string[], names: string[]): string[] | null {
  for (let start = 0; start < typed.length; start++)
    for (let end = typed.length; end > start; end--)
      if (names.includes(typed.slice(start, end).join("")))
        return typed.toSpliced(start, end - start);
  return null;
}

function wordsOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replace("u/s", "us")
      .match(/[\p{L}\d]+/gu) ?? []
  );
}
