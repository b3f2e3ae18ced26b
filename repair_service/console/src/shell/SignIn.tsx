import { useState } from "preact/hooks";
import { signedOutBecause, signIn } from "../state/session";
import { Problems } from "../ui/Problems";
import logo from "./logo.svg";

export function SignIn() {
  const [secret, setSecret] = useState("");
  const [remember, setRemember] = useState(false);
  const message = signedOutBecause.value;
  return (
    <main class="sign-in">
      <form
        class="panel stack"
        onSubmit={(submit) => {
          submit.preventDefault();
          signIn(secret.trim(), remember);
        }}
      >
        <h1>
          <img src={logo} alt="" /> Skymend
        </h1>
        <p class="muted">Sign in with the token that your administrator gave you.</p>
        <div class="field">
          <label for="token">Token</label>
          <input
            id="token"
            type="password"
            autocomplete="current-password"
            // biome-ignore lint/a11y/noAutofocus: it is the one thing to do on this page
            autoFocus
            required
            value={secret}
            onInput={(input) => setSecret(input.currentTarget.value)}
          />
        </div>
        <label class="row">
          <input type="checkbox" checked={remember} onChange={() => setRemember(!remember)} />
          Stay signed in on this computer
        </label>
        <Problems of={message ? [{ field: "", message }] : []} />
        <button type="submit" class="primary">
          Sign in
        </button>
      </form>
    </main>
  );
}
