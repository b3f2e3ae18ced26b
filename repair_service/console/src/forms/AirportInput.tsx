import { useEffect, useState } from "preact/hooks";
import { answer, api } from "../api/client";
import { date } from "../state/address";
import { zoneDay } from "../state/clock";
import { rememberPlaces, townOf } from "../state/places";
import { pageDate } from "../state/present";
import { useAnswer } from "../ui/useAnswer";
import type { Control } from "./Input";

interface Props {
  control: Control;
  value: string;
  onInput(text: string): void;
  onPick?(code: string): void;
}

/** Completes a code, a name or a town. Enter or Tab takes the marked airport. */
export function AirportInput({ control, value, onInput, onPick = onInput }: Props) {
  // "late": Tab came before the answer, whose best airport is then taken as it arrives.
  const [list, setList] = useState<"closed" | "open" | "late">("closed");
  const [marked, setMarked] = useState(0);
  const typed = list === "closed" ? "" : value.trim();
  const search = useAnswer(() => (typed ? find(typed) : null), [typed]);
  const found = typed && list === "open" ? (search.value ?? []) : [];

  useEffect(() => {
    if (list !== "late" || search.busy) return;
    setList("closed");
    if (search.value?.[0]) onPick(search.value[0].code);
  });

  function pick(code: string) {
    setList("closed");
    onPick(code);
  }

  function onKeyDown(press: KeyboardEvent) {
    if (press.key === "Tab" && typed && search.busy) return setList("late");
    if (!found.length) return;
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[press.key];
    if (step) setMarked((marked + step) % found.length);
    else if (press.key === "Escape") setList("closed");
    else if (!["Enter", "Tab"].includes(press.key)) return;
    // While a search is out, the list belongs to older text, and could name the wrong airport.
    else if (!search.busy && found[marked]) pick(found[marked].code);
    if (press.key === "Tab") return;
    press.preventDefault();
    press.stopPropagation();
  }

  return (
    <div class="airport-input">
      <input
        {...control}
        type="text"
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={found.length > 0}
        aria-controls={`${control.id}-list`}
        aria-activedescendant={found[marked] && `${control.id}-${marked}`}
        placeholder={control.placeholder ?? "Code, name or town"}
        maxLength={100}
        value={value}
        onInput={(input) => {
          setList("open");
          setMarked(0);
          onInput(input.currentTarget.value);
        }}
        onKeyDown={onKeyDown}
        onBlur={() => setList((was) => (was === "late" ? was : "closed"))}
      />
      <span class="town">
        <span>{townOf(value)}</span>
      </span>
      <div
        role="listbox"
        id={`${control.id}-list`}
        aria-label="Suggestions"
        aria-busy={search.busy}
        hidden={!found.length}
      >
        {found.map((airport, place) => (
          <div
            key={airport.code}
            role="option"
            tabIndex={-1}
            id={`${control.id}-${place}`}
            aria-selected={place === marked}
            onMouseDown={(click) => {
              click.preventDefault();
              pick(airport.code);
            }}
          >
            <b>{airport.code}</b> {airport.town}{" "}
            <small>{[airport.name, airport.region].filter(Boolean).join(", ")}</small>
          </div>
        ))}
      </div>
    </div>
  );
}

async function find(q: string) {
  const params = {
    path: { date: date.value || (zoneDay.value?.date ?? pageDate.value) },
    query: { q, limit: 6 },
  };
  const found = await answer(api.GET("/api/days/{date}/airports", { params }));
  rememberPlaces(found);
  return found;
}
