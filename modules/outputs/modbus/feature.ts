import type { Feature } from "../../api/feature.js";
import { CsvWriter, DIALECT_FIELD } from "../../base/csv/writer.js";
import { frozen } from "../../base/frozen.js";
import { CSV_TYPE, download } from "../../http/response.js";
import { KEY } from "../../storage/keys.js";
import { TcpOutput } from "../tcp-output.js";
import { REGISTER_BACKUP } from "./backup.js";
import { registerMap } from "./map.js";
import { MeterRegisters } from "./registers.js";
import { ModbusSession } from "./session.js";
import { MODBUS_SECTION } from "./settings.js";

/** The ESP32's network stack has few connections, and HTTP needs most of them. */
const MAX_CLIENTS = 3;
const MAP_QUERY = frozen({ dialect: DIALECT_FIELD });

export const modbus: Feature = frozen({
  name: "modbus",
  settings: MODBUS_SECTION,
  storageKeys: [KEY.modbusRegisters],
  backup: REGISTER_BACKUP,
  routes: [
    {
      method: "GET",
      path: "/api/modbus/map.csv",
      access: "read",
      cost: "large",
      handle(request, services) {
        const csv = new CsvWriter(request.query(MAP_QUERY).dialect);
        return download(CSV_TYPE, "modbus-map.csv", registerMap(services.logger, new MeterRegisters(services), csv));
      },
    },
  ],
  start(services) {
    const values = services.settings.get(MODBUS_SECTION);
    if (!values.enabled) return undefined;
    const registers = new MeterRegisters(services);
    return new TcpOutput(services, values, {
      maxClients: MAX_CLIENTS,
      serve: (connection) => new ModbusSession(connection, services.clock, registers),
    });
  },
});
