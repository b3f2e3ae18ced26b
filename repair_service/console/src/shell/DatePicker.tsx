import { ChevronLeft, ChevronRight } from "lucide-preact";
import { addDays, isDate, shortDate } from "../model/time";
import { date, go, link, page } from "../state/address";
import { pageDate } from "../state/present";

export function DatePicker() {
  const shown = pageDate.value;
  if (!shown) return null;
  const step = (days: number) => go({ date: addDays(shown, days) });
  return (
    <div class="date-picker">
      <a
        class="button now"
        href={link({ date: "", page: "live" })}
        aria-current={!date.value && page.value === "live" && "time"}
      >
        Now
      </a>
      <button type="button" class="icon" aria-label="Day before" onClick={() => step(-1)}>
        <ChevronLeft />
      </button>
      <label>
        <span aria-hidden>{shortDate(shown)}</span>
        <input
          onClick={(click) => click.currentTarget.showPicker()}
          type="date"
          aria-label="Date"
          value={shown}
          onChange={({ currentTarget: { value } }) => isDate(value) && go({ date: value })}
        />
      </label>
      <button type="button" class="icon" aria-label="Day after" onClick={() => step(1)}>
        <ChevronRight />
      </button>
    </div>
  );
}
