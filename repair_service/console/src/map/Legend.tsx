import { amount, windWords } from "../model/words";
import { mainDay } from "../state/board";
import { altitudeFt, altitudes, chosenFt, windsAloft } from "../weather/aloft";
import { CATEGORIES } from "../weather/categories";
import { inUse, isStale, weather } from "../weather/reports";
import "../weather/weather.css";

/** The key to the weather on the map. A day with no reports and no winds aloft has none. */
export function Legend() {
  if (!inUse.value && !windsAloft.value.length) return null;
  return (
    <div class="legend">
      {inUse.value && (
        <ul class="row" aria-label="Flight categories">
          {Object.entries(CATEGORIES).map(([category, { letter, name, meaning }]) => (
            <li key={category} title={meaning}>
              <i class="category" data-category={category} aria-hidden>
                {letter}
              </i>{" "}
              {name}
            </li>
          ))}
        </ul>
      )}
      <Winds />
      <p>Planning advice. The captain decides.</p>
    </div>
  );
}

function Winds() {
  const wind = mainDay.value?.day.wind;
  if (!windsAloft.value.length)
    return <p>{wind?.speed_kt ? `Wind ${windWords(wind)}` : "No wind set"}</p>;
  const forecast = weather.value?.winds;
  return (
    <p title="A staff points into the wind. A pennant is 50 kt, a feather 10 and a short one 5">
      Winds at{" "}
      {altitudes.value.length > 1 ? (
        <select
          aria-label="Altitude of the winds"
          value={altitudeFt.value}
          onChange={(change) => {
            chosenFt.value = Number(change.currentTarget.value);
          }}
        >
          {altitudes.value
            .toSorted((a, b) => a - b)
            .map((feet) => (
              <option key={feet} value={feet}>
                {amount(feet)} ft
              </option>
            ))}
        </select>
      ) : (
        `${amount(altitudeFt.value)} ft`
      )}
      {forecast && isStale(forecast) && <b class="warn-text"> out of date</b>}
    </p>
  );
}
