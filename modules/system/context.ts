import type { Details } from "../base/failure.js";
import type { Clock } from "../platform/clock.js";
import type { Crypto } from "../platform/crypto.js";
import type { Machine } from "../platform/system.js";
import type { Settings } from "../storage/settings.js";
import type { Store } from "../storage/store.js";

export type SystemDocuments = Pick<Store["documents"], "get" | "has" | "put">;

/** What the parts of the system share. Each keeps one reference to it, which costs less heap than five. */
export interface SystemContext {
  readonly machine: Machine;
  readonly clock: Clock;
  readonly crypto: Crypto;
  readonly store: Pick<Store, "flush"> & {
    readonly documents: SystemDocuments;
    readonly events: Pick<Store["events"], "add" | "addError" | "catching">;
  };
  readonly settings: Settings;
  busStalled(): boolean;
  /** Whether any meter's last poll since the start brought a readout. */
  metersAnswer(): boolean;
  /** Called when the time becomes known or is changed. */
  clockChanged(): void;
  /** The admin's password, where it comes from outside and not from set-up. */
  readonly password?: string | undefined;
  /** Asks for no password. Only for a host that listens on loopback. */
  readonly open?: boolean | undefined;
}

export function logEvent({ store }: SystemContext, code: string, message: string, details?: Details): void {
  store.events.add(code, message, details);
}
