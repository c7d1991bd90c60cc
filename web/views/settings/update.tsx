import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { MINUTE, SECOND } from "../../../modules/base/time.js";
import { request, unauthorizedCount } from "../../api/client.js";
import type { Status, Update } from "../../api/types.js";
import { formatPercent } from "../../locale/numbers.js";
import { useAction } from "../../state/action.js";
import { useDevice } from "../../state/device.js";
import { useGet } from "../../state/resource.js";
import { FileButton } from "../../ui/button.js";
import { confirmed } from "../../ui/confirm.js";
import { Card } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { text } from "./text.js";

export function FirmwareUpdate(): VNode {
  const { status } = useDevice();
  const [share, setShare] = useState<number>();
  const [installed, setInstalled] = useState<Update>();
  const action = useAction();

  async function install(body: File): Promise<void> {
    const title = text.installQuestion(body.name);
    if (!(await confirmed({ title, consequence: text.restartConsequence, confirmLabel: text.install }))) return;
    setShare(0);
    const upload = request<Update>("PUT", "/api/update", { body, timeout: 2 * MINUTE, onProgress: setShare });
    setInstalled(await upload.finally(() => setShare(undefined)));
  }

  return (
    <Card title={text.update} subtitle={text.updateHint}>
      {status.update?.onTrial && <Notice tone="info">{text.onTrial}</Notice>}
      {installed ? (
        <Restarting version={installed.version} />
      ) : (
        <div class="row">
          <FileButton accept=".bin" busy={action.busy} onFile={(file) => action.run(() => install(file))}>
            {text.chooseImage}
          </FileButton>
          {share !== undefined && <span class="muted">{text.uploading(formatPercent(share))}</span>}
        </div>
      )}
      {share !== undefined && <progress value={share} aria-label={text.update} />}
      <FailureNotice error={action.error} />
    </Card>
  );
}

/** The new firmware brings its own page, which is loaded once the device is back. */
function Restarting({ version }: { version: string }): VNode {
  const isBack = useGet<Status>("/api/status", 2 * SECOND).data?.update?.onTrial;
  // Whichever request first meets the restarted device is asked to log in.
  useEffect(() => unauthorizedCount.subscribe(() => location.reload()), []);
  useEffect(() => {
    if (isBack) location.reload();
  }, [isBack]);
  return <Notice tone="good">{text.installed(version)}</Notice>;
}
