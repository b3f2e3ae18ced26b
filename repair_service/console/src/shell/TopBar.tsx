import { ListPlus, Moon, Siren, Sun } from "lucide-preact";
import { canReport } from "../forms/report";
import { amount } from "../model/words";
import { link, PAGES, page } from "../state/address";
import { inZone, now, zoneName } from "../state/clock";
import { live, status } from "../state/live";
import { switchTheme, theme } from "../state/theme";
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
          <a key={name} href={link({ page: name })} aria-current={name === page.value && "page"}>
            {NAMES[name]}
          </a>
        ))}
      </nav>
      <DatePicker />
      <Clock />
      <div class="row push">
        {canReport() && page.value === "live" && (
          <>
            <button type="button" class="emergent" aria-keyshortcuts="e" onClick={SHORTCUTS.e?.act}>
              <Siren /> Emergent call <kbd aria-hidden>E</kbd>
            </button>
            <button type="button" aria-keyshortcuts="r" onClick={SHORTCUTS.r?.act}>
              <ListPlus /> Report <kbd aria-hidden>R</kbd>
            </button>
          </>
        )}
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

function Clock() {
  const [day, heard] = [live.value?.day, status.value];
  if (!day) return null;
  const moment = inZone(now.value);
  const pace =
    heard?.clock === "events"
      ? "at the last event"
      : heard && heard.speed !== 1 && `${amount(heard.speed)}× speed`;
  const elsewhen = !moment.startsWith(day.date) && `now ${moment.slice(0, 10)}`;
  return (
    <p class="clock">
      <b>{moment.slice(11, 16)}</b> {zoneName}
      <small>
        {day.timezone.replaceAll("_", " ")}
        <br />
        {[elsewhen, pace].filter(Boolean).join(" · ")}
      </small>
    </p>
  );
}
