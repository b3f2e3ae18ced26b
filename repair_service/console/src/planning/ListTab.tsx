import { computed } from "@preact/signals";
import { Pencil, Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Day } from "../api/types";
import { ridesIn } from "../model/rides";
import { sentence } from "../model/words";
import { live } from "../state/live";
import { Scroll } from "../ui/Scroll";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";
import { addAirstrip } from "./airstrips";
import { draft, edit, edited, same } from "./draft";
import { withFleet } from "./fleet";
import { LISTS, type ListName } from "./lists";
import { RecordCells, RecordHeads } from "./RecordCells";
import { openRecord } from "./RecordForm";
import { vetted } from "./vetting";

interface Props {
  name: ListName;
  day: Day;
  editable: boolean;
  children?: ComponentChildren;
}

export function ListTab({ name, day, editable, children }: Props) {
  const [list, records] = [LISTS[name], (day[name] ?? []) as object[]];
  const nameOf = (record: object) =>
    `${list.noun} ${"id" in record ? record.id : "code" in record ? record.code : records.indexOf(record) + 1}`;

  function changed(before: Day, after: object[]): Partial<Day> {
    return name === "aircraft" ? withFleet(before, after as Day["aircraft"]) : { [name]: after };
  }

  function open(old?: object) {
    openRecord({
      title: old ? sentence(nameOf(old)) : `New ${list.noun}`,
      verb: old ? "Save" : "Add",
      fields: list.fields,
      record: old ?? list.blank(day),
      addAirstrip: (airstrip) => addAirstrip(day, airstrip),
      async onSave(record) {
        const latest = draft.value ?? day;
        const held = (latest[name] ?? []) as object[];
        const found = held.findIndex((each) => same(each, old));
        const place = found < 0 ? held.length : found;
        const parts = (saved: object) => changed(latest, held.toSpliced(place, 1, saved));
        const read = await vetted({ ...latest, ...parts(record) }, `${name}[${place}].`);
        edit(parts(read[name]?.[place] ?? record), day.date);
      },
    });
  }

  return (
    <>
      <Scroll>
        <table>
          <thead>
            <tr>
              <RecordHeads list={list} />
              {name === "requests" && <th>In the plan</th>}
              {editable && <th class="number">Edit</th>}
            </tr>
          </thead>
          <tbody>
            {records.map((record) => (
              <tr key={nameOf(record)}>
                <RecordCells list={list} record={record} />
                {name === "requests" && <Planned request={record} />}
                {editable && (
                  <td class="number tools">
                    <button
                      type="button"
                      class="icon"
                      aria-label={`Edit ${nameOf(record)}`}
                      onClick={() => open(record)}
                    >
                      <Pencil />
                    </button>
                    <button
                      type="button"
                      class="icon"
                      aria-label={`Remove ${nameOf(record)}`}
                      onClick={() =>
                        edit(
                          changed(
                            day,
                            records.filter((each) => each !== record),
                          ),
                        )
                      }
                    >
                      <Trash2 />
                    </button>
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
        {!records.length && <p class="empty">None yet. {editable && list.advice}</p>}
      </Scroll>
      {editable && (
        <footer>
          <button type="button" onClick={() => open()}>
            <Plus /> Add {list.noun}
          </button>
          {children}
        </footer>
      )}
    </>
  );
}

const rides = computed(() => live.value && ridesIn(live.value.plan));

function Planned({ request }: { request: { id?: string } }) {
  const [day, ride] = [live.value, rides.value?.get(request.id ?? "")];
  const solved = day && (!edited.value || day.day.requests.some((each) => same(each, request)));
  const unserved = day?.plan.unserved.some((each) => each.request === request.id);
  return (
    <td>
      {solved && unserved ? (
        <Tag tone="bad">Unserved</Tag>
      ) : solved && ride ? (
        <>
          <b>{ride.aircraft}</b> <Time of={ride.pickup} /> – <Time of={ride.dropoff} />
        </>
      ) : (
        <span class="muted">
          {day?.cancelled.some(({ id }) => id === request.id) ? "Cancelled" : "Not solved"}
        </span>
      )}
    </td>
  );
}
