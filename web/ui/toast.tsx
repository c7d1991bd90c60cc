import type { VNode } from "preact";
import type { Failure } from "../../modules/base/failure.js";
import { SECOND } from "../../modules/base/time.js";
import { Observable, useObservable } from "../base/observable.js";
import { failureText } from "../text/failures.js";
import { Notice, type Tone } from "./notice.js";

interface Toast {
  readonly tone: Tone;
  readonly message: string;
}

const shown = new Observable<Toast | undefined>(undefined);

export function toast(message: string): void {
  show({ tone: "good", message }, 3 * SECOND);
}

export function toastFailure(error: Failure, context = ""): void {
  show({ tone: "bad", message: `${context} ${failureText(error)}`.trim() }, 12 * SECOND);
}

export function dismissFailure(): void {
  if (shown.value?.tone === "bad") shown.set(undefined);
}

function show(next: Toast, duration: number): void {
  shown.set(next);
  setTimeout(() => shown.value === next && shown.set(undefined), duration);
}

export function ToastHost(): VNode {
  const current = useObservable(shown);
  return (
    <div class="toast" aria-live="polite">
      {current && <Notice tone={current.tone}>{current.message}</Notice>}
    </div>
  );
}
