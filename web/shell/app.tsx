import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { inRecovery, unauthorizedCount } from "../api/client.js";
import type { Session } from "../api/types.js";
import { useObservable } from "../base/observable.js";
import { useGet } from "../state/resource.js";
import { navigate } from "../state/route.js";
import { ConfirmHost } from "../ui/confirm.js";
import { Loaded, Placeholder } from "../ui/states.js";
import { ToastHost } from "../ui/toast.js";
import { AuthLayout } from "../views/auth/auth-layout.js";
import { FirstRun } from "../views/auth/first-run.js";
import { Login } from "../views/auth/login.js";
import { pendingUpdate, RecoveryUpdate } from "../views/update/recovery-update.js";
import { ReloadButton } from "./reload-button.js";
import { Shell } from "./shell.js";
import { text } from "./text.js";

export function App(): VNode {
  const update = useObservable(pendingUpdate);
  const isInRecovery = useObservable(inRecovery);
  return (
    <>
      {update || isInRecovery ? (
        <AuthLayout>{update ? <RecoveryUpdate {...update} /> : <InRecovery />}</AuthLayout>
      ) : (
        <SessionRouter />
      )}
      <ConfirmHost />
      <ToastHost />
    </>
  );
}

/** The recovery application serves a page of its own. */
function InRecovery(): VNode {
  return (
    <Placeholder icon="warn" tone="warn" title={text.inRecovery} advice={text.inRecoveryAdvice}>
      <ReloadButton />
    </Placeholder>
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
  // A reload just after set-up must still tell the device's new address.
  const hasJustJoined = session.role === "admin" && session.setup?.address && !location.hash;
  if (session.setupRequired || hasJustJoined) {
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
