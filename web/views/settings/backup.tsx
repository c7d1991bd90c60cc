import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { send, withQuery } from "../../api/client.js";
import type { RestoreResult } from "../../api/types.js";
import { today } from "../../locale/times.js";
import { useAction } from "../../state/action.js";
import { useDevice } from "../../state/device.js";
import { common } from "../../text/common.js";
import { term } from "../../text/terms.js";
import { DownloadButton, FileButton } from "../../ui/button.js";
import { Check } from "../../ui/choices.js";
import { confirmed } from "../../ui/confirm.js";
import { Card } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { text } from "./text.js";

export function Backup(): VNode {
  const { session, reloadStatus } = useDevice();
  const [secrets, setSecrets] = useState(false);
  const [result, setResult] = useState<RestoreResult>();
  const action = useAction();

  async function restore(file: File): Promise<void> {
    setResult(undefined);
    const title = text.restoreQuestion(file.name);
    if (!(await confirmed({ title, consequence: text.restoreConsequence, confirmLabel: text.restore }))) return;
    setResult(await send("PUT", "/api/backup", file));
    reloadStatus();
  }

  return (
    <Card title={text.backup} subtitle={text.backupHint}>
      <Check checked={secrets} hint={text.withSecretsHint} onChange={setSecrets}>
        {text.withSecrets}
      </Check>
      <div class="row actions">
        <DownloadButton path={withQuery("/api/backup", { secrets })} fileName={`${session.name}-${today()}.json`}>
          {text.saveBackup}
        </DownloadButton>
        <FileButton accept=".json" busy={action.busy} onFile={(file) => action.run(() => restore(file))}>
          {text.restore}
        </FileButton>
      </div>
      <FailureNotice error={action.error} />
      {result && (
        <Notice tone={result.skipped.length ? "warn" : "good"} title={text.restored}>
          {common.listChanges(result)} {result.skipped.length > 0 && text.skipped(result.skipped.map(term).join(", "))}
        </Notice>
      )}
    </Card>
  );
}
