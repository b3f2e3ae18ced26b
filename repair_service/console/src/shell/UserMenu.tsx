import { UserRound } from "lucide-preact";
import { link } from "../state/address";
import { task } from "../state/focus";
import { may, signOut, user } from "../state/session";
import { SHORTCUTS } from "./keyboard";
import { Tokens } from "./Tokens";

export function UserMenu() {
  if (!user.value) return null;
  const { name, role } = user.value;
  const showTokens = () => {
    task.value = <Tokens />;
  };
  return (
    <>
      <button type="button" class="quiet user" popoverTarget="user-menu">
        <UserRound /> <span>{name}</span> {role === "viewer" && <small>read only</small>}
      </button>
      <div id="user-menu" class="menu" popover="auto">
        <p class="muted">Signed in as {role}</p>
        {Object.entries(SHORTCUTS)
          .filter(([, { allowed }]) => allowed())
          .map(([key, shortcut]) => (
            <p key={key}>
              {shortcut.name} <kbd>{key.toUpperCase()}</kbd>
            </p>
          ))}
        <hr />
        {may("administrator") && (
          <button type="button" popoverTarget="user-menu" onClick={showTokens}>
            Tokens
          </button>
        )}
        {may("planner") && (
          <a href={link({ page: "setup", date: "" })}>Time zone, currency and fleet</a>
        )}
        <a href="docs" target="_blank" rel="noopener">
          API reference
        </a>
        <a href="licences.txt" target="_blank" rel="noopener">
          Licences
        </a>
        <button type="button" onClick={() => signOut()}>
          Sign out
        </button>
      </div>
    </>
  );
}
