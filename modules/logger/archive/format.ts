// docs/archive.md describes the file.

import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";

export const ARCHIVE_MAGIC = "TALLYARC";
export const ARCHIVE_VERSION = 1;

/** A frame's type, and the length of its contents in two bytes. */
export const FRAME_HEAD_SIZE = 3;
export const FRAME = frozen({ start: 0, backup: 1, sector: 2, catalog: 3, document: 4, end: 5 });
/** Before a sector's contents: its area, and its sequence in four bytes. */
export const SECTOR_PREFIX_SIZE = 5;
/** Before an entry of the catalog or a document. */
export const KEY_SIZE = 2;

/** The documents that describe the history. A backup has none of them. */
export const HISTORY_KEYS: readonly number[] = frozen([KEY.clockJumps, KEY.historyCorrections, KEY.copiedKeyDates]);

/** The member of a meter's item in the backup that ties the meter to its history. */
export const HISTORY_MEMBER = "history";

export function notAnArchive(): Failure {
  return new Failure(
    "not-an-archive",
    "This is not a Tallybus archive. Choose a file that was saved with its history.",
  );
}

export function archiveDamaged(): Failure {
  return new Failure("archive-damaged", "The archive is damaged or cut off. Nothing was changed. Save it again.");
}
