import { SECOND } from "../base/time.js";
import { readDocument, writeDocument } from "../storage/json-document.js";
import { KEY } from "../storage/keys.js";
import type { SystemContext, SystemDocuments } from "./context.js";
import type { NetworkSettings } from "./network/settings.js";

/** Time to send the response to the request that asked for the restart. */
export const RESTART_DELAY = SECOND;

/** What the system has to remember across a reset. It is no setting, and so never part of a backup. */
export interface BootState {
  /** Only on a machine without a MAC address. */
  readonly id?: string;
  /** The last network settings that brought the device online. */
  readonly workingNetwork?: NetworkSettings | undefined;
  /** Tells the next start that its reset was no crash. */
  readonly restartRequested?: true | undefined;
  /** Present from an upload until the new image is confirmed or given up. */
  readonly update?:
    | { readonly fromSlot: string; readonly fromImage?: string; readonly metersAnswered: boolean }
    | undefined;
  /** The id of an image that has failed its validation and may be started again by the recovery application. */
  readonly failedImage?: string | undefined;
  /** Present during start-up: how many starts in a row have aborted before this one. */
  readonly startUpAborts?: number | undefined;
}

export function readBootState(documents: SystemDocuments): BootState {
  return readDocument(documents, KEY.bootState) ?? {};
}

export function updateBootState(documents: SystemDocuments, change: BootState): void {
  const state = readBootState(documents);
  const updated = { ...state, ...change };
  if (JSON.stringify(updated) !== JSON.stringify(state)) writeDocument(documents, KEY.bootState, updated);
}

/** For a change that the device can run without. A failure goes to the event log. */
export function tryUpdateBootState({ documents, events }: SystemContext["store"], change: BootState): void {
  events.catching("saving the boot state", () => updateBootState(documents, change));
}

/** Saves what is still in RAM before a reset that the application asks for. */
export function prepareForReset(context: SystemContext): void {
  saveReadouts(context);
  tryUpdateBootState(context.store, { restartRequested: true });
}

export function saveReadouts({ store }: SystemContext): void {
  store.events.catching("saving the readouts", () => store.flush());
}
