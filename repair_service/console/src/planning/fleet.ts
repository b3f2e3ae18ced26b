import type { Day } from "../api/types";

/** The parts that change with the fleet. Nothing may name an aircraft that has gone. */
export function withFleet(day: Day, fleet: Day["aircraft"]): Partial<Day> {
  const [gone, come] = [onlyIn(day.aircraft, fleet), onlyIn(fleet, day.aircraft)];
  // One for another is a new name for the same aircraft, whose closures still bind it.
  const successors = gone.length === 1 && come.length === 1 ? come : [];
  const namesNow = (id: string) => (gone.includes(id) ? successors : [id]);

  function narrowed<Period extends { aircraft?: string[] | null }>(periods: Period[] = []) {
    return periods.flatMap((period) => {
      const aircraft = period.aircraft?.flatMap(namesNow);
      return !aircraft ? period : aircraft.length ? { ...period, aircraft } : [];
    });
  }
  return {
    aircraft: fleet,
    closures: narrowed(day.closures),
    risks: narrowed(day.risks),
    flight_times: (day.flight_times ?? []).flatMap((time) =>
      time.aircraft ? namesNow(time.aircraft).map((aircraft) => ({ ...time, aircraft })) : time,
    ),
  };
}

function onlyIn(one: Day["aircraft"], other: Day["aircraft"]): string[] {
  return one.map(({ id }) => id).filter((id) => !other.some((each) => each.id === id));
}
