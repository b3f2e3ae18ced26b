import { Pencil, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, api, on } from "../api/client";
import type { Day, Request } from "../api/types";
import type { Airstrip } from "../forms/AirstripGrid";
import { freshId, NEW_REQUEST, REQUEST, without } from "../forms/parts";
import { spoken } from "../model/words";
import { live } from "../state/live";
import { may } from "../state/session";
import { Confirm } from "../ui/Confirm";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { useAction } from "../ui/useAction";
import { useAnswer } from "../ui/useAnswer";
import { refuseKnownCode, storeAirstrip, storeUnsolved } from "./airstrips";
import { rebase } from "./draft";
import { LISTS } from "./lists";
import { RecordCells, RecordHeads } from "./RecordCells";
import { openRecord } from "./RecordForm";

const LIST = { ...LISTS.requests, columns: LISTS.requests.columns.slice(0, -2) };

/** Unlike an edit to the draft, a booking takes effect at once. */
export function BookingsTab({ day }: { day: Day }) {
  const [{ date }, [changes, setChanges], withdrawing] = [day, useState(0), useAction()];
  const bookings = useAnswer(
    () => answer(api.GET("/api/days/{date}/bookings", on(date))),
    [changes, day.requests.length, live.value?.plan.version],
  );
  const at = (id: string) => ({ params: { path: { date, id } } });

  async function change(call: Parameters<typeof answer>[0]) {
    await answer(call);
    setChanges((before) => before + 1);
    await rebase(date);
  }
  async function addAirstrip(airstrip: Airstrip) {
    await refuseKnownCode(airstrip.code);
    await storeAirstrip(date, airstrip);
  }
  const book = () =>
    openRecord({
      title: `Book for ${date}`,
      verb: "Book",
      fields: REQUEST,
      record: {
        ...NEW_REQUEST,
        id: freshId("B", [...day.requests, ...(live.value?.cancelled ?? [])]),
      },
      addAirstrip,
      async onSave(body) {
        await storeUnsolved(date, [body.origin, body.destination]);
        await change(api.POST("/api/days/{date}/bookings", { ...on(date), body: body as Request }));
      },
    });
  const rebook = (request: Request) =>
    openRecord({
      title: `Booking ${request.id}`,
      verb: "Save",
      fields: without(REQUEST, "id"),
      record: request,
      addAirstrip,
      async onSave(body) {
        await storeUnsolved(date, [body.origin, body.destination]);
        await change(
          api.PUT("/api/days/{date}/bookings/{id}", { ...at(request.id), body: body as Request }),
        );
      },
    });
  const withdraw = (id: string) =>
    withdrawing.run(() => change(api.DELETE("/api/days/{date}/bookings/{id}", at(id))));

  return (
    <>
      <Problems of={[...bookings.problems, ...withdrawing.problems]} />
      <Scroll>
        <table>
          <thead>
            <tr>
              <RecordHeads list={LIST} />
              <th>Status</th>
              <th>Booked by</th>
              {may("dispatcher") && <th class="number">Edit</th>}
            </tr>
          </thead>
          <tbody>
            {bookings.value?.map(({ request, status, booked_by, source }) => (
              <tr key={request.id}>
                <RecordCells list={LIST} record={request} />
                <td>{spoken(status)}</td>
                <td title={source}>{booked_by}</td>
                {may("dispatcher") && (
                  <td class="number tools">
                    <button
                      type="button"
                      class="icon"
                      aria-label={`Edit booking ${request.id}`}
                      onClick={() => rebook(request)}
                    >
                      <Pencil />
                    </button>{" "}
                    <Confirm
                      verb="Withdraw"
                      what={request.id}
                      onConfirm={() => withdraw(request.id)}
                    />
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
        {bookings.value?.length === 0 && <p class="empty">Nothing is booked for this date.</p>}
      </Scroll>
      {may("dispatcher") && (
        <footer>
          <button type="button" onClick={book}>
            <Plus /> Book a request
          </button>
          <span class="muted">A booking takes effect at once, and the nightly job keeps it.</span>
        </footer>
      )}
    </>
  );
}
