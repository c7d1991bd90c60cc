import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import ModbusClient from "modbus-serial";
import { hasLibmbus, runLibmbus } from "../../bench/libmbus/libmbus.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { bytes } from "../outputs/rig.js";
import { freePort, runProgram, skipFor, skipWithout } from "./peers/programs.js";
import { startSite, until } from "./site.js";

const STILL = { baud: 9600, rate: 0, start: 1234567 };

describe("the outputs", () => {
  const ports = {};
  let site;

  before(async () => {
    site = await startSite({
      meters: (clock) => [
        new GenericMeter(clock, { ...STILL, id: 0x10000001, primary: 1 }),
        new GenericMeter(clock, { ...STILL, id: 0x20000002, primary: 2, kind: "heat" }),
        new GenericMeter(clock, { ...STILL, id: 0x30000003, primary: 3, kind: "electricity" }),
      ],
    });
    await site.addMeter({ address: 1, baud: 9600, name: 'Flat "1" \\ Küche' });
    await site.addMeter({ address: 2, baud: 9600 });
    await site.addMeter({ address: 3, baud: 9600, logged: ["energy", "voltage", "current", "energy_storage_1"] });
    await until(async () => !(await site.get("/api/session")).setup, "the set-up network to close");
    await open("modbus", {});
    await open("transparent", { baud: 9600, idleTimeout: 1 });
  });

  after(() => site?.stop());

  async function open(name, settings) {
    ports[name] = await freePort();
    await site.json("PATCH", `/api/settings/${name}`, { enabled: true, port: ports[name], ...settings });
    await until(async () => (await site.get("/api/status")).outputs[name].state === "listening");
  }

  /** Resolves to what came back once there are `length` bytes, or the server has hung up. */
  async function exchange(name, request, length = Number.POSITIVE_INFINITY) {
    const socket = connect(ports[name], "127.0.0.1");
    const received = [];
    socket.on("data", (piece) => received.push(...piece) >= length && socket.destroy());
    socket.write(request);
    await once(socket, "close").catch((error) => assert.match(error.code, /ECONNRESET|EPIPE/));
    return Buffer.from(received);
  }

  describe("by Modbus TCP", () => {
    it("give modbus-serial the id and the exact value by functions 3 and 4, and refuse its write", async () => {
      const client = new ModbusClient();
      client.setTimeout(10_000);
      await client.connectTCP("127.0.0.1", { port: ports.modbus });
      try {
        const { buffer } = await client.readHoldingRegisters(256, 24);
        assert.deepEqual(
          [buffer.readUInt32BE(4), buffer.readBigInt64BE(36), buffer.readInt16BE(44)],
          [10000001, 1234567n, -3],
        );
        assert.deepEqual((await client.readInputRegisters(272, 8)).buffer, buffer.subarray(32));
        await assert.rejects(client.writeRegister(272, 1), { modbusCode: 1 });
        await assert.rejects(client.readInputRegisters(65000, 1), { modbusCode: 2 });
      } finally {
        client.destroy(() => undefined);
      }
    });

    it("give mbpoll the float", async function () {
      skipWithout(this, "mbpoll");
      const args = `-1 -0 -B -o 10 -t 3:float -r 272 -p ${ports.modbus} 127.0.0.1`.split(" ");
      assert.match((await runProgram("mbpoll", args)).output, /\[272\]:\s+1234\.57\n/);
    });

    it("close the connection on what is not Modbus, and answer 200 pipelined requests afterwards", async () => {
      assert.equal((await exchange("modbus", Buffer.alloc(20_000, 0xff))).length, 0);
      const answers = bytes("0001 0000 0005 01 03 02 0001".repeat(200));
      const requests = bytes("0001 0000 0006 01 03 0000 0001".repeat(200));
      assert.deepEqual(await exchange("modbus", requests, answers.length), answers);
    });

    it("offer the register map as a download", async () => {
      const response = await site.request("GET", "/api/modbus/map.csv?dialect=de");
      assert.match(response.headers.get("content-disposition"), /modbus-map\.csv/);
      assert.match(await response.text(), /\r\n528;2;float32;float;2;SIH-20000002-04;;energy;kWh\r\n/);
    });
  });

  describe("as metrics", () => {
    it("hold the readings", async () => {
      const response = await site.request("GET", "/metrics");
      assert.match(response.headers.get("content-type"), /^text\/plain; version=0\.0\.4/);
      const series = /^tallybus_volume_cubic_meters_total\{gateway="\w+",meter="SIW-10000001-07",key="volume"\} (.*)$/m;
      assert.equal(series.exec(await response.text())[1], "1234.567");
    });

    it("pass promtool's check", async function () {
      skipWithout(this, "promtool");
      const text = await (await site.request("GET", "/metrics")).text();
      assert.deepEqual(await runProgram("promtool", ["check", "metrics"], text), { status: 0, output: "" });
    });

    it("need the password, and can be switched off", async () => {
      assert.equal((await site.errorOf("GET", "/metrics", undefined, {})).status, 401);
      await site.json("PATCH", "/api/settings/metrics", { enabled: false });
      const { status, code } = await site.errorOf("GET", "/metrics");
      assert.deepEqual([status, code], [404, "metrics-off"]);
    });
  });

  describe("through the transparent port", () => {
    it("let libmbus find the meters and read them", async function () {
      if (!hasLibmbus()) skipFor(this, "libmbus");
      const job = { port: ports.transparent, timeout: 400, scan: true, read: [1, site.bus.meters[1].secondary] };
      const { found, readings } = await runLibmbus(job);
      assert.deepEqual(
        found.sort(),
        site.bus.meters.map(({ secondary }) => secondary),
      );
      assert.deepEqual(
        readings.map(({ SlaveInformation, DataRecord }) => [SlaveInformation.Id, DataRecord[0].Value]),
        [
          [10000001, 1234567],
          [20000002, 1234567],
        ],
      );
    });

    it("pass a request that follows junk, and leave the bus to the logger afterwards", async () => {
      const request = Buffer.concat([Buffer.alloc(2000, 0x68), bytes("10 40 01 41 16")]);
      assert.deepEqual(await exchange("transparent", request, 1), bytes("E5"));
      assert.equal((await site.json("POST", "/api/meters/1/read")).records[0].value, 1234.567);
    });

    it("turn away a client that is not on the list", async () => {
      await open("transparent", { allowedClients: ["127.0.0.2"] });
      assert.equal((await exchange("transparent", bytes("10 40 01 41 16"))).length, 0);
      assert.equal((await site.get("/api/status")).outputs.transparent.error.details.address, "127.0.0.1");
    });
  });
});
