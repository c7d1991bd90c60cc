import type { VNode } from "preact";
import { send } from "../../api/client.js";
import { common } from "../../text/common.js";
import { ActionButton } from "../../ui/button.js";
import { confirmed } from "../../ui/confirm.js";
import { toast } from "../../ui/toast.js";
import { text } from "./text.js";

export function RestartButton(): VNode {
  return (
    <ActionButton icon="refresh" task={restart}>
      {text.restart}
    </ActionButton>
  );
}

async function restart(): Promise<void> {
  const question = { title: text.restartQuestion, consequence: common.restartConsequence, confirmLabel: text.restart };
  if (!(await confirmed(question))) return;
  await send("POST", "/api/restart");
  toast(text.restarting);
}
