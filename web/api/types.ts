// What the device answers, taken from the routes' own types so that the page cannot drift from them.

import type { ConsumptionResponse } from "../../modules/api/consumption.js";
import type { ListedMeter } from "../../modules/api/meters.js";
import type { ReportResponse } from "../../modules/api/report.js";
import type { ScanResponse } from "../../modules/api/scan.js";
import type { StatusResponse } from "../../modules/api/status.js";
import type { HistoryRow as DevicesRow } from "../../modules/logger/history/export.js";
import type { ImportPreview as DevicesPreview } from "../../modules/logger/meters/csv-import.js";
import type { Head, ReadingJson } from "../../modules/mbus/records/reading.js";
import type { DataRecord as DevicesRecord, SeriesPoint } from "../../modules/mbus/records/record.js";
import type { MqttStatus } from "../../modules/outputs/mqtt/output.js";
import type { TcpOutputStatus } from "../../modules/outputs/tcp-output.js";
import type { Json } from "./exact-json.js";

export type {
  NewTokenResponse as NewToken,
  SessionResponse as Session,
  TokenStatusResponse as TokenStatus,
} from "../../modules/api/access.js";
export type { BusRequest, BusResponse, TraceLine } from "../../modules/api/bus.js";
export type { BusCommandResult, OperationResponse as Operation } from "../../modules/api/commands.js";
export type { SeriesInfo as Series } from "../../modules/api/consumption.js";
export type { DecodeResponse as Decoded } from "../../modules/api/decode.js";
export type { EditPreview } from "../../modules/api/meters.js";
export type { ScannedNetwork } from "../../modules/api/network.js";
export type { SectionResponse as Section } from "../../modules/api/settings.js";
export type { Check, CommandInfo, CommandResult } from "../../modules/devices/commands/result.js";
export type { RestoreResult } from "../../modules/logger/backup/restore.js";
export type { BatchResult } from "../../modules/logger/meters/batch.js";
export type { ImportResult } from "../../modules/logger/meters/csv-import.js";
export type { AddResult, ScannedMeter as DiscoveredMeter } from "../../modules/logger/scan-session.js";
export type { RecoveryResponse as Recovery } from "../../modules/recovery/api.js";
export type { LoggedEvent } from "../../modules/storage/events.js";
export type { InstalledImage as Update } from "../../modules/system/update/updater.js";

interface OutputsStatus {
  readonly gatewayId: string;
  readonly mqtt: MqttStatus;
  readonly modbus: TcpOutputStatus;
  readonly metrics: { readonly state: "off" | "on" };
  readonly transparent: TcpOutputStatus;
}

export type Status = Json<Omit<StatusResponse, "outputs"> & { readonly outputs: OutputsStatus }>;
export type ImportPreview = Json<DevicesPreview>;
export type Scan = Json<ScanResponse>;
export type Consumption = Json<ConsumptionResponse>;
export type HistoryRow = Json<DevicesRow>;
export type Report = Json<ReportResponse>;
export type ReportRow = Report["rows"][number];
export type DataRecord = Json<Omit<DevicesRecord, "series"> & { series?: SeriesPoint[] }>;

/** The members of a reading are missing until it has been read. */
export interface Meter extends ListedMeter, Partial<Omit<Head, "secondary">> {
  readonly records?: readonly DataRecord[];
  readonly error?: ReadingJson["error"];
}
