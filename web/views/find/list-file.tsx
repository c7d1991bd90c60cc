import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { send, withQuery } from "../../api/client.js";
import type { ImportResult } from "../../api/types.js";
import { useAction } from "../../state/action.js";
import { common } from "../../text/common.js";
import { CsvButton, FileButton } from "../../ui/button.js";
import { Check } from "../../ui/choices.js";
import { confirmed } from "../../ui/confirm.js";
import { Card } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { text } from "./text.js";

const PATH = "/api/meters.csv";

export function ListFile(): VNode {
  const [replace, setReplace] = useState(false);
  const [result, setResult] = useState<ImportResult>();
  const action = useAction();

  async function load(file: File): Promise<void> {
    setResult(undefined);
    const question = {
      title: text.replaceQuestion,
      consequence: text.replaceConsequence,
      confirmLabel: text.importList,
    };
    if (!replace || (await confirmed(question))) setResult(await send("PUT", withQuery(PATH, { replace }), file));
  }

  return (
    <Card title={text.list} subtitle={text.listAdvice}>
      <Check checked={replace} onChange={setReplace}>
        {text.replace}
      </Check>
      <div class="row actions">
        <FileButton accept=".csv,.txt,.tsv" busy={action.busy} onFile={(file) => action.run(() => load(file))}>
          {text.importList}
        </FileButton>
        <CsvButton path={PATH} name={common.meters}>
          {text.exportList}
        </CsvButton>
      </div>
      <FailureNotice error={action.error} />
      {result && (
        <Notice tone="good" title={text.imported}>
          {common.listChanges(result)}{" "}
          {result.ignoredColumns.length > 0 && text.ignored(result.ignoredColumns.join(", "))}
        </Notice>
      )}
    </Card>
  );
}
