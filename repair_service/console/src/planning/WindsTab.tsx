import { Keyboard } from "lucide-preact";
import type { Day, Schemas } from "../api/types";
import { writeAngle } from "../forms/coordinates";
import { TYPED_WINDS } from "../forms/parts";
import { amount, count, windsWords } from "../model/words";
import { Confirm } from "../ui/Confirm";
import { Scroll } from "../ui/Scroll";
import { draft, edit } from "./draft";
import { ListTab } from "./ListTab";
import { openRecord } from "./RecordForm";
import { vetted } from "./vetting";

type Sample = Schemas["WindSample"];

/** More than this are a forecast's grid, which nobody edits by the row. */
const MOST_LISTED = 200;

export function WindsTab({ day, editable }: { day: Day; editable: boolean }) {
  const samples = day.winds ?? [];
  const tools = (
    <>
      <button type="button" onClick={() => openTyping(day)}>
        <Keyboard /> Type winds
      </button>
      {samples.length > 0 && (
        <span class="push">
          <Confirm verb="Remove all" what="winds aloft" onConfirm={() => edit({ winds: [] })} />
        </span>
      )}
    </>
  );
  if (samples.length <= MOST_LISTED)
    return (
      <ListTab name="winds" day={day} editable={editable}>
        {tools}
      </ListTab>
    );
  return (
    <>
      <Summary of={samples} />
      {editable && <footer>{tools}</footer>}
    </>
  );
}

function openTyping(day: Day) {
  const isGrid = (day.winds?.length ?? 0) > MOST_LISTED;
  openRecord({
    title: isGrid ? "Winds in place of the grid" : "Winds aloft",
    verb: "Save",
    fields: [TYPED_WINDS],
    record: { winds: isGrid ? [] : day.winds },
    async onSave(parts) {
      const { winds } = await vetted({ ...(draft.value ?? day), ...parts });
      edit({ winds }, day.date);
    },
  });
}

function Summary({ of: samples }: { of: Sample[] }) {
  const altitudes = [...new Set(samples.map(({ altitude_ft }) => altitude_ft ?? null))];
  const span = (axis: "latitude" | "longitude", angles: number[]) =>
    [Math.min(...angles), Math.max(...angles)].map((end) => writeAngle(end, axis)).join(" to ");
  return (
    <Scroll>
      <p class="padded">
        {count(samples.length, "sample")}, from{" "}
        {span(
          "latitude",
          samples.map(({ lat }) => lat),
        )}{" "}
        and from{" "}
        {span(
          "longitude",
          samples.map(({ lon }) => lon),
        )}
        .
      </p>
      <table>
        <thead>
          <tr>
            <th>Altitude</th>
            <th class="number">Samples</th>
            <th>Wind speed</th>
          </tr>
        </thead>
        <tbody>
          {altitudes
            .sort((a, b) => (a ?? 0) - (b ?? 0))
            .map((altitude) => {
              const level = samples.filter(({ altitude_ft = null }) => altitude_ft === altitude);
              return (
                <tr key={altitude}>
                  <td>{altitude === null ? "All" : `${amount(altitude)} ft`}</td>
                  <td class="number">{amount(level.length)}</td>
                  <td>{windsWords(level)}</td>
                </tr>
              );
            })}
        </tbody>
      </table>
    </Scroll>
  );
}
