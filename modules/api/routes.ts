import { frozen } from "../base/frozen.js";
import type { Route } from "../http/route.js";
import { ACCESS_ROUTES } from "./access.js";
import { ARCHIVE_ROUTES } from "./archive.js";
import { BACKUP_ROUTES } from "./backup.js";
import { BUS_ROUTES } from "./bus.js";
import { CLOCK_ROUTES } from "./clock.js";
import { COMMAND_ROUTES } from "./commands.js";
import { CONSUMPTION_ROUTES } from "./consumption.js";
import { DECODE_ROUTES } from "./decode.js";
import { EXPORT_ROUTES } from "./export.js";
import { METER_LIST_ROUTES } from "./meter-list.js";
import { METER_ROUTES } from "./meters.js";
import { NETWORK_ROUTES } from "./network.js";
import { PAGE_ROUTES } from "./page.js";
import { REPORT_ROUTES } from "./report.js";
import { SCAN_ROUTES } from "./scan.js";
import type { Services } from "./services.js";
import { SETTINGS_ROUTES } from "./settings.js";
import { STATUS_ROUTES } from "./status.js";
import { UPDATE_ROUTES } from "./update.js";

/** The routes of every image. Features add their own. */
export const CORE_ROUTES: readonly Route<Services>[] = frozen([
  ...PAGE_ROUTES,
  ...STATUS_ROUTES,
  ...METER_ROUTES,
  ...METER_LIST_ROUTES,
  ...EXPORT_ROUTES,
  ...CONSUMPTION_ROUTES,
  ...REPORT_ROUTES,
  ...COMMAND_ROUTES,
  ...SCAN_ROUTES,
  ...BUS_ROUTES,
  ...DECODE_ROUTES,
  ...SETTINGS_ROUTES,
  ...BACKUP_ROUTES,
  ...ARCHIVE_ROUTES,
  ...ACCESS_ROUTES,
  ...NETWORK_ROUTES,
  ...CLOCK_ROUTES,
  ...UPDATE_ROUTES,
]);
