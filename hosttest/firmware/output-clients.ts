// The four outputs of the full site, and a client for each.
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import ModbusClient from "modbus-serial";
import { MINUTE } from "../../modules/base/time.js";
import { issue } from "../blackbox/peers/certificates.js";
import { LOGIN, startMosquitto } from "../blackbox/peers/mosquitto.js";
import { bytes } from "../outputs/rig.js";
import { BAUD, download, METER_COUNT } from "./full-site.js";

const MODBUS_PORT = 5020;
const TRANSPARENT_PORT = 10001;

/** With the longest root certificate that is usual, as `rootPem`. */
export async function startTlsBroker() {
  const root = issue("Root", { authority: true, key: 4096 });
  const broker = await startMosquitto({ tls: issue("Broker", { issuer: root, names: "IP:127.0.0.1", key: 2048 }) });
  return Object.assign(broker, { rootPem: root.pem });
}

export async function enableOutputs(site, broker) {
  const mqtt = { host: "127.0.0.1", port: broker.tlsPorts.tls, ...LOGIN, tls: true, certificate: broker.rootPem };
  await site.json("PATCH", "/api/settings/mqtt", { enabled: true, ...mqtt });
  await site.json("PATCH", "/api/settings/modbus", { enabled: true, port: MODBUS_PORT });
  await site.json("PATCH", "/api/settings/transparent", { enabled: true, port: TRANSPARENT_PORT, baud: BAUD });
}

export async function readRegisters() {
  const client = new ModbusClient();
  await client.connectTCP("127.0.0.1", { port: MODBUS_PORT });
  client.setTimeout(MINUTE);
  for (let number = 1; number <= METER_COUNT; number++) {
    assert.equal((await client.readInputRegisters(256 * number, 125)).data[1], number);
  }
  await new Promise((resolve) => client.close(resolve));
}

export async function pingMeter() {
  const socket = connect(TRANSPARENT_PORT, "127.0.0.1");
  socket.write(bytes("10 40 01 41 16"));
  assert.deepEqual(await once(socket, "data"), [bytes("E5")]);
  socket.destroy();
}

export async function scrape(site) {
  assert.equal((await download(site, "/metrics")).match(/^tallybus_meter_info/gm).length, METER_COUNT);
}
