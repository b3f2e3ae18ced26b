import { AirportInput } from "./AirportInput";
import { Chips } from "./Chips";
import { type Choice, choicesFor } from "./choices";
import { type Field, ITEM_BREAK, type Values } from "./fields";

/** The attributes that tie an input to its label and its error. */
export interface Control {
  id: string;
  placeholder?: string;
  autocomplete: "off";
  "aria-required"?: boolean;
  "aria-invalid": boolean;
  "aria-describedby"?: string;
}

interface Props {
  field: Field;
  control: Control;
  values: Values;
  onInput(text: string): void;
}

export function Input({ field, control, values, onInput }: Props) {
  const value = values[field.path] ?? "";
  const typed = (input: { currentTarget: { value: string } }) => onInput(input.currentTarget.value);
  const setItems = (items: string[]) => onInput([...new Set(items)].join(ITEM_BREAK));
  const items = value.split(ITEM_BREAK);

  switch (field.kind) {
    case "text":
    case "numbers":
      return <input {...control} type="text" value={value} onInput={typed} />;
    case "number":
      return <input {...control} type="text" inputMode="decimal" value={value} onInput={typed} />;
    case "time":
      return (
        <input
          {...control}
          type="text"
          placeholder={field.placeholder ?? "HH:MM"}
          value={value}
          onInput={typed}
        />
      );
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
      return <AirportInput control={control} value={value} onInput={onInput} />;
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
    case "requests": {
      const picked = items.filter(Boolean);
      return (
        <>
          <Select
            control={control}
            blank="Add a request…"
            choices={choicesFor(field, values)}
            value=""
            onInput={(id) => setItems([...picked, id])}
          />
          <Chips items={picked} onChange={setItems} />
        </>
      );
    }
    default: {
      const blank = field.choices ? undefined : field.required ? "Choose…" : "None";
      return (
        <Select
          control={control}
          blank={blank}
          choices={choicesFor(field, values)}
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
  value: string;
  onInput(value: string): void;
}

function Select({ control, blank, choices, value, onInput }: SelectProps) {
  // A new plan may drop the chosen leg. It stays chosen, and the service says what became of it.
  const gone = value && !choices.some(([each]) => each === value);
  return (
    <select {...control} value={value} onChange={(pick) => onInput(pick.currentTarget.value)}>
      {blank && <option value="">{blank}</option>}
      {gone && <option value={value}>{value}</option>}
      {choices.map(([each, label]) => (
        <option key={each} value={each}>
          {label}
        </option>
      ))}
    </select>
  );
}
