import { MapPinPlus } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { date } from "../state/address";
import { zoneDay } from "../state/clock";
import { findAirports, townOf } from "../state/places";
import { pageDate } from "../state/present";
import { useAnswer } from "../ui/useAnswer";
import type { Control } from "./Input";

interface Props {
  control: Control;
  value: string;
  onInput(text: string): void;
  onPick?(code: string): void;
  /** Given, the list ends with an offer to add what was typed as an airstrip. */
  onAirstrip?(): void;
}

/** Completes a code, a name or a town. Enter or Tab takes the marked airport. */
export function AirportInput({ control, value, onInput, onPick = onInput, onAirstrip }: Props) {
  // "late": Tab came before the answer, whose best airport is then taken as it arrives.
  const [list, setList] = useState<"closed" | "open" | "late">("closed");
  const [marked, setMarked] = useState(0);
  const typed = list === "closed" ? "" : value.trim();
  const search = useAnswer(() => (typed ? find(typed) : null), [typed]);
  const found = typed && list === "open" ? (search.value ?? []) : [];
  // An older answer's emptiness says nothing of this text.
  const offers = !!onAirstrip && !!typed && list === "open" && (found.length > 0 || !search.busy);
  const options = found.length + Number(offers);

  useEffect(() => {
    if (list !== "late" || search.busy) return;
    setList("closed");
    if (search.value?.[0]) onPick(search.value[0].code);
  });

  function pick(code: string) {
    setList("closed");
    onPick(code);
  }

  function addAirstrip() {
    setList("closed");
    onAirstrip?.();
  }

  function onKeyDown(press: KeyboardEvent) {
    if (press.key === "Tab" && typed && search.busy) return setList("late");
    if (!options) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[press.key];
    if (step) setMarked((marked + step + options) % options);
    else if (press.key === "Escape") setList("closed");
    else if (!["Enter", "Tab"].includes(press.key)) return;
    // While a search is out, the list belongs to older text, and could name the wrong airport.
    else if (!search.busy && found[marked]) pick(found[marked].code);
    else if (!search.busy && press.key === "Enter") addAirstrip();
    if (press.key === "Tab") return;
    press.preventDefault();
    press.stopPropagation();
  }

  const option = (place: number, choose: () => void) => ({
    role: "option" as const,
    tabIndex: -1,
    id: `${control.id}-${place}`,
    "aria-selected": place === marked,
    onMouseDown(click: MouseEvent) {
      click.preventDefault();
      choose();
    },
  });

  return (
    <div class="airport-input">
      <input
        {...control}
        type="text"
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={options > 0}
        aria-controls={`${control.id}-list`}
        aria-activedescendant={marked < options ? `${control.id}-${marked}` : undefined}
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
        hidden={!options}
      >
        {found.map(({ code, town, name, region }, place) => (
          <div key={code} {...option(place, () => pick(code))}>
            <b>{code}</b> {town} <small>{[name, region].filter(Boolean).join(", ")}</small>
          </div>
        ))}
        {offers && (
          <div {...option(found.length, addAirstrip)}>
            <MapPinPlus /> Add an airstrip by its coordinates…
          </div>
        )}
      </div>
    </div>
  );
}

function find(text: string) {
  return findAirports(text, date.value || (zoneDay.value?.date ?? pageDate.value));
}
