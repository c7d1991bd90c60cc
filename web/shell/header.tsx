import type { VNode } from "preact";
import { send } from "../api/client.js";
import type { Session } from "../api/types.js";
import { common } from "../text/common.js";
import { Brand, LanguageButton } from "../ui/brand.js";
import { ActionButton, Button } from "../ui/button.js";
import { Badge } from "../ui/notice.js";
import { text } from "./text.js";

export interface SessionProps {
  session: Session;
  reloadSession(): void;
  onLogIn(): void;
}

export function Header({ session, reloadSession, onLogIn }: SessionProps): VNode {
  const isAdmin = session.role === "admin";
  const logOut = (): Promise<void> => send("DELETE", "/api/session").then(reloadSession);
  return (
    <header class="app-header">
      <Brand name={session.name} />
      <div class="row">
        {session.demo && <Badge tone="warn">Demo</Badge>}
        <LanguageButton />
        {!isAdmin && (
          <Button kind="quiet" onClick={onLogIn}>
            {common.logIn}
          </Button>
        )}
        {isAdmin && session.passwordSource !== "none" && (
          <ActionButton kind="quiet" icon="leave" label={text.logOut} task={logOut}>
            <span class="wide-only">{text.logOut}</span>
          </ActionButton>
        )}
      </div>
    </header>
  );
}
