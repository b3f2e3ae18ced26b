import { useState } from "preact/hooks";
import { answer, api } from "../api/client";
import type { Role, Schemas } from "../api/types";
import { spoken } from "../model/words";
import { closeTask } from "../state/focus";
import { Confirm } from "../ui/Confirm";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { useAction } from "../ui/useAction";
import { useAnswer } from "../ui/useAnswer";
import { Secret } from "./Secret";

const MAY: Record<Role, string> = {
  viewer: "Reads and watches everything.",
  dispatcher: "Also reports events, takes calls and makes crews' links.",
  planner: "Also plans days and keeps the standing fleet.",
  administrator: "Also makes and revokes tokens.",
};

export function Tokens() {
  const [changes, setChanges] = useState(0);
  const [name, setName] = useState("");
  const [role, setRole] = useState<Role>("dispatcher");
  const [made, setMade] = useState<Schemas["NewToken"]>();
  const tokens = useAnswer(() => answer(api.GET("/api/tokens")), [changes]);
  const action = useAction();

  const create = (submit: Event) => {
    submit.preventDefault();
    action.run(async () => {
      setMade(await answer(api.POST("/api/tokens", { body: { name: name.trim(), role } })));
      setName("");
      setChanges(changes + 1);
    });
  };
  const revoke = (name: string) =>
    action.run(async () => {
      await answer(api.DELETE("/api/tokens/{name}", { params: { path: { name } } }));
      if (made?.name === name) setMade(undefined);
      setChanges(changes + 1);
    });

  return (
    <Panel title="Tokens" class="task" onClose={closeTask}>
      <Scroll class="padded stack">
        <form class="stack" onSubmit={create}>
          <input
            aria-label="Name"
            placeholder="Name, as the history will show it"
            required
            value={name}
            onInput={(typed) => setName(typed.currentTarget.value)}
          />
          <div class="row">
            <select
              aria-label="Role"
              value={role}
              onChange={(pick) => setRole(pick.currentTarget.value as Role)}
            >
              {Object.keys(MAY).map((each) => (
                <option key={each} value={each}>
                  {spoken(each)}
                </option>
              ))}
            </select>
            <button type="submit" class="primary push" disabled={action.busy}>
              Create token
            </button>
          </div>
          <p class="muted">{MAY[role]}</p>
        </form>
        <Problems of={[...tokens.problems, ...action.problems]} />
        {made && <Secret key={made.token} label={`The token of ${made.name}`} text={made.token} />}
        <p class="muted">
          Revoking a token signs its owner out. A crew's link is made in its aircraft's details.
        </p>
        {tokens.value?.map(({ name, role, aircraft, revoked_at }) => (
          <div key={name} class="row">
            <b>{name}</b> <span class="muted">{aircraft ? "crew's link" : role}</span>
            <span class="push">
              {revoked_at ? (
                "Revoked"
              ) : (
                <Confirm verb="Revoke" what={name} onConfirm={() => revoke(name)} />
              )}
            </span>
          </div>
        ))}
      </Scroll>
    </Panel>
  );
}
