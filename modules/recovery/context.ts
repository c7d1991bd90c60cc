import { Failure } from "../base/failure.js";
import type { Platform } from "../platform/platform.js";
import { writeDocument } from "../storage/json-document.js";
import { KEY } from "../storage/keys.js";
import { Settings } from "../storage/settings.js";
import type { SystemContext, SystemDocuments } from "../system/context.js";
import type { readRecoveryData } from "../system/update/recovery-data.js";

/** It has no flash for the store, so it can neither damage one nor fail on the format of a later release. */
export interface RecoveryPlatform extends Pick<Platform, "clock" | "crypto" | "machine" | "page" | "listenHttp"> {
  /** Writes a line to the console, which stands in for the event log. */
  log(line: string): void;
}

/** Lets the application's network, access control and updater run on documents in RAM. */
export function recoveryContext(
  { clock, crypto, machine, log }: RecoveryPlatform,
  data: ReturnType<typeof readRecoveryData>,
): SystemContext {
  const documents = memoryDocuments();
  if (typeof data === "object") {
    for (const key in data.documents) writeDocument(documents, Number(key), data.documents[key]);
  }
  // Settings without credentials count as a damaged password, which only the button resets.
  if (data === "damaged") writeDocument(documents, KEY.networkSettings, {});
  return {
    clock,
    crypto,
    machine,
    store: { documents, events: consoleEvents(log), flush: () => undefined },
    settings: new Settings(documents),
    busStalled: () => false,
    metersAnswer: () => false,
    clockChanged: () => undefined,
  };
}

function memoryDocuments(): SystemDocuments {
  const values = new Map<number, Uint8Array>();
  return {
    get: (key) => values.get(key),
    has: (key) => values.has(key),
    put: (key, bytes) => values.set(key, bytes),
  };
}

function consoleEvents(log: RecoveryPlatform["log"]): SystemContext["store"]["events"] {
  const addError = (action: string, error: unknown): undefined => {
    log(`Error while ${action}: ${Failure.from(error).message}`);
  };
  return {
    add: (_code, message) => log(message),
    addError,
    catching(action, work) {
      try {
        return work();
      } catch (error) {
        return addError(action, error);
      }
    },
  };
}
