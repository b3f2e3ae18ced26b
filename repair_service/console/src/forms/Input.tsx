import type { Frame } from "../model/typedTime";
import { spoken } from "../model/words";
import { AirportInput } from "./AirportInput";
import { Chips } from "./Chips";
import type { Choice } from "./choices";
import { readAngle, writeAngle } from "./coordinates";
import { type Field, ITEM_BREAK, type Values } from "./fields";
import { dayFrame } from "./frame";
import { TimeInput } from "./TimeInput";
import { WindsInput } from "./WindsInput";

/** The attributes that tie an input to its label and its error. */
export interface Control {
  id: string;
  placeholder?: string;
  autocomplete: "off";
  "aria-required"?: boolean;
  "aria-invalid": boolean;
  "aria-describedby"?: string;
}

/** A form's state, as its inputs need it. */
export interface Filling {
  values: Values;
  /** The values with each time written in full. */
  moments?: Values;
  frame?: Frame;
  /** The day that owns whatever the form names. */
  owner?: string;
  choicesFor?(field: Field): Choice[];
  onChange(path: string, text: string, owner?: string): void;
  /** Asked for from the airport field at `path`, whose element has the id `input`. */
  onAirstrip?(path: string, input: string): void;
}

export function Input({ field, control, ...form }: Filling & { field: Field; control: Control }) {
  const value = form.values[field.path] ?? "";
  const onInput = (text: string, owner?: string) => form.onChange(field.path, text, owner);
  const typed = (input: { currentTarget: { value: string } }) => onInput(input.currentTarget.value);
  const setItems = (items: string[], owner?: string) =>
    onInput([...new Set(items)].join(ITEM_BREAK), owner);
  const items = value.split(ITEM_BREAK);

  const choices = () => form.choicesFor?.(field) ?? [];

  switch (field.kind) {
    case "text":
      return (
        <>
          <input
            {...control}
            type="text"
            list={field.suggestions && `${control.id}-list`}
            value={value}
            onInput={typed}
          />
          {field.suggestions && (
            <datalist id={`${control.id}-list`}>
              {field.suggestions.map((each) => (
                <option key={each.value} {...each} />
              ))}
            </datalist>
          )}
        </>
      );
    case "clock":
      return <input {...control} type="text" placeholder="HH:MM" value={value} onInput={typed} />;
    case "label":
    case "numbers":
    case "feet":
    case "altitude":
    case "visibility":
    case "surfaces":
    case "runways":
      return <input {...control} type="text" value={value} onInput={typed} />;
    case "winds":
      return <WindsInput {...{ control, value, onInput }} />;
    case "phone":
      return <input {...control} type="tel" value={value} onInput={typed} />;
    case "latitude":
    case "longitude": {
      const angle = readAngle(value, field.kind);
      return (
        <>
          <input {...control} type="text" value={value} onInput={typed} />
          {angle !== null && (
            <p class="taken">
              <b>{writeAngle(angle, field.kind)}</b>
            </p>
          )}
        </>
      );
    }
    case "number":
    case "percent":
      return <input {...control} type="text" inputMode="decimal" value={value} onInput={typed} />;
    case "time": {
      const moment = form.moments?.[field.path] ?? "";
      return (
        <TimeInput {...{ control, value, moment, onInput }} frame={form.frame ?? dayFrame()} />
      );
    }
    case "note":
      return <textarea {...control} rows={1} value={value} onInput={typed} />;
    case "flag":
      return (
        <input
          {...control}
          type="checkbox"
          checked={!!value}
          onChange={() => onInput(value ? "" : "true")}
        />
      );
    case "airport":
      return (
        <AirportInput
          {...{ control, value, onInput }}
          onAirstrip={form.onAirstrip?.bind(null, field.path, control.id)}
        />
      );
    case "airports": {
      // The last item is the one being typed, so it is sent even if it was never picked.
      const [picked, typing] = [items.slice(0, -1), items.at(-1) ?? ""];
      return (
        <>
          <AirportInput
            control={control}
            value={typing}
            onInput={(text) => onInput([...picked, text].join(ITEM_BREAK))}
            onPick={(code) => setItems([...picked, code, ""])}
          />
          <Chips items={picked} onChange={(left) => setItems([...left, typing])} />
        </>
      );
    }
    case "fleet":
    case "requests": {
      const picked = items.filter(Boolean);
      const noun = field.kind === "fleet" ? "an aircraft" : "a request";
      return (
        <>
          <Select
            control={control}
            blank={(!picked.length && field.placeholder) || `Add ${noun}…`}
            choices={choices()}
            owner={form.owner}
            value=""
            onInput={(id, owner) => setItems([...picked, id], owner)}
          />
          <Chips items={picked} onChange={setItems} />
        </>
      );
    }
    default: {
      const fixed = field.choices?.map((value) => ({ value, label: spoken(value) }));
      const blank = fixed ? undefined : field.required ? "Choose…" : "None";
      return (
        <Select
          control={control}
          blank={blank}
          choices={fixed ?? choices()}
          owner={form.owner}
          value={value}
          onInput={onInput}
        />
      );
    }
  }
}

interface SelectProps {
  control: Control;
  blank?: string;
  choices: Choice[];
  owner?: string;
  value: string;
  onInput(value: string, owner?: string): void;
}

function Select({ control, blank, choices, owner, value, onInput }: SelectProps) {
  // Another day may have the same id.
  const keyOf = ({ value, date = owner }: Choice) => (date === owner ? value : `${date} ${value}`);
  // A new plan may drop the chosen leg. It stays chosen, and the service says what became of it.
  const gone = value && !choices.some((choice) => keyOf(choice) === value);
  function pick(key: string) {
    const choice = choices.find((each) => keyOf(each) === key);
    onInput(choice?.value ?? key, choice?.date);
  }
  return (
    <select {...control} value={value} onChange={(change) => pick(change.currentTarget.value)}>
      {blank && <option value="">{blank}</option>}
      {gone && <option value={value}>{value}</option>}
      {choices.map((choice) => (
        <option key={`${choice.date} ${choice.value}`} value={keyOf(choice)}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}
