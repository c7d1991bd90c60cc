import { ByteReader } from "./bytes.js";
import type { StoredEvent } from "./event-ring.js";
import type { Table } from "./table.js";

/** Version 0.1.0 kept one ring of so many events, under their number modulo that. */
export const OLD_RING_SIZE = 48;

/** Hands over the events of that ring, the oldest first, and deletes each afterwards. */
export function moveOldEvents(table: Table, take: (event: Omit<StoredEvent, "number">) => void): void {
  let newest = -1;
  for (let key = 0; key < OLD_RING_SIZE; key++) {
    const bytes = table.get(key);
    if (bytes) newest = Math.max(newest, new ByteReader(bytes).varint());
  }
  for (let step = 1; newest >= 0 && step <= OLD_RING_SIZE; step++) {
    const key = (newest + step) % OLD_RING_SIZE;
    const bytes = table.get(key);
    if (!bytes) continue;
    const reader = new ByteReader(bytes);
    reader.varint();
    const utc = reader.varint();
    const uptime = reader.varint();
    take({ utc, uptime, text: JSON.stringify([reader.text(), reader.text(), JSON.parse(reader.text() || "null")]) });
    table.delete(key);
  }
}
