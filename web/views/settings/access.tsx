import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../api/client.js";
import type { NewToken, TokenStatus } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { NEW_PASSWORD_FIELDS, repeatedPassword } from "../../forms/new-password.js";
import { useDevice } from "../../state/device.js";
import { useGet } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { fieldTextsOf } from "../../text/fields.js";
import { ActionButton, Button } from "../../ui/button.js";
import { copyText } from "../../ui/clipboard.js";
import { confirmed } from "../../ui/confirm.js";
import { Card } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";
import { SectionForm } from "./section-form.js";
import { StateBadge } from "./state-badge.js";
import { text } from "./text.js";

export function AccessSettings(): VNode {
  const { passwordSource } = useDevice().session;
  return (
    <>
      <Card title={common.password}>
        {passwordSource === "stored" ? (
          <PasswordForm />
        ) : (
          <Notice tone="info">{passwordSource === "none" ? text.noPassword : text.fixedPassword}</Notice>
        )}
      </Card>
      <Card title={text.visitors}>
        <SectionForm name="access" />
      </Card>
      <Token />
    </>
  );
}

function PasswordForm(): VNode {
  const form = useForm({
    fields: { current: { type: "text", maxLength: 128, secret: true }, ...NEW_PASSWORD_FIELDS },
    fieldText: fieldTextsOf("change"),
  });

  async function change(values: Values): Promise<void> {
    await send("PUT", "/api/password", { current: values.current, password: repeatedPassword(values) });
    form.reset();
    toast(text.passwordChanged);
  }

  return <Form form={form} submitLabel={text.changePassword} onSubmit={change} />;
}

function Token(): VNode {
  const status = useGet<TokenStatus>("/api/token");
  const [token, setToken] = useState<string>();

  async function issue(): Promise<void> {
    setToken((await send<NewToken>("POST", "/api/token")).token);
    status.reload();
  }

  async function revoke(): Promise<void> {
    if (
      !(await confirmed({ title: text.revokeToken, consequence: text.revokeConsequence, confirmLabel: text.revoke }))
    ) {
      return;
    }
    await send("DELETE", "/api/token");
    setToken(undefined);
    status.reload();
  }

  return (
    <Card
      title={text.token}
      subtitle={text.tokenHint}
      aside={status.data && <StateBadge state={status.data.exists ? "on" : "off"} />}
    >
      {token && (
        <Notice
          tone="good"
          title={text.tokenOnce}
          action={
            <Button icon="copy" onClick={() => copyText(token)}>
              {common.copy}
            </Button>
          }
        >
          <code>{token}</code>
        </Notice>
      )}
      <Loaded from={status}>
        {({ exists }) => (
          <div class="row">
            <ActionButton kind={exists ? "danger" : undefined} task={exists ? revoke : issue}>
              {exists ? text.revoke : text.createToken}
            </ActionButton>
          </div>
        )}
      </Loaded>
    </Card>
  );
}
