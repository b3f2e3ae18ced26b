import { FileDown, Pencil, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, api, renaming } from "../api/client";
import type { Problem } from "../api/types";
import type { Field } from "../forms/fields";
import { AIRCRAFT, newAircraft, without } from "../forms/parts";
import { refuseKnownCode } from "../planning/airstrips";
import { downloadTemplate } from "../planning/files";
import { LISTS } from "../planning/lists";
import { RecordCells, RecordHeads } from "../planning/RecordCells";
import { openRecord } from "../planning/RecordForm";
import { UploadButton } from "../planning/UploadButton";
import { asBody } from "../planning/vetting";
import { link } from "../state/address";
import { present } from "../state/present";
import { Confirm } from "../ui/Confirm";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { useAction } from "../ui/useAction";
import { changeStanding, type Standing, standing } from "./standing";

/** A standing shift starts at the same time every day, and at its base. */
const FIELDS = without(AIRCRAFT, "start_airport", "duty_extension_min").map(
  (field): Field => (field.kind === "time" ? { ...field, kind: "clock" } : field),
);
const LIST = { ...LISTS.aircraft, columns: LISTS.aircraft.columns.filter((c) => c !== "airframe") };

export function FleetStep({ of: held }: { of: Standing }) {
  const { run, problems } = useAction();
  const [warnings, setWarnings] = useState<Problem[]>([]);
  const fleet = held.aircraft;

  async function read(file: File) {
    setWarnings([]);
    const request = { params: { query: { name: file.name } }, ...asBody(file) };
    const heard = await answer(api.PUT("/api/standing/sheets", request));
    standing.value = heard.standing;
    setWarnings(heard.warnings);
  }
  const remove = (id: string) =>
    changeStanding(({ aircraft }) => ({ aircraft: aircraft.filter((each) => each.id !== id) }));

  return (
    <div class="step stack">
      <h3>Which aircraft do you fly?</h3>
      <p class="muted">
        Add one for each shift. Every new day starts from this fleet, and can be changed from there.
        For many, fill in the template's Fleet tab and upload it.
      </p>
      {fleet.length > 0 && (
        <Scroll>
          <table>
            <thead>
              <tr>
                <RecordHeads list={LIST} />
                <th class="number">Edit</th>
              </tr>
            </thead>
            <tbody>
              {fleet.map((aircraft) => (
                <tr key={aircraft.id}>
                  <RecordCells list={LIST} record={aircraft} />
                  <td class="number tools">
                    <button
                      type="button"
                      class="icon"
                      aria-label={`Edit aircraft ${aircraft.id}`}
                      onClick={() => openAircraft(aircraft, aircraft.id)}
                    >
                      <Pencil />
                    </button>{" "}
                    <Confirm
                      verb="Remove"
                      what={aircraft.id}
                      onConfirm={() => run(() => remove(aircraft.id))}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </Scroll>
      )}
      <Problems of={problems} />
      <Problems warning of={warnings} />
      <p class="row wrap">
        <button
          type="button"
          class={fleet.length ? "" : "primary"}
          onClick={() => openAircraft(newAircraft(held))}
        >
          <Plus /> Add aircraft
        </button>
        <UploadButton onFile={(file) => run(() => read(file))} />
        <button
          type="button"
          class="quiet"
          onClick={() => run(() => downloadTemplate(present.value?.today ?? ""))}
        >
          <FileDown /> Template
        </button>
        {fleet.length > 0 && (
          <a class="button primary push" href={link({ tab: "plan" })}>
            Go on to the first plan
          </a>
        )}
      </p>
    </div>
  );
}

/** `id` is that of the aircraft which the record replaces. */
function openAircraft(record: object, id?: string) {
  const placed = (fleet: Standing["aircraft"], saved: object) =>
    fleet.some((each) => each.id === id)
      ? fleet.map((each) => (each.id === id ? saved : each))
      : [...fleet, saved];
  openRecord({
    title: id ? `Aircraft ${id}` : "New aircraft",
    verb: id ? "Save" : "Add",
    fields: FIELDS,
    record,
    onSave: (saved) =>
      changeStanding(({ aircraft }) => ({ aircraft: placed(aircraft, saved) })).catch(
        renaming((field) => field.replace(/^aircraft\[\d+]\./, "")),
      ),
    async addAirstrip(airstrip) {
      await refuseKnownCode(airstrip.code);
      await changeStanding(({ airports = [] }) => ({ airports: [...airports, airstrip] }));
    },
  });
}
