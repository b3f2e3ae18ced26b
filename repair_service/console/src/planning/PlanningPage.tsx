import { Info, MapPinPlus } from "lucide-preact";
import type { Day } from "../api/types";
import type { Airstrip } from "../forms/AirstripGrid";
import { mayBeUndone } from "../forms/catalogue";
import { AIRSTRIP } from "../forms/parts";
import { addDays, longDate } from "../model/time";
import { count } from "../model/words";
import { isBlank } from "../setup/standing";
import { Side } from "../shell/Side";
import { date, link, page, tab as wanted } from "../state/address";
import { connected } from "../state/connection";
import { live } from "../state/live";
import { may } from "../state/session";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { useAnswer } from "../ui/useAnswer";
import { addAirstrip } from "./airstrips";
import { BookingsTab } from "./BookingsTab";
import { draft, rebase } from "./draft";
import { ItinerariesTab } from "./ItinerariesTab";
import { KeepStanding } from "./KeepStanding";
import { ListTab } from "./ListTab";
import { NightlyPanel } from "./NightlyPanel";
import { openRecord } from "./RecordForm";
import { Result } from "./Result";
import { RulesTab } from "./RulesTab";
import { SheetTab } from "./SheetTab";
import { Toolbar } from "./Toolbar";
import { needsReview, type Review } from "./upload";
import { WindsTab } from "./WindsTab";
import "./planning.css";

const TABS = {
  requests: "Requests",
  aircraft: "Fleet",
  rules: "Wind and rules",
  airports: "Airports",
  closures: "Closures",
  risks: "Risks",
  winds: "Winds aloft",
  flight_times: "Flight times",
  bookings: "Bookings",
  itineraries: "Itineraries",
  sheet: "Sheet",
};
type Tab = keyof typeof TABS;

export function PlanningPage() {
  const { problems } = useAnswer(
    () => rebase(date.value),
    [live.value?.plan.version, connected.value],
  );
  const underWay = !!live.value?.under_way;
  const day = underWay ? live.value?.day : draft.value;
  const editable = may("planner") && !underWay;
  const tabs = (Object.keys(TABS) as Tab[]).filter((name) => editable || name !== "sheet");
  const tab = tabs.find((name) => name === wanted.value) ?? "requests";
  function onRead(review: Review) {
    if (page.value !== "plan") return;
    if (needsReview(review)) setTab("sheet");
    else if (wanted.value === "sheet") setTab("requests");
  }
  const zone = day && (
    <span class="muted push">
      Times in {day.timezone}
      {day.currency && `, money in ${day.currency}`}
      {may("planner") && (
        <>
          {" "}
          · <a href={link({ page: "setup", date: "" })}>Set up new days</a>
        </>
      )}
    </span>
  );

  return (
    <>
      <Panel title={`Planning ${longDate(date.value)}`} class="planning" tools={zone}>
        {underWay && (
          <p class="toolbar row">
            <Info /> This day is under way, so it changes by reports, on the Live page.
            <a class="button push" href={link({ date: addDays(date.value, 1) })}>
              Plan the next day
            </a>
          </p>
        )}
        {editable && <SentAhead />}
        {editable && isBlank.value && !live.value && (
          <p class="toolbar row warn">
            <Info /> Nobody has chosen a time zone yet, so this day is in {day?.timezone}.
            <a class="button push" href={link({ page: "setup", date: "" })}>
              Choose the zone
            </a>
          </p>
        )}
        {editable && day && <Toolbar key={date.value} date={date.value} onRead={onRead} />}
        <Problems of={problems} />
        <nav class="tabs" aria-label="Parts of the day">
          {tabs.map((name) => (
            <button
              key={name}
              type="button"
              aria-current={name === tab}
              onClick={() => setTab(name)}
            >
              {TABS[name]} <small>{sizeOf(day?.[name as keyof Day])}</small>
            </button>
          ))}
        </nav>
        {day && <TabBody key={tab} tab={tab} day={day} editable={editable} />}
      </Panel>
      <Side>
        <Result />
        <NightlyPanel />
      </Side>
    </>
  );
}

/** The draft lacks them, and the service logs them again after each solve. */
function SentAhead() {
  const sent = live.value?.log.filter((e) => mayBeUndone(e) && e.type !== "alarm_acknowledged");
  if (!sent?.length) return null;
  return (
    <p class="toolbar row">
      <Info /> This day also has {count(sent.length, "event")} sent ahead, such as a forecast. Those
      are not listed here, and apply on top of your edits.
      <a class="button push" href={link({ page: "live" })}>
        See the history
      </a>
    </p>
  );
}

function setTab(name: Tab) {
  wanted.value = name;
}

function openAirstrip(day: Day) {
  const onSave = (record: object) => addAirstrip(day, record as Airstrip);
  openRecord({ title: "New airstrip", verb: "Add", fields: AIRSTRIP, record: {}, onSave });
}

function sizeOf(part: unknown): number | "" {
  return (Array.isArray(part) && part.length) || "";
}

function TabBody({ tab, day, editable }: { tab: Tab; day: Day; editable: boolean }) {
  if (tab === "sheet") return <SheetTab />;
  if (tab === "rules") return <RulesTab day={day} editable={editable} />;
  if (tab === "winds") return <WindsTab day={day} editable={editable} />;
  if (tab === "bookings") return <BookingsTab day={day} />;
  if (tab === "itineraries") return <ItinerariesTab />;
  return (
    <ListTab name={tab} day={day} editable={editable}>
      {tab === "aircraft" && <KeepStanding day={day} />}
      {tab === "airports" && (
        <button type="button" onClick={() => openAirstrip(day)}>
          <MapPinPlus /> Add airstrip
        </button>
      )}
    </ListTab>
  );
}
