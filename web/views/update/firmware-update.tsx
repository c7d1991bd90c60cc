import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Failure } from "../../../modules/base/failure.js";
import { SECOND } from "../../../modules/base/time.js";
import { send, unauthorizedCount } from "../../api/client.js";
import type { Status, Update } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { useAction } from "../../state/action.js";
import { useDevice } from "../../state/device.js";
import { useGet } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { fieldTextsOf } from "../../text/fields.js";
import { Button, FileButton } from "../../ui/button.js";
import { confirmed } from "../../ui/confirm.js";
import { Card } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { pendingUpdate } from "./recovery-update.js";
import { text } from "./text.js";
import { useUpload } from "./upload.js";

const PASSWORD_FIELDS = { password: { type: "text", maxLength: 1024, secret: true } } as const;

export function FirmwareUpdate(): VNode {
  const { update } = useDevice().status;
  return (
    <Card title={text.update} subtitle={update?.viaRecovery ? text.recoveryHint : text.hint}>
      {update?.onTrial && <Notice tone="info">{text.onTrial}</Notice>}
      {update?.viaRecovery ? <RecoveryChoice /> : <DirectUpdate />}
    </Card>
  );
}

function DirectUpdate(): VNode {
  const [installed, setInstalled] = useState<Update>();
  const upload = useUpload(text.uploading);
  const action = useAction();

  async function install(image: File): Promise<void> {
    const title = text.installQuestion(image.name);
    if (!(await confirmed({ title, consequence: common.restartConsequence, confirmLabel: text.install }))) return;
    setInstalled(await upload.send(image));
  }

  if (installed) return <Restarting version={installed.version} />;
  return (
    <>
      <div class="row">
        <FileButton accept=".bin" busy={action.busy} onFile={(file) => action.run(() => install(file))}>
          {text.chooseImage}
        </FileButton>
      </div>
      {upload.progress}
      <FailureNotice error={action.error} />
    </>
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

function RecoveryChoice(): VNode {
  const [image, setImage] = useState<File>();
  if (image) return <RecoveryStart image={image} onCancel={() => setImage(undefined)} />;
  return (
    <div class="row">
      <FileButton accept=".bin" busy={false} onFile={setImage}>
        {text.chooseImage}
      </FileButton>
    </div>
  );
}

/** The application checks the file and restarts. Sessions do not survive that, so the password is needed. */
function RecoveryStart({ image, onCancel }: { image: File; onCancel(): void }): VNode {
  const form = useForm({ fields: PASSWORD_FIELDS, fieldText: fieldTextsOf("update") });
  const upload = useUpload(text.checking);

  async function start({ password }: Values): Promise<void> {
    await send("POST", "/api/session", { password });
    try {
      await upload.send(image);
    } catch (error) {
      if (Failure.from(error).code !== "update-needs-recovery") throw error;
      pendingUpdate.set({ image, password: String(password) });
    }
  }

  const cancel = !form.action.busy && <Button onClick={onCancel}>{common.cancel}</Button>;
  return (
    <Form form={form} submitLabel={text.install} extraButtons={cancel} onSubmit={start}>
      <Notice tone="warn" title={text.installQuestion(image.name)}>
        {text.recoveryConsequence}
      </Notice>
      {form.inputs()}
      {upload.progress}
    </Form>
  );
}
