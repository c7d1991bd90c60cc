import type { CsvWriter } from "../base/csv/writer.js";
import { frozen } from "../base/frozen.js";
import type { Logger } from "../logger/logger.js";
import type { Bus } from "../mbus/master/bus.js";
import type { Clock } from "../platform/clock.js";
import type { ConnectMqtt } from "../platform/mqtt.js";
import type { ListenTcp } from "../platform/tcp.js";
import type { Settings } from "../storage/settings.js";
import type { Store } from "../storage/store.js";
import type { System } from "../system/system.js";
import { deviceMetrics } from "./metrics/device.js";
import { labels } from "./metrics/exposition.js";
import { meterMetrics } from "./metrics/meters.js";
import { Readings } from "./metrics/readings.js";
import { METRICS_SECTION } from "./metrics/settings.js";
import { registerMap } from "./modbus/map.js";
import { MeterRegisters } from "./modbus/registers.js";
import { ModbusSession } from "./modbus/session.js";
import { MODBUS_SECTION } from "./modbus/settings.js";
import { type ActiveSettings, MqttOutput, type MqttStatus } from "./mqtt/output.js";
import { MQTT_SECTION } from "./mqtt/settings.js";
import { type Broker, parseBrokerUrl } from "./mqtt/url.js";
import { TcpOutput, type TcpOutputStatus } from "./tcp-output.js";
import { TransparentSession } from "./transparent/session.js";
import { TRANSPARENT_SECTION, TRANSPARENT_WARNING } from "./transparent/settings.js";

export interface OutputsStatus {
  /** Names this gateway in topics and series. */
  readonly gatewayId: string;
  readonly mqtt: MqttStatus;
  readonly modbus: TcpOutputStatus;
  readonly metrics: { readonly state: "off" | "on" };
  /** `warning` is there while the port is switched on. */
  readonly transparent: TcpOutputStatus & { readonly warning?: string };
}

export interface OutputParts {
  readonly clock: Clock;
  readonly store: Store;
  readonly settings: Settings;
  readonly logger: Logger;
  readonly bus: Bus;
  readonly system: Pick<System, "id" | "status">;
  readonly connectMqtt: ConnectMqtt;
  readonly listenTcp: ListenTcp;
  /** Switches MQTT on, with this broker in place of the one in the settings. */
  readonly mqttUrl?: string | undefined;
}

const OFF = frozen({ state: "off" });
// The ESP32's network stack has few connections, and HTTP needs most of them.
const MAX_MODBUS_CLIENTS = 3;
/** One has the bus, and one waits for it. */
const MAX_TRANSPARENT_CLIENTS = 2;

/** MQTT, Modbus, metrics and the transparent port. Each starts afresh whenever its settings change. */
export class Outputs {
  readonly #parts: OutputParts;
  readonly #broker: Broker | undefined;
  readonly #registers: MeterRegisters;
  readonly #readings: Readings;
  readonly #unsubscribe: () => void;
  #mqtt: MqttOutput | undefined;
  #modbus: TcpOutput | undefined;
  #transparent: TcpOutput | undefined;

  /** Throws a Failure if `mqttUrl` is wrong. */
  constructor(parts: OutputParts) {
    const { settings, logger, mqttUrl } = parts;
    this.#parts = parts;
    this.#broker = mqttUrl === undefined ? undefined : parseBrokerUrl(mqttUrl);
    this.#registers = new MeterRegisters(parts);
    this.#readings = new Readings(logger);
    this.#unsubscribe = logger.subscribe((event, number) => this.#mqtt?.note(event, number));
    settings.subscribe(MQTT_SECTION, () => this.#restartMqtt());
    settings.subscribe(MODBUS_SECTION, () => this.#restartModbus());
    settings.subscribe(TRANSPARENT_SECTION, () => this.#restartTransparent());
    this.#restartMqtt();
    this.#restartModbus();
    this.#restartTransparent();
  }

  get servesMetrics(): boolean {
    return this.#parts.settings.get(METRICS_SECTION).enabled;
  }

  status(): OutputsStatus {
    return {
      gatewayId: this.#gatewayId(),
      mqtt: this.#mqtt?.status() ?? OFF,
      modbus: this.#modbus?.status() ?? OFF,
      metrics: { state: this.servesMetrics ? "on" : "off" },
      transparent: this.#transparent ? { ...this.#transparent.status(), warning: TRANSPARENT_WARNING } : OFF,
    };
  }

  *metrics(): Generator<string, void> {
    const gateway = labels({ gateway: this.#gatewayId() });
    yield* deviceMetrics(this.#parts, gateway, this.#mqtt?.status() ?? OFF);
    yield* meterMetrics(this.#parts.logger, gateway);
    yield* this.#readings.lines(gateway);
  }

  registerMap(csv: CsvWriter): Generator<string, void> {
    return registerMap(this.#parts.logger, this.#registers, csv);
  }

  close(): void {
    this.#unsubscribe();
    this.#mqtt?.close();
    this.#modbus?.close();
    this.#transparent?.close();
  }

  /** The product's name is in every topic and series already. */
  #gatewayId(): string {
    const { settings, system } = this.#parts;
    return settings.get(MQTT_SECTION).gatewayId ?? system.id.replace("tallybus-", "");
  }

  #restartMqtt(): void {
    const { settings } = this.#parts;
    const active = (): ActiveSettings =>
      ({ ...settings.get(MQTT_SECTION), ...this.#broker, gatewayId: this.#gatewayId() }) as ActiveSettings;
    this.#mqtt?.close();
    this.#mqtt = this.#broker || settings.get(MQTT_SECTION).enabled ? new MqttOutput(this.#parts, active) : undefined;
  }

  #restartModbus(): void {
    const values = this.#parts.settings.get(MODBUS_SECTION);
    this.#modbus?.close();
    this.#modbus = undefined;
    if (!values.enabled) return;
    this.#modbus = new TcpOutput(this.#parts, values, {
      maxClients: MAX_MODBUS_CLIENTS,
      serve: (connection) => new ModbusSession(connection, this.#parts.clock, this.#registers),
    });
  }

  #restartTransparent(): void {
    const values = this.#parts.settings.get(TRANSPARENT_SECTION);
    this.#transparent?.close();
    this.#transparent = undefined;
    if (!values.enabled) return;
    this.#transparent = new TcpOutput(this.#parts, values, {
      maxClients: MAX_TRANSPARENT_CLIENTS,
      serve: (connection) => new TransparentSession(connection, this.#parts, values),
    });
  }
}
