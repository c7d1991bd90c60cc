import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { unauthorizedCount } from "../api/client.js";
import type { Session } from "../api/types.js";
import { useGet } from "../state/resource.js";
import { navigate } from "../state/route.js";
import { ConfirmHost } from "../ui/confirm.js";
import { Loaded } from "../ui/states.js";
import { ToastHost } from "../ui/toast.js";
import { AuthLayout } from "../views/auth/auth-layout.js";
import { FirstRun } from "../views/auth/first-run.js";
import { Login } from "../views/auth/login.js";
import { Shell } from "./shell.js";

export function App(): VNode {
  return (
    <>
      <SessionRouter />
      <ConfirmHost />
      <ToastHost />
    </>
  );
}

/** Chooses between the first run, the login and the views. */
function SessionRouter(): VNode {
  const resource = useGet<Session>("/api/session");
  const { data: session, reload } = resource;
  // Why someone who may read without a password is shown the login.
  const [reason, setReason] = useState<"asked" | "ended">();
  // The session that asked for set-up is stale once that is done, and the next takes a moment.
  const [finishedSetup, setFinishedSetup] = useState<Session>();
  useEffect(
    () =>
      unauthorizedCount.subscribe(() => {
        setReason("ended");
        reload();
      }),
    [],
  );
  useEffect(() => {
    if (session?.role === "admin") setReason(undefined);
  }, [session]);

  if (!session || session === finishedSetup) {
    return (
      <AuthLayout>
        <Loaded from={{ ...resource, data: undefined }}>{() => null}</Loaded>
      </AuthLayout>
    );
  }
  if (session.setupRequired) {
    const finish = (): void => {
      navigate("/find");
      setFinishedSetup(session);
      reload();
    };
    return <FirstRun session={session} onDone={finish} />;
  }
  if (!session.role || (session.role === "reader" && reason)) {
    return (
      <Login session={session} hasEnded={reason === "ended"} onDone={reload} onSkip={() => setReason(undefined)} />
    );
  }
  return <Shell session={session} reloadSession={reload} onLogIn={() => setReason("asked")} />;
}
