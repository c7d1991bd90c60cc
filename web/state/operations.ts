import { useRef, useState } from "preact/hooks";
import { SECOND } from "../../modules/base/time.js";
import { get, isUnanswered } from "../api/client.js";
import type { Operation } from "../api/types.js";
import { sleep, useResource } from "./resource.js";

/** With the time at which it ended, by the browser's clock. */
export type LiveOperation = Operation & { readonly endedAt: number | null };

/** The commands and requests that the device is running or has lately run. It keeps them over a reload. */
export interface Operations {
  /** Newest first. Those from before the last `follow` are left out. */
  readonly list: readonly LiveOperation[];
  /**
   * Sends a request and polls while it is open. Once the device has begun the work, its outcome is in `list`, even if
   * the answer is lost. Rejects only if the work did not begin.
   */
  follow(send: () => Promise<unknown>): Promise<void>;
}

const POLL_INTERVAL = SECOND;

export function useOperations(isWanted: (operation: Operation) => boolean): Operations {
  const [afterId, setAfterId] = useState(0);
  const openRequests = useRef(0);
  const {
    data = [],
    reload,
    replace,
  } = useResource("operations", load, (all) =>
    openRequests.current || all.some(({ running }) => running) ? POLL_INTERVAL : undefined,
  );

  async function follow(send: () => Promise<unknown>): Promise<void> {
    const lastId = Math.max(0, ...(await load()).map(({ id }) => id));
    setAfterId(lastId);
    openRequests.current++;
    const [answer] = await Promise.allSettled([send(), reload()]);
    openRequests.current--;
    const all = await loadWhenReachable();
    replace(all);
    const hasBegun = all.some((operation) => operation.id > lastId && isWanted(operation));
    if (answer.status === "rejected" && !hasBegun) throw answer.reason;
  }

  return { list: data.filter((operation) => operation.id > afterId && isWanted(operation)), follow };
}

async function load(signal?: AbortSignal): Promise<LiveOperation[]> {
  const all = await get<Operation[]>("/api/operations", signal);
  return all.map((each) => ({ ...each, endedAt: each.age === null ? null : Date.now() - each.age * SECOND }));
}

async function loadWhenReachable(): Promise<LiveOperation[]> {
  for (;;) {
    try {
      return await load();
    } catch (error) {
      if (!isUnanswered(error)) throw error;
      await sleep(POLL_INTERVAL);
    }
  }
}
