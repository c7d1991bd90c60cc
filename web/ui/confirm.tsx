import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Observable, useObservable } from "../base/observable.js";
import { common } from "../text/common.js";
import { Button } from "./button.js";

interface Confirmation {
  readonly title: string;
  /** What will happen. */
  readonly consequence: ComponentChildren;
  /** Names the action, which "OK" would not. */
  readonly confirmLabel: string;
}

const pending = new Observable<(Confirmation & { answer(agreed: boolean): void }) | undefined>(undefined);

export function confirmed(question: Confirmation): Promise<boolean> {
  return new Promise((answer) => pending.set({ ...question, answer }));
}

export function ConfirmHost(): VNode | null {
  const question = useObservable(pending);
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current?.showModal();
    // The phone's back button leaves the view that asked.
    const dismiss = (): void => dialog.current?.close();
    addEventListener("hashchange", dismiss);
    return () => removeEventListener("hashchange", dismiss);
  }, [question]);
  if (!question) return null;

  function close(agreed: boolean): void {
    dialog.current?.close();
    pending.set(undefined);
    question!.answer(agreed);
  }

  return (
    <dialog
      ref={dialog}
      class="card"
      aria-labelledby="question"
      aria-describedby="consequence"
      onClose={() => close(false)}
    >
      <div class="stack">
        <h2 id="question">{question.title}</h2>
        <div id="consequence" class="stack">
          {question.consequence}
        </div>
        <footer class="row">
          <Button onClick={() => close(false)}>{common.cancel}</Button>
          <Button kind="destructive" onClick={() => close(true)}>
            {question.confirmLabel}
          </Button>
        </footer>
      </div>
    </dialog>
  );
}
