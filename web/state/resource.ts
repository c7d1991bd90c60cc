import { useEffect, useRef, useState } from "preact/hooks";
import { Failure } from "../../modules/base/failure.js";
import { SECOND } from "../../modules/base/time.js";
import { get } from "../api/client.js";

/** Something that a view reads from the device. Data stays while a later attempt fails. */
export interface Resource<T> {
  readonly data: T | undefined;
  readonly error: Failure | undefined;
  /** Settles when the new attempt has ended, with data or with an error. */
  reload(): Promise<void>;
  /** Takes the data from the answer to a write. A read that is under way is older, and is begun again. */
  replace(data: T): void;
}

type Load<T> = (signal: AbortSignal, previous: T | undefined) => Promise<T>;
/** Milliseconds from one answer to the next request; undefined to ask no more. */
type PollInterval<T> = number | undefined | ((data: T) => number | undefined);

const RETRY_DELAY = 3 * SECOND;
const TRANSIENT_FAILURES = ["unreachable", "too-many-connections"];

export function useGet<T>(path: string, pollInterval?: PollInterval<T>): Resource<T> {
  return useResource(path, (signal) => get<T>(path, signal), pollInterval);
}

/** Loads while the view is open and the page visible. A new key starts afresh. */
export function useResource<T>(key: string, load: Load<T>, pollInterval?: PollInterval<T>): Resource<T> {
  const [state, setState] = useState<{ key?: string; data?: T; error?: Failure }>({});
  const [round, setRound] = useState(0);
  const { data, error } = state.key === key ? state : { data: undefined, error: undefined };
  const latest = useRef({ load, pollInterval, data });
  latest.current = { load, pollInterval, data };
  const running = useRef<AbortController>(undefined);
  const waiting = useRef<(() => void)[]>([]);

  useEffect(() => {
    const controller = new AbortController();
    running.current = controller;
    void repeat(controller.signal, async () => {
      const { load, pollInterval, data } = latest.current;
      try {
        const loaded = await load(controller.signal, data);
        if (!controller.signal.aborted) setState({ key, data: loaded });
        return typeof pollInterval === "function" ? pollInterval(loaded) : pollInterval;
      } catch (thrown) {
        const error = Failure.from(thrown);
        if (!controller.signal.aborted) setState({ key, data, error });
        return TRANSIENT_FAILURES.includes(error.code)
          ? RETRY_DELAY
          : pollInterval === undefined
            ? undefined
            : 3 * RETRY_DELAY;
      } finally {
        if (!controller.signal.aborted) for (const resolve of waiting.current.splice(0)) resolve();
      }
    });
    return () => controller.abort();
  }, [key, round]);

  function reload(): Promise<void> {
    running.current?.abort();
    setRound((count) => count + 1);
    return new Promise((resolve) => waiting.current.push(resolve));
  }
  function replace(written: T): void {
    setState({ key, data: written });
    void reload();
  }
  return { data, error, reload, replace };
}

/** Loads a resource again when something that it depends on changes, such as a meter's revision. */
export function useReloadOnChange({ reload }: Resource<unknown>, dependency: unknown): void {
  const previous = useRef(dependency);
  useEffect(() => {
    if (previous.current !== dependency) void reload();
    previous.current = dependency;
  }, [dependency]);
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

async function repeat(signal: AbortSignal, step: () => Promise<number | undefined>): Promise<void> {
  for (let pollInterval = await step(); pollInterval !== undefined; pollInterval = await step()) {
    await sleep(pollInterval);
    while (document.hidden && !signal.aborted) {
      await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    }
    if (signal.aborted) return;
  }
}
