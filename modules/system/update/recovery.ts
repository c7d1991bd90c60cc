// The application's side of the recovery application, which is in modules/recovery.

import { frozen } from "../../base/frozen.js";
import type { RecoveryPartitions, UpdateSlots } from "../../platform/system.js";
import { readDocument } from "../../storage/json-document.js";
import { KEY } from "../../storage/keys.js";
import { readBootState } from "../boot-state.js";
import type { SystemContext } from "../context.js";
import { type ApplicationFailure, readRecoveryData, writeRecoveryData } from "./recovery-data.js";

const COPIED_KEYS = frozen([KEY.credentials, KEY.credentialsCopy, KEY.networkSettings, KEY.accessSettings]);

/** Saves now and after each change, since a damaged image starts the recovery application without notice. */
export function keepRecoveryDataCurrent(context: SystemContext, recovery: RecoveryPartitions): void {
  const save = (): void => {
    context.store.events.catching("saving the recovery data", () => saveRecoveryData(context, recovery));
  };
  for (const key of [...COPIED_KEYS, KEY.bootState]) context.settings.subscribe({ key }, save);
  save();
}

export function saveRecoveryData({ store }: SystemContext, { data }: RecoveryPartitions): void {
  const documents: Record<number, unknown> = {};
  for (const key of COPIED_KEYS) documents[key] = readDocument(store.documents, key);
  // The rest of the boot state changes at every start, which would wear the two sectors.
  documents[KEY.bootState] = { workingNetwork: readBootState(store.documents).workingNetwork };
  writeRecoveryData(data, { documents });
}

const MAX_MESSAGE_LENGTH = 240;

/** Marks the running image as invalid and resets, leaving the reason for the recovery application. Needs no store. */
export function rollBack(slots: UpdateSlots, failure: ApplicationFailure): void {
  try {
    if (slots.recovery) saveFailure(slots.recovery, failure);
  } finally {
    slots.rollBack();
  }
}

function saveFailure({ data: flash }: RecoveryPartitions, { code, message }: ApplicationFailure): void {
  const data = readRecoveryData(flash);
  // Written anew without its documents, it would read as that of a device without a password.
  if (data === "damaged") return;
  const documents = data === "blank" ? {} : data.documents;
  writeRecoveryData(flash, { documents, failure: { code, message: message.slice(0, MAX_MESSAGE_LENGTH) } });
}
