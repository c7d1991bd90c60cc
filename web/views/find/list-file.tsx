import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ImportResult } from "../../api/types.js";
import { useAction } from "../../state/action.js";
import { common } from "../../text/common.js";
import { CsvButton, FileButton } from "../../ui/button.js";
import { Card } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { ImportForm, LIST_PATH } from "./import-form.js";
import { text } from "./text.js";

/** Workbooks too, so that their owner is told how to save one as CSV. */
const ACCEPTED = ".csv,.txt,.tsv,.xlsx,.xls,.ods";

export function ListFile(): VNode {
  const [file, setFile] = useState<File>();
  const [result, setResult] = useState<ImportResult>();
  const action = useAction();

  async function choose(chosen: File): Promise<void> {
    setResult(undefined);
    setFile(undefined);
    // A copy, so that what is imported is what was previewed, even if the file is edited meanwhile.
    setFile(new File([await chosen.arrayBuffer()], chosen.name));
  }

  function close(imported?: ImportResult): void {
    setFile(undefined);
    setResult(imported);
  }

  return (
    <Card title={text.list} subtitle={text.listAdvice}>
      <div class="row actions">
        <FileButton accept={ACCEPTED} busy={action.busy} onFile={(chosen) => action.run(() => choose(chosen))}>
          {text.chooseFile}
        </FileButton>
        <CsvButton path={LIST_PATH} name={common.meters}>
          {text.exportList}
        </CsvButton>
      </div>
      <FailureNotice error={action.error} />
      {file && <ImportForm file={file} onClose={close} />}
      {result && (
        <Notice tone="good" title={text.imported}>
          {common.listChanges(result)}{" "}
          {result.ignoredColumns.length > 0 && text.ignored(result.ignoredColumns.join(", "))}
        </Notice>
      )}
    </Card>
  );
}
