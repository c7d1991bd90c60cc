import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Failure } from "../../../modules/base/failure.js";
import { SECOND } from "../../../modules/base/time.js";
import { isUnanswered, request } from "../../api/client.js";
import type { Recovery, Update } from "../../api/types.js";
import { Observable } from "../../base/observable.js";
import { useAction } from "../../state/action.js";
import { sleep } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { Button } from "../../ui/button.js";
import { Heading } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { Loading } from "../../ui/states.js";
import { text } from "./text.js";
import { useUpload } from "./upload.js";

interface PendingUpdate {
  readonly image: File;
  readonly password: string;
}

/** While it is set, the update takes the place of every view, since the device answers none of their requests. */
export const pendingUpdate = new Observable<PendingUpdate | undefined>(undefined);

const POLL_INTERVAL = 2 * SECOND;
const USUAL_RESTART_TIME = 90 * SECOND;

/** Waits for the recovery application, sends it the file, and loads the page of whatever starts after that. */
export function RecoveryUpdate({ image, password }: PendingUpdate): VNode {
  const [isWaiting, setWaiting] = useState(true);
  const [isLate, setLate] = useState(false);
  const [installed, setInstalled] = useState<Update>();
  const upload = useUpload(text.installing);
  const action = useAction();

  async function waitFor(isReached: (recovery: Recovery | undefined) => boolean): Promise<void> {
    const timer = setTimeout(() => setLate(true), USUAL_RESTART_TIME);
    setWaiting(true);
    while (!(await answers(isReached))) await sleep(POLL_INTERVAL);
    clearTimeout(timer);
    setWaiting(false);
    setLate(false);
  }

  async function install(): Promise<void> {
    await waitFor((recovery) => recovery !== undefined);
    setInstalled(await upload.send(image, password));
    await waitFor((recovery) => !recovery?.installing);
    location.reload();
  }

  useEffect(() => void action.run(install), []);
  return (
    <>
      <Heading title={text.update} subtitle={text.keepOpen} />
      {installed && <Notice tone="good">{text.installed(installed.version)}</Notice>}
      {isWaiting && <Loading>{text.restarting}</Loading>}
      {isLate && <Notice tone="warn">{text.late}</Notice>}
      {upload.progress}
      <FailureNotice error={action.error} />
      {action.error && (
        <>
          <p>{text.waitsInRecovery}</p>
          <Button kind="primary" icon="refresh" onClick={() => action.run(install)}>
            {common.retry}
          </Button>
        </>
      )}
    </>
  );
}

/** Whether the device answers, with a state that passes the test. The application itself has no such state. */
async function answers(test: (recovery: Recovery | undefined) => boolean): Promise<boolean> {
  try {
    return test(await request<Recovery>("GET", "/api/recovery", { timeout: 5 * SECOND }));
  } catch (error) {
    return !isUnanswered(error) && Failure.from(error).code !== "too-many-connections" && test(undefined);
  }
}
