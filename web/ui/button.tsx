import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import { download, type Query, withQuery } from "../api/client.js";
import { useObservable } from "../base/observable.js";
import { csvDialect } from "../locale/csv-dialect.js";
import { today } from "../locale/times.js";
import { useAction } from "../state/action.js";
import { Icon, type IconName } from "./icon.js";
import { dismissFailure, toastFailure } from "./toast.js";

interface ButtonProps {
  kind?: "primary" | "quiet" | "danger" | "destructive";
  icon?: IconName;
  /** The accessible name, where the children do not say enough. */
  label?: string;
  disabled?: boolean;
  children?: ComponentChildren;
}

/** Without `onClick` it submits its form. */
export function Button(props: ButtonProps & { busy?: boolean; onClick?(): void }): VNode {
  const { kind = "", icon, label, disabled, busy, onClick, children } = props;
  return (
    <button
      type={onClick ? "button" : "submit"}
      class={`button ${kind}`}
      aria-label={label}
      disabled={disabled}
      // A disabled button would lose the keyboard's focus.
      aria-disabled={busy}
      onClick={busy ? undefined : onClick}
    >
      {busy ? <span class="spinner" /> : icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function LinkButton({ to, kind, icon, children }: ButtonProps & { to: string }): VNode {
  return (
    <a class={`button ${kind ?? ""}`} href={`#${to}`}>
      {icon && <Icon name={icon} />}
      {children}
    </a>
  );
}

/** Spins while its task runs, and reports a failure. */
export function ActionButton({
  task,
  ...button
}: ButtonProps & { task(signal: AbortSignal): Promise<unknown> }): VNode {
  const action = useAction(toastFailure);
  function run(): void {
    dismissFailure();
    void action.run(task);
  }
  return <Button {...button} busy={action.busy} onClick={run} />;
}

export function DownloadButton({ path, fileName, ...button }: ButtonProps & { path: string; fileName: string }): VNode {
  return <ActionButton icon="download" {...button} task={(signal) => download(path, fileName, signal)} />;
}

/** Downloads in the chosen dialect, as a file named `name` and today's date. */
export function CsvButton({
  path,
  query,
  name,
  ...button
}: ButtonProps & { path: string; query?: Query; name: string }): VNode {
  return (
    <DownloadButton
      {...button}
      path={withQuery(path, { ...query, dialect: useObservable(csvDialect) })}
      fileName={`${name} ${today()}.csv`}
    />
  );
}

export function FileButton(props: ButtonProps & { accept: string; busy: boolean; onFile(file: File): void }): VNode {
  const { accept, onFile, ...button } = props;
  const input = useRef<HTMLInputElement>(null);
  function take(): void {
    const file = input.current!.files?.[0];
    // Choosing the same file again, once it is mended, must count as a change.
    input.current!.value = "";
    if (file) onFile(file);
  }
  return (
    <>
      <Button icon="upload" {...button} onClick={() => input.current!.click()} />
      <input ref={input} type="file" accept={accept} hidden onChange={take} />
    </>
  );
}
