import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { send, withQuery } from "../../api/client.js";
import type { RestoreResult } from "../../api/types.js";
import { today } from "../../locale/times.js";
import { useAction } from "../../state/action.js";
import { useDevice } from "../../state/device.js";
import { useMeters } from "../../state/meters.js";
import { common } from "../../text/common.js";
import { fieldLabel } from "../../text/fields.js";
import { meterTitle } from "../../text/meters.js";
import { sectionTitle } from "../../text/sections.js";
import { DownloadButton, FileButton } from "../../ui/button.js";
import { Check } from "../../ui/choices.js";
import { confirmed } from "../../ui/confirm.js";
import { Card } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { text } from "./text.js";

export function Backup(): VNode {
  const { session, reloadStatus } = useDevice();
  const [secrets, setSecrets] = useState(true);
  const [result, setResult] = useState<RestoreResult>();
  const action = useAction();

  async function restore(file: File, path: string, consequence: string): Promise<void> {
    setResult(undefined);
    const title = text.restoreQuestion(file.name);
    if (!(await confirmed({ title, consequence, confirmLabel: text.restore }))) return;
    setResult(await send("PUT", path, file));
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
        <FileButton
          accept=".json"
          busy={action.busy}
          onFile={(file) => action.run(() => restore(file, "/api/backup", text.restoreConsequence))}
        >
          {text.restore}
        </FileButton>
      </div>
      <div class="row actions">
        <DownloadButton path={withQuery("/api/archive", { secrets })} fileName={`${session.name}-${today()}.archive`}>
          {text.saveArchive}
        </DownloadButton>
        <FileButton
          accept=".archive"
          busy={action.busy}
          onFile={(file) => action.run(() => restore(file, "/api/archive", text.archiveConsequence))}
        >
          {text.restoreArchive}
        </FileButton>
      </div>
      <FailureNotice error={action.error} />
      {result && <Restored result={result} />}
    </Card>
  );
}

function Restored({ result }: { result: RestoreResult }): VNode {
  const { skipped, reset, missingSecrets } = result;
  const titles = (names: readonly string[]): string => names.map(sectionTitle).join(", ");
  return (
    <>
      <Notice tone={skipped.length ? "warn" : "good"} title={text.restored}>
        {common.listChanges(result)} {reset.length > 0 && text.reset(titles(reset))}{" "}
        {skipped.length > 0 && text.skipped(titles(skipped))}
      </Notice>
      {missingSecrets.settings.length + missingSecrets.meters.length > 0 && <MissingSecrets {...missingSecrets} />}
    </>
  );
}

function MissingSecrets({ settings, meters }: RestoreResult["missingSecrets"]): VNode {
  const titles = new Map(useMeters().data?.map((meter) => [meter.number, meterTitle(meter)]));
  const links = [
    ...settings.map((path) => {
      const [section = "", field = ""] = path.split(".");
      const tab = section === "network" ? "network" : "outputs";
      return [`/settings/${tab}`, sectionTitle(section), fieldLabel(field, section)];
    }),
    ...meters.map((number) => [
      `/meters/${number}/settings`,
      titles.get(number) ?? `${common.meter} ${number}`,
      fieldLabel("key"),
    ]),
  ];
  return (
    <Notice tone="warn" title={text.missingSecrets}>
      <ul>
        {links.map(([path, owner, secret]) => (
          <li key={`${path} ${secret}`} class="check">
            {/* In a new tab, so that the rest of this list is not lost. */}
            <a href={`#${path}`} target="_blank" rel="noreferrer">{`${owner}: ${secret}`}</a>
          </li>
        ))}
      </ul>
    </Notice>
  );
}
