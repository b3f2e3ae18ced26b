"""From forecasts of the winds aloft to the event that puts one field in force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine import Day, DayState, Problem
from engine.legs.travel import distances_nm
from engine.model import events as e
from engine.model.consistency import overpowering_winds
from engine.model.weather import CALM, MAX_WIND_SAMPLES
from repair_service.weather.changes import Change, digest
from repair_service.weather.reports import WindForecast

_NEAR_NM = 300
_OF_NO_USE_NM = 600
_NEAR_FT = 3000


def forecast_at(forecasts: Sequence[WindForecast], time: int) -> WindForecast | None:
    """The newest for that time, with the places and levels that only others for it have."""
    usable = [each for each in dict.fromkeys(forecasts) if each.since <= time < each.until]
    if not usable:
        return None
    # Of two steps of one run, the one whose middle is nearer is the better.
    usable.sort(key=lambda each: (each.issued, -abs(each.since + each.until - 2 * time - 1)))
    best = usable[-1]
    alike = [each for each in usable if (each.since, each.until) == (best.since, best.until)]
    samples = {(s.lat, s.lon, s.altitude_ft or 0): s for each in alike for s in each.samples}
    if len(samples) > MAX_WIND_SAMPLES:
        return best
    heading = "; ".join(sorted({each.heading for each in alike}))
    return replace(best, heading=heading, samples=tuple(samples[key] for key in sorted(samples)))


def turning_points(forecasts: Sequence[WindForecast]) -> list[int]:
    """The times at which `forecast_at` may give another answer."""
    periods = {(each.since, each.until) for each in forecasts}
    halfway = {(sum(one) + sum(other)) // 4 for one in periods for other in periods if one < other}
    return sorted({time for period in periods for time in period} | halfway)


def wind_change(state: DayState, forecast: WindForecast) -> Change | None:
    """Each field is put in force once, so a wind that a person types after it stands."""
    day, samples = state.day, forecast.samples
    id = f"winds-{digest(str(day.date), forecast.since, [tuple(sample) for sample in samples])}"
    if id in state.log or samples in (day.winds, state.seeded.winds) or unusable(day, forecast):
        return None
    event = e.WindChanged(id=id, type="wind_changed", wind=CALM, winds=samples)
    since, until = map(day.calendar.clock_time, (forecast.since, forecast.until))
    action = f"Fly by the winds aloft that are forecast for {since} until {until}."
    summary = " ".join([action, *_cautions(day, forecast)])
    return Change(id, "winds", None, forecast.heading, forecast.issued, summary, (event,))


def unusable(day: Day, forecast: WindForecast) -> Problem | None:
    """Why the day cannot fly by the forecast, if it cannot."""
    if min(_nearest_nm(day, forecast).values(), default=0) > _OF_NO_USE_NM:
        message = f"has no wind within {_OF_NO_USE_NM} nm of any of the day's airports"
        return Problem(field=forecast.heading, message=message)
    return next(overpowering_winds(forecast.heading, forecast.samples, day.aircraft), None)


def _cautions(day: Day, forecast: WindForecast) -> Iterator[str]:
    if far := [code for code, nm in _nearest_nm(day, forecast).items() if nm > _NEAR_NM]:
        yield f"They have no station within {_NEAR_NM} nm of {', '.join(sorted(far))}."
    lowest_ft = min(sample.altitude_ft or 0 for sample in forecast.samples)
    if any(shift.cruise_ft < lowest_ft - _NEAR_FT for shift in day.aircraft):
        yield f"They begin at {lowest_ft:,.0f} ft, and some aircraft cruise well below that."


def _nearest_nm(day: Day, forecast: WindForecast) -> dict[str, float]:
    places = tuple({(sample.lat, sample.lon) for sample in forecast.samples})
    return {a.code: float(distances_nm((a.lat, a.lon), places).min()) for a in day.airports}
