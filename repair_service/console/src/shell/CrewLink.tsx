import { useState } from "preact/hooks";
import { answer, api, serviceRoot } from "../api/client";
import { may } from "../state/session";
import { Confirm } from "../ui/Confirm";
import { Problems } from "../ui/Problems";
import { useAction } from "../ui/useAction";
import { useAnswer } from "../ui/useAnswer";
import { Secret } from "./Secret";

/** Makes, copies and revokes the link to one aircraft's page. Give it the aircraft as its key. */
export function CrewLink({ aircraft }: { aircraft: string }) {
  const [token, setToken] = useState("");
  const [changes, setChanges] = useState(0);
  const allowed = may("dispatcher");
  const links = useAnswer(() => (allowed ? answer(api.GET("/api/crew-links")) : null), [changes]);
  const action = useAction();
  if (!allowed) return null;

  const change = (work: () => Promise<string>) =>
    action.run(() =>
      work()
        .then(setToken)
        .finally(() => setChanges(changes + 1)),
    );
  const make = async () =>
    (await answer(api.POST("/api/crew-links", { body: { aircraft } }))).token;
  const revoke = async () => {
    await answer(api.DELETE("/api/crew-links/{aircraft}", { params: { path: { aircraft } } }));
    return "";
  };
  const inForce = links.value?.some((link) => link.aircraft === aircraft);
  return (
    <div class="stack">
      <div class="row">
        <span class="muted">{inForce ? "The crew has a link" : "A page for the crew's phone"}</span>
        <span class="push">
          {inForce ? (
            <Confirm verb="Revoke" what="the crew's link" onConfirm={() => change(revoke)} />
          ) : (
            <button type="button" class="small" disabled={links.busy} onClick={() => change(make)}>
              Make a link
            </button>
          )}
        </span>
      </div>
      {token && <Secret label="The crew's link" text={`${serviceRoot}crew#${token}`} />}
      <Problems of={[...links.problems, ...action.problems]} />
    </div>
  );
}
