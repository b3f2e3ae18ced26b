import { useState } from "preact/hooks";
import { answer, api } from "../api/client";
import { date } from "../state/address";
import { rememberPlaces, townOf } from "../state/places";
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
  const [open, setOpen] = useState(false);
  const [marked, setMarked] = useState(0);
  const typed = open ? value.trim() : "";
  const search = useAnswer(() => (typed ? find(typed) : null), [typed]);
  const found = typed ? (search.value ?? []) : [];

  function pick(code: string) {
    setOpen(false);
    onPick(code);
  }

  function onKeyDown(press: KeyboardEvent) {
    if (!found.length) return;
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[press.key];
    if (step) setMarked((marked + step) % found.length);
    else if (press.key === "Escape") setOpen(false);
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
          setOpen(true);
          setMarked(0);
          onInput(input.currentTarget.value);
        }}
        onKeyDown={onKeyDown}
        onBlur={() => setOpen(false)}
      />
      <span class="town">
        <span>{townOf(value)}</span>
      </span>
      <div
        role="listbox"
        id={`${control.id}-list`}
        aria-label="Airports"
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
  const params = { path: { date: date.value }, query: { q, limit: 6 } };
  const found = await answer(api.GET("/api/days/{date}/airports", { params }));
  rememberPlaces(found);
  return found;
}
