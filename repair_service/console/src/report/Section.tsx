import type { ComponentChild } from "preact";
import { Scroll } from "../ui/Scroll";

interface Props {
  title: string;
  note?: string;
  /** It takes a whole line of the page. */
  wide?: boolean;
  headings: string[];
  /** Each starts with its name. */
  rows: [string, ...ComponentChild[]][];
}

/** One table of the report. With no rows it is left out. */
export function Section({ title, note, wide, headings, rows }: Props) {
  if (!rows.length) return null;
  return (
    <section aria-label={title} class={wide ? "wide" : ""}>
      <h3>
        {title} <small>{note}</small>
      </h3>
      <Scroll>
        <table>
          <thead>
            <tr>
              {headings.map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([name, ...cells]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                {cells.map((cell, place) => (
                  <td key={headings[place + 1]}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroll>
    </section>
  );
}
