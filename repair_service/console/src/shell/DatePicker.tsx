import { ChevronLeft, ChevronRight } from "lucide-preact";
import { addDays, isDate, shortDate } from "../model/time";
import { date, go } from "../state/address";

export function DatePicker() {
  if (!date.value) return null;
  const step = (days: number) => go({ date: addDays(date.value, days) });
  return (
    <div class="date-picker">
      <button type="button" class="icon" aria-label="Day before" onClick={() => step(-1)}>
        <ChevronLeft />
      </button>
      <label>
        <span aria-hidden>{shortDate(date.value)}</span>
        <input
          onClick={(click) => click.currentTarget.showPicker()}
          type="date"
          aria-label="Date"
          value={date.value}
          onChange={({ currentTarget: { value } }) => isDate(value) && go({ date: value })}
        />
      </label>
      <button type="button" class="icon" aria-label="Day after" onClick={() => step(1)}>
        <ChevronRight />
      </button>
    </div>
  );
}
