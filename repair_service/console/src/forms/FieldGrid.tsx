import { CircleAlert } from "lucide-preact";
import { useEffect, useId, useLayoutEffect, useRef } from "preact/hooks";
import type { Problem } from "../api/types";
import { sentence } from "../model/words";
import { Problems } from "../ui/Problems";
import { explanationOf } from "./explanations";
import type { Field } from "./fields";
import { type Filling, Input } from "./Input";

interface Props extends Filling {
  fields: Field[];
  problems: Problem[];
  /** Each field's meaning stands under it. Otherwise it shows only under the pointer. */
  explained?: boolean;
}

/** The fields of a form, each with its errors. An error that names no field comes last. */
export function FieldGrid({ fields, problems, explained, ...filling }: Props) {
  const [grid, prefix] = [useRef<HTMLDivElement>(null), useId()];
  const concerns = ({ path }: Field, { field }: Problem) =>
    field === path || field.startsWith(`${path}[`);

  useLayoutEffect(() => {
    const inputs = [...(grid.current?.querySelectorAll<HTMLInputElement>("input, select") ?? [])];
    const wanted = inputs.find((input) => input.ariaRequired === "true" && !input.value);
    (wanted ?? inputs[0])?.focus();
  }, []);

  useEffect(() => {
    const faulty = grid.current?.querySelector<HTMLElement>("[aria-invalid=true]");
    faulty?.closest("details")?.setAttribute("open", "");
    faulty?.focus();
  }, [JSON.stringify(problems)]);

  function row(field: Field) {
    const id = `${prefix}-${field.path}`;
    const own = problems.filter((problem) => concerns(field, problem));
    const meaning = explanationOf(field);
    const help = explained && meaning && !own.length ? `${id}-help` : undefined;
    const control = {
      id,
      placeholder: field.placeholder,
      autocomplete: "off" as const,
      "aria-required": field.required,
      "aria-invalid": own.length > 0,
      "aria-describedby": own.length ? `${id}-error` : help,
    };
    return (
      <div key={id} class={`field ${field.kind}-field`}>
        <label for={id} title={help ? undefined : meaning}>
          {field.label}
        </label>
        <Input field={field} control={control} {...filling} />
        {help && (
          <p class="help" id={help}>
            {meaning}
          </p>
        )}
        {own.length > 0 && (
          <p class="error" id={`${id}-error`}>
            <CircleAlert /> {own.map(({ message }) => sentence(message)).join(" ")}
          </p>
        )}
      </div>
    );
  }

  const rare = fields.filter((field) => field.rare);
  return (
    <div ref={grid} class="stack">
      <div class="fields">{fields.filter((field) => !field.rare).map(row)}</div>
      {rare.length > 0 && (
        <details>
          <summary>More</summary>
          <div class="fields">{rare.map(row)}</div>
        </details>
      )}
      <Problems
        of={problems.filter((problem) => !fields.some((field) => concerns(field, problem)))}
      />
    </div>
  );
}
