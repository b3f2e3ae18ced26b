import { cannotStore } from "./kept";
import { isWaiting, remove, reports } from "./outbox";
import { clockTime, contact, isStale, view } from "./view";

/** Whether the page can be believed, and each report that the desk does not have. */
export function Status() {
  return (
    <div class="status" role="status">
      <Contact />
      {reports.value.filter(isWaiting).map(({ id, label }) => (
        <p key={id} class="notice">
          <b>Not sent yet:</b> {label}.{" "}
          {cannotStore.value ? "Keep this page open." : "It is kept on this phone."}
        </p>
      ))}
      {reports.value.map(
        ({ id, label, refusal }) =>
          refusal && (
            <div key={id} class="notice bad">
              <p>
                <b>Refused:</b> {label}. {refusal} Call the desk.
              </p>
              <button type="button" onClick={() => remove(id)}>
                Dismiss
              </button>
            </div>
          ),
      )}
    </div>
  );
}

function Contact() {
  const last = view.value?.now;
  if (contact.value === "revoked")
    return <p class="notice bad">This link does not work. Ask the desk for a new one.</p>;
  if (!view.value && contact.value === "trying") return <p>Connecting…</p>;
  if (isStale.value)
    return (
      <p class="notice bad">
        <b>Out of date.</b> No contact with the desk{last && ` since ${clockTime(last)}`}.
      </p>
    );
  if (!view.value?.duties.some(({ behind }) => behind)) return null;
  return (
    <p class="notice bad">
      <b>Out of date.</b> The plan lacks the latest news. Call the desk.
    </p>
  );
}
