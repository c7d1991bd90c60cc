import { useEffect, useMemo, useState } from "preact/hooks";
import { Failure } from "../../modules/base/failure.js";

/** A task that the user starts. Only one runs at a time. */
export interface Action {
  readonly busy: boolean;
  readonly error: Failure | undefined;
  /** The signal fires when the view is left. Reads pass it on; a write runs to its end. */
  run(task: (signal: AbortSignal) => Promise<unknown>): Promise<void>;
  /** Call it when the input that caused the error has changed. */
  clearError(): void;
}

/** After these the view has been left or replaced by the login. */
const UNREPORTED = ["cancelled", "login-required"];

export function useAction(onFailure?: (error: Failure) => void): Action {
  const [state, setState] = useState<{ busy: boolean; error?: Failure }>({ busy: false });
  const controller = useMemo(() => new AbortController(), []);
  useEffect(() => () => controller.abort(), []);

  async function run(task: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await task(controller.signal);
      setState({ busy: false });
    } catch (thrown) {
      const error = Failure.from(thrown);
      setState({ busy: false, error });
      if (!UNREPORTED.includes(error.code)) onFailure?.(error);
    }
  }

  return { busy: state.busy, error: state.error, run, clearError: () => setState(({ busy }) => ({ busy })) };
}
