import { sentence, spoken } from "../model/words";
import { Tag } from "../ui/Tag";
import { CATEGORIES, type Category, observed } from "./categories";
import { ageOf, conditionsAt, isStale, type Report } from "./reports";
import "./weather.css";

export function CategoryTag({ of }: { of: Category }) {
  return (
    <span class="tag category" data-category={of} title={CATEGORIES[of].meaning}>
      {CATEGORIES[of].name}
    </span>
  );
}

/** An airport's category and its reports. Nothing, at a desk that uses none. */
export function AirportWeather({ code }: { code: string }) {
  const conditions = conditionsAt(code);
  if (!conditions) return null;
  const { category, why_unknown, below_minima, metar, taf } = conditions;
  return (
    <section class="airport-weather" aria-label={`Weather at ${code}`}>
      <p>
        <CategoryTag of={category} /> {why_unknown} {sentence(observed(conditions))}
      </p>
      {below_minima.length > 0 && (
        <p class="bad-text">Outside the limits of {below_minima.join(", ")}</p>
      )}
      <RawReport name="METAR" of={metar} />
      <RawReport name="TAF" of={taf} />
    </section>
  );
}

function RawReport({ name, of: report }: { name: string; of: Report | null }) {
  if (!report) return <p class="muted">No {name}</p>;
  const state = isStale(report) ? "out_of_date" : report.state;
  return (
    <div>
      <p>
        <b>{name}</b> <span class="muted">{ageOf(report)}</span>{" "}
        {state !== "current" && <Tag tone="warn">{spoken(state)}</Tag>}
      </p>
      <p class="raw">{report.raw}</p>
    </div>
  );
}
