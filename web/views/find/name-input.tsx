import type { VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { Failure } from "../../../modules/base/failure.js";
import { send } from "../../api/client.js";
import { common } from "../../text/common.js";
import { failureText } from "../../text/failures.js";
import { Button } from "../../ui/button.js";
import { toastFailure } from "../../ui/toast.js";
import { text } from "./text.js";

type SaveState = "unchanged" | "edited" | "saving" | "saved" | Failure;

/** Saves when it is left, and shows whether that worked. Enter goes on to the next meter's name. */
export function NameInput({ number, name, label }: { number: number; name: string; label: string }): VNode {
  const [typed, setTyped] = useState<string>();
  const [state, setState] = useState<SaveState>("unchanged");
  const edits = useRef(0);
  const noteId = useId();
  const failure = state instanceof Failure ? state : undefined;
  // Once the list has a new name, the input follows the list again.
  useEffect(() => {
    if (state === "saved") setTyped(undefined);
  }, [name]);

  function edit(value: string): void {
    edits.current++;
    setTyped(value);
    setState("edited");
  }

  async function save(value: string): Promise<void> {
    const edit = edits.current;
    setState("saving");
    try {
      await send("PATCH", `/api/meters/${number}`, { name: value.trim() });
      if (edit === edits.current) setState("saved");
    } catch (thrown) {
      const error = Failure.from(thrown);
      if (edit === edits.current) setState(error);
      // By now the user may be further down the list, or in another view.
      toastFailure(error, text.notSaved(value));
    }
  }

  return (
    <div class="field name-input">
      <input
        aria-label={label}
        aria-invalid={Boolean(failure)}
        aria-describedby={noteId}
        placeholder={text.name}
        maxLength={48}
        enterkeyhint="next"
        value={typed ?? name}
        onInput={(event) => edit(event.currentTarget.value)}
        onChange={(event) => save(event.currentTarget.value)}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && focusAfter(currentTarget)}
      />
      <small id={noteId} class={failure && "problem"}>
        {state === "saving" && text.saving}
        {state === "saved" && common.saved}
        {failure && `${text.notSaved(typed ?? name)} ${failureText(failure)}`}
      </small>
      {failure && (
        <Button icon="refresh" onClick={() => save(typed ?? name)}>
          {common.retry}
        </Button>
      )}
    </div>
  );
}

function focusAfter(input: HTMLInputElement): void {
  const inputs = [...input.closest("ul")!.querySelectorAll("input")];
  inputs[inputs.indexOf(input) + 1]?.focus();
}
