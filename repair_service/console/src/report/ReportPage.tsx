import { answer, api, on } from "../api/client";
import type { Schemas } from "../api/types";
import type { Live } from "../model/days";
import { longDate } from "../model/time";
import { amount, costParts, money, signed, signedMoney } from "../model/words";
import { Downloads } from "../planning/Downloads";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Tag } from "../ui/Tag";
import { useAnswer } from "../ui/useAnswer";
import { ByPriority, Duties, Patients, Unserved } from "./Outcomes";
import { Section } from "./Section";
import "./report.css";

type Report = Schemas["DayReport"];
type Measure = [keyof Schemas["Totals"], string, decimals?: number];

const MEASURES: Measure[] = [
  ["cost", "Cost"],
  ["flight_hours", "Flight hours", 1],
  ["distance_nm", "Distance, nm"],
  ["empty_legs", "Empty legs"],
  ["served", "Served"],
];
const UNSERVED: Measure = ["unserved", "Unserved"];

/** The nightly plan beside what was flown, and what that came to for patients and crews. */
export function ReportPage({ day }: { day: Live }) {
  const { value: report, problems } = useAnswer(
    () => answer(api.GET("/api/days/{date}/report", on(day.day.date))),
    [day.day.date, day.plan.version],
  );
  const state = report && (
    <Tag tone={report.closed ? "good" : "info"}>{report.closed ? "Closed" : "Still open"}</Tag>
  );
  return (
    <Panel title={`Day report, ${longDate(day.day.date)}`} class="report" tools={state}>
      <Problems of={problems} />
      {report && (
        <Scroll class="padded stack">
          <Cards of={report} />
          <Charges day={day} />
          <Movements of={report.movements} />
          <div class="sections">
            <Unserved of={report.unserved} />
            <ByPriority of={report.priorities} />
            <Duties of={report.duties} />
            <Patients of={report.patients} />
            <ByAircraft of={report} />
          </div>
        </Scroll>
      )}
      <footer>
        <Downloads />
      </footer>
    </Panel>
  );
}

function figure(value: number, [key, , decimals]: Measure, { currency }: Report): string {
  return key === "cost" ? money(value, currency) : amount(value, decimals);
}

function Cards({ of: report }: { of: Report }) {
  return (
    <dl class="cards">
      {[...MEASURES, UNSERVED].map((measure) => {
        const [key, name, decimals] = measure;
        const more = report.flown[key] - report.nightly[key];
        return (
          <div key={key}>
            <dt>{name}</dt>
            <dd class="figure">{figure(report.flown[key], measure, report)}</dd>
            <dd class="muted">
              {key === "cost" ? signedMoney(more, report.currency) : signed(more, decimals)} on{" "}
              {figure(report.nightly[key], measure, report)} planned
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

function Charges({ day }: { day: Live }) {
  const parts = Object.entries(costParts(day.plan.cost, day.day.currency));
  if (!parts.length) return null;
  return <p>Cost: {parts.map(([name, due]) => `${name.toLowerCase()} ${due}`).join(", ")}</p>;
}

function Movements({ of: { reported, assumed, awaited, to_come } }: { of: Report["movements"] }) {
  return (
    <p class="row wrap">
      Takeoffs and landings: <Tag tone="good">{reported} reported</Tag>
      {assumed > 0 && <Tag tone="warn">{assumed} assumed</Tag>}
      {awaited > 0 && <Tag tone="bad">{awaited} awaited</Tag>}
      {to_come > 0 && <Tag tone="info">{to_come} to come</Tag>}
      {assumed + awaited + to_come > 0 && (
        <span class="muted">Those that nobody has reported count at their planned times.</span>
      )}
    </p>
  );
}

function ByAircraft({ of: report }: { of: Report }) {
  return (
    <Section
      wide
      title="Nightly plan → flown"
      headings={["Aircraft", ...MEASURES.map(([, name]) => name)]}
      rows={report.aircraft.map(({ aircraft, nightly, flown }) => [
        aircraft,
        ...MEASURES.map((measure) => (
          <>
            <span class="muted">{figure(nightly[measure[0]], measure, report)} →</span>{" "}
            {figure(flown[measure[0]], measure, report)}
          </>
        )),
      ])}
    />
  );
}
