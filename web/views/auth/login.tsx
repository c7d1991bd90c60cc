import type { VNode } from "preact";
import { send } from "../../api/client.js";
import type { Session } from "../../api/types.js";
import { useAction } from "../../state/action.js";
import { common } from "../../text/common.js";
import { Button } from "../../ui/button.js";
import { Disclosure, Heading } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { AuthLayout } from "./auth-layout.js";
import { text } from "./text.js";

interface Props {
  session: Session;
  hasEnded: boolean;
  onDone(): void;
  /** Goes on as a visitor, where those may read. */
  onSkip(): void;
}

export function Login({ session, hasEnded, onDone, onSkip }: Props): VNode {
  const action = useAction();

  function submit(event: Event): void {
    event.preventDefault();
    const password = new FormData(event.currentTarget as HTMLFormElement).get("password");
    void action.run(() => send("POST", "/api/session", { password }).then(onDone));
  }

  return (
    <AuthLayout name={session.name}>
      <Heading title={common.logIn} />
      {hasEnded && <Notice tone="info">{text.ended}</Notice>}
      <form class="stack" onSubmit={submit} onInput={action.clearError}>
        <input name="username" autocomplete="username" value="admin" hidden />
        <div class="field">
          <label for="password">{common.password}</label>
          <input id="password" name="password" type="password" autocomplete="current-password" required />
        </div>
        <FailureNotice error={action.error} />
        <Button kind="primary" busy={action.busy}>
          {common.logIn}
        </Button>
        {session.role && <Button onClick={onSkip}>{text.skip}</Button>}
      </form>
      {session.hasWifi && <Disclosure title={text.forgotten}>{text.forgottenAdvice}</Disclosure>}
    </AuthLayout>
  );
}
