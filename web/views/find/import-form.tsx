import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { COLUMNS, type Column } from "../../../modules/logger/meters/columns.js";
import { request, send, withQuery } from "../../api/client.js";
import type { ImportPreview, ImportResult } from "../../api/types.js";
import { useAction } from "../../state/action.js";
import { useResource } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { fieldLabel } from "../../text/fields.js";
import { Button } from "../../ui/button.js";
import { Check, type Option, Select } from "../../ui/choices.js";
import { confirmed } from "../../ui/confirm.js";
import { PropertyList } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { Loading } from "../../ui/states.js";
import { text } from "./text.js";

export const LIST_PATH = "/api/meters.csv";

type Columns = readonly (Column | null)[];

const COLUMN_OPTIONS: readonly Option<Column | null>[] = [
  [null, text.ignoreColumn],
  ...COLUMNS.map((column) => [column, columnLabel(column)] as const),
];

function columnLabel(column: string): string {
  return fieldLabel(column, "import");
}

/** Shows what importing a file would do, lets the user correct its columns, and then imports it. */
export function ImportForm({ file, onClose }: { file: File; onClose(result?: ImportResult): void }): VNode {
  const [replace, setReplace] = useState(false);
  const [choice, setChoice] = useState<{ headerRow: number; columns: Columns }>();
  const action = useAction();
  const query = { replace, headerRow: choice?.headerRow, columns: choice?.columns.join(",") };
  const previewPath = withQuery(LIST_PATH, { ...query, dryRun: true });
  // Not cancelled, because the device takes one import at a time and would refuse the next preview.
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  const { data: preview, error } = useResource(previewPath, () => {
    const load = (): Promise<ImportPreview> => request("PUT", previewPath, { body: file });
    const loading = queue.current.then(load, load);
    queue.current = loading;
    return loading;
  });
  // The columns stay on the screen while the next preview loads.
  const shown = useRef(preview);
  shown.current = preview ?? shown.current;
  const { headerRow = 1, columns: headings = [] } = shown.current ?? {};
  const columns = choice?.columns ?? headings.map(({ column }) => column);

  function assign(index: number, column: Column | null): void {
    action.clearError();
    setChoice({
      headerRow,
      columns: columns.map((other, at) => (at === index ? column : other === column ? null : other)),
    });
  }

  async function load(): Promise<void> {
    const title = text.removeQuestion(common.meterCount(preview!.removed));
    const question = { title, consequence: text.replaceConsequence, confirmLabel: text.importList };
    if (preview!.removed && !(await confirmed(question))) return;
    onClose(await send<ImportResult>("PUT", withQuery(LIST_PATH, query), file));
  }

  return (
    <section class="stack" aria-label={file.name}>
      <b>{file.name}</b>
      <ul class="import-columns">
        {headings.map(({ heading, example }, index) => (
          <li key={index}>
            <span>
              {heading || text.columnNumber(index + 1)}
              <small>{example}</small>
            </span>
            <Select
              label={text.columnOf(heading || String(index + 1))}
              options={COLUMN_OPTIONS}
              value={columns[index] ?? null}
              onChange={(column) => assign(index, column)}
            />
          </li>
        ))}
      </ul>
      {shown.current && (
        <Check checked={replace} onChange={setReplace}>
          {text.replace}
        </Check>
      )}
      {!preview && !error && <Loading />}
      {preview && !preview.error && <Effect preview={preview} />}
      <FailureNotice error={action.error ?? error ?? preview?.error} labelOf={columnLabel} />
      <div class="row actions">
        <Button
          kind="primary"
          busy={action.busy}
          disabled={!preview || Boolean(preview.error)}
          onClick={() => action.run(load)}
        >
          {text.importList}
        </Button>
        <Button onClick={() => onClose()}>{common.cancel}</Button>
      </div>
    </section>
  );
}

function Effect({ preview }: { preview: ImportPreview }): VNode {
  return (
    <Notice tone={preview.removed ? "warn" : "info"} title={text.wouldChange(preview)}>
      {text.firstMeters}
      <PropertyList properties={preview.meters.map(({ name, address }) => [name || "–", address])} />
    </Notice>
  );
}
