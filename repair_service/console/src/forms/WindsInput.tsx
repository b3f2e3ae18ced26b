import { count, windsWords } from "../model/words";
import { findAirports } from "../state/places";
import { useAnswer } from "../ui/useAnswer";
import type { Control } from "./Input";
import { airportsInWinds, winds } from "./notations";

interface Props {
  control: Control;
  value: string;
  onInput(text: string): void;
}

/** A sample on each line. What they come to is read back. */
export function WindsInput({ control, value, onInput }: Props) {
  const codes = airportsInWinds(value);
  useAnswer(() => Promise.all(codes.map((code) => findAirports(code))), [codes.join()]);
  const samples = winds.read(value) ?? [];
  return (
    <>
      <textarea
        {...control}
        rows={4}
        spellcheck={false}
        value={value}
        onInput={(input) => onInput(input.currentTarget.value)}
        // Enter would otherwise send the form.
        onKeyDown={(press) => press.key === "Enter" && !press.ctrlKey && press.stopPropagation()}
      />
      {samples.length > 0 && (
        <p class="taken">
          <b>
            {count(samples.length, "sample")}, {windsWords(samples)}
          </b>
        </p>
      )}
    </>
  );
}
