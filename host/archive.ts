import type { HistoryServices } from "../modules/api/history-query.js";
import { SECTIONS } from "../modules/app.js";
import { ArchiveRestore } from "../modules/logger/archive/archive-restore.js";
import { createLogger } from "../modules/logger/create-logger.js";
import { MeterList } from "../modules/logger/meters/list.js";
import { Bus } from "../modules/mbus/master/bus.js";
import type { Clock } from "../modules/platform/clock.js";
import { Settings } from "../modules/storage/settings.js";
import { Store } from "../modules/storage/store.js";
import { SimulatedFlash } from "../simulator/flash.js";
import { hostCrypto } from "./adapters/crypto.js";

const SECTOR_SIZE = 4096;
/** As a PC's store, so that any list fits. */
const SPARE_SECTORS = 4096;

/** Loads an archive into a store in memory. Its logger polls nothing. */
export function openArchive(file: Uint8Array, clock: Clock): HistoryServices["logger"] {
  const flash = new SimulatedFlash(Math.ceil(file.length / SECTOR_SIZE) + SPARE_SECTORS, SECTOR_SIZE);
  load(file, new Store(flash, clock));
  const store = new Store(flash, clock);
  const bus = new Bus({ clock, openLine: () => new Promise(() => {}) });
  const logger = createLogger({ clock, aes: hostCrypto, bus, store, settings: new Settings(store.documents) });
  logger.close();
  bus.close();
  return logger;
}

function load(file: Uint8Array, store: Store): void {
  const { documents } = store;
  const loader = new ArchiveRestore({
    store,
    documents,
    crypto: hostCrypto,
    settings: new Settings(documents),
    sections: SECTIONS,
    meters: new MeterList(documents, () => {}),
    extensions: [],
    defaultGatewayId: "archive",
  });
  loader.push(file);
  loader.finish();
}
