import { CloudSun, ListPlus, Moon, Siren, Sun } from "lucide-preact";
import { canCall, canReport } from "../forms/report";
import { wallTime } from "../model/time";
import { amount } from "../model/words";
import { link, PAGES, type Page, page } from "../state/address";
import { heartbeat, inZone, now, otherZone, zoneAt, zoneDay } from "../state/clock";
import { pageDate, present } from "../state/present";
import { switchTheme, theme } from "../state/theme";
import { AlarmSettings } from "../telling/AlarmSettings";
import { DatePicker } from "./DatePicker";
import { SHORTCUTS } from "./keyboard";
import logo from "./logo.svg";
import { UserMenu } from "./UserMenu";

const NAMES = { live: "Live", plan: "Planning", report: "Day report" };

export function TopBar() {
  return (
    <header class="top">
      <h1>
        <img src={logo} alt="" /> Skymend
      </h1>
      <nav aria-label="Pages">
        {PAGES.map((name) => (
          <a key={name} href={linkTo(name)} aria-current={name === page.value && "page"}>
            {NAMES[name]}
          </a>
        ))}
      </nav>
      <DatePicker />
      <Clock />
      <div class="row push tools">
        {canCall() && (
          <button type="button" class="emergent" aria-keyshortcuts="e" onClick={SHORTCUTS.e?.act}>
            <Siren /> Emergent call <kbd aria-hidden>E</kbd>
          </button>
        )}
        {canReport() && (
          <button type="button" aria-keyshortcuts="r" onClick={SHORTCUTS.r?.act}>
            <ListPlus /> Report <kbd aria-hidden>R</kbd>
          </button>
        )}
        {SHORTCUTS.m?.allowed() && (
          <button
            type="button"
            class="icon"
            aria-label="Weather reports"
            aria-keyshortcuts="m"
            title="Weather reports (M)"
            onClick={SHORTCUTS.m.act}
          >
            <CloudSun />
          </button>
        )}
        <AlarmSettings />
        <button
          type="button"
          class="icon"
          aria-label={theme.value === "dark" ? "Light theme" : "Dark theme"}
          onClick={switchTheme}
        >
          {theme.value === "dark" ? <Sun /> : <Moon />}
        </button>
        <UserMenu />
      </div>
    </header>
  );
}

/** Live is now, wherever there is one now. The other pages are about one date. */
function linkTo(name: Page): string {
  return link({
    page: name,
    date: name === "live" && !present.value?.driven ? "" : pageDate.value,
  });
}

function Clock() {
  const [day, heard, other] = [zoneDay.value?.day, heartbeat.value, otherZone.value];
  if (!day) return null;
  const moment = other ? wallTime(now.value, other.offsetMin) : inZone(now.value);
  const pace =
    heard?.clock === "events"
      ? "at the last event"
      : heard && heard.speed !== 1 && `${amount(heard.speed)}× speed`;
  const otherDate = !moment.startsWith(pageDate.value) && `now ${moment.slice(0, 10)}`;
  return (
    <p class="clock">
      <b>{moment.slice(11, 16)}</b> {!other && zoneAt(now.value)}
      <small>
        {(other?.name ?? day.timezone).replaceAll("_", " ")}
        <br />
        {[otherDate, pace].filter(Boolean).join(" · ")}
      </small>
    </p>
  );
}
