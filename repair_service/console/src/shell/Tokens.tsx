import { useState } from "preact/hooks";
import { answer, api } from "../api/client";
import { closeTask } from "../state/focus";
import { Confirm } from "../ui/Confirm";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { useAction } from "../ui/useAction";
import { useAnswer } from "../ui/useAnswer";

export function Tokens() {
  const [revoked, setRevoked] = useState("");
  const tokens = useAnswer(() => answer(api.GET("/api/tokens")), [revoked]);
  const revoking = useAction();
  const revoke = (name: string) =>
    revoking.run(async () => {
      await answer(api.DELETE("/api/tokens/{name}", { params: { path: { name } } }));
      setRevoked(name);
    });

  return (
    <Panel title="Tokens" class="task" onClose={closeTask}>
      <Scroll class="padded stack">
        <p class="muted">
          Make one with <code>skymend token create</code>. Revoking one signs its owner out.
        </p>
        <Problems of={[...tokens.problems, ...revoking.problems]} />
        {tokens.value?.map(({ name, role, revoked_at }) => (
          <div key={name} class="row">
            <b>{name}</b> <span class="muted">{role}</span>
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
