import { answer, api, on } from "../api/client";
import type { Schemas } from "../api/types";
import type { Live } from "../model/days";
import { longDate } from "../model/time";
import { amount, signed } from "../model/words";
import { Downloads } from "../planning/Downloads";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Tag } from "../ui/Tag";
import { useAnswer } from "../ui/useAnswer";
import "./report.css";

type Totals = Schemas["Totals"];

const MEASURES: [keyof Totals, string, decimals?: number][] = [
  ["cost", "Cost"],
  ["flight_hours", "Flight hours", 1],
  ["distance_nm", "Distance, nm"],
  ["empty_legs", "Empty legs"],
  ["served", "Served"],
];

/** The nightly plan beside what was flown. */
export function ReportPage({ day }: { day: Live }) {
  const { value: report, problems } = useAnswer(
    () => answer(api.GET("/api/days/{date}/report", on(day.day.date))),
    [day.day.date, day.plan.version],
  );
  const state = report && (
    <Tag tone={report.closed ? "good" : "info"}>
      {report.closed ? "Closed" : "Still open: legs yet to fly are counted as planned"}
    </Tag>
  );
  return (
    <Panel
      title={`Flown against the nightly plan, ${longDate(day.day.date)}`}
      class="report"
      tools={state}
    >
      <Problems of={problems} />
      {report && (
        <Scroll>
          <dl class="cards">
            {[...MEASURES, ["unserved", "Unserved"] as (typeof MEASURES)[number]].map(
              ([key, name, decimals]) => (
                <div key={key}>
                  <dt>{name}</dt>
                  <dd class="figure">{amount(report.flown[key], decimals)}</dd>
                  <dd class="muted">
                    {signed(report.flown[key] - report.nightly[key], decimals)} on{" "}
                    {amount(report.nightly[key], decimals)} planned
                  </dd>
                </div>
              ),
            )}
          </dl>
          <ByAircraft lines={report.aircraft} />
        </Scroll>
      )}
      <footer>
        <Downloads />
      </footer>
    </Panel>
  );
}

function ByAircraft({ lines }: { lines: Schemas["DayReport"]["aircraft"] }) {
  return (
    <table>
      <thead>
        <tr>
          <th>Aircraft</th>
          {MEASURES.map(([key, name]) => (
            <th key={key} class="number">
              {name}: planned → flown
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {lines.map(({ aircraft, nightly, flown }) => (
          <tr key={aircraft}>
            <th scope="row">{aircraft}</th>
            {MEASURES.map(([key, , decimals]) => (
              <td key={key} class="number">
                <span class="muted">{amount(nightly[key], decimals)} →</span>{" "}
                <span class="flown">{amount(flown[key], decimals)}</span>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
