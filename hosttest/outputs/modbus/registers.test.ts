import assert from "node:assert/strict";
import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { MINUTE } from "../../../modules/base/time.js";
import { registerMap } from "../../../modules/outputs/modbus/map.js";
import { MeterRegisters } from "../../../modules/outputs/modbus/registers.js";
import { bytes, OutputsRig, ScriptedMeter, VOLUME } from "../rig.js";

/** 0.3 m³/h. */
const FLOW = "02 3B 2C 01";
const MISSING = { float: Number.NaN, integer: -(2n ** 63n), exponent: -32768 };

describe("the Modbus registers", () => {
  let rig;

  beforeEach(async () => {
    rig = new OutputsRig();
    await rig.configure("modbus", { enabled: true });
  });

  function read(address, count) {
    const client = rig.dial(502);
    client.send(Uint8Array.of(0, 1, 0, 0, 0, 6, 1, 4, address >> 8, address, 0, count));
    const answer = client.take();
    assert.equal(answer[7], 4);
    return answer.subarray(9);
  }

  function place(number, index) {
    const data = read(256 * number + 16 + 8 * index, 8);
    return {
      float: data.readFloatBE(0),
      integer: data.readBigInt64BE(4),
      exponent: data.readInt16BE(12),
      quality: data.readUInt16BE(14),
    };
  }

  it("start with the map's version, the number of meters, the uptime and the time", async () => {
    await rig.list(1);
    const data = read(0, 6);
    assert.deepEqual(data.subarray(0, 8), bytes("0001 0001 00000006"));
    assert.equal(data.readUInt32BE(8), Date.parse("2026-03-10T08:20:06Z") / 1000);
  });

  it("give a meter's state, number, id, maker, version, medium, status and age", async () => {
    await rig.list(1);
    await rig.pass(MINUTE);
    assert.deepEqual(read(256, 12), bytes("0001 0001 00989681 10000001 0443 0001 0007 0000 00000041"));
  });

  it("give a value as a float and as an exact integer with its exponent", async () => {
    await rig.list(1);
    assert.deepEqual(place(1, 0), { float: Math.fround(1234.567), integer: 1234567n, exponent: -3, quality: 1 });
  });

  it("keep all 64 bits, and the sign", async () => {
    await rig.list(1, "07 13 FF FF FF FF FF FF FF 7F 02 3B FE FF");
    assert.deepEqual([place(1, 0).integer, place(1, 1).integer], [2n ** 63n - 1n, -2n]);
  });

  it("give only the float of a value beyond 64 bits", async () => {
    // 2^56 tenths of a cubic foot.
    await rig.list(1, "07 FB 21 00 00 00 00 00 00 00 01");
    assert.deepEqual(place(1, 0), { ...MISSING, float: Math.fround(2 ** 56 * 0.0028316846592), quality: 5 });
  });

  it("mark an invalid value, a vanished record and unused registers, never with 0", async () => {
    const meter = await rig.list(1, `${VOLUME} ${FLOW}`);
    assert.equal(place(1, 1).integer, 300n);
    meter.records = "04 13 00 00 00 80";
    await rig.read(1);
    assert.deepEqual(
      [place(1, 0), place(1, 1), place(1, 2)],
      [3, 3, 4].map((quality) => ({ ...MISSING, quality })),
    );
  });

  it("mark a number that is not listed", () => {
    assert.deepEqual(read(256 * 250, 16), bytes(`0005 00FA ${"FFFF".repeat(14)}`));
    assert.deepEqual(place(250, 29), { ...MISSING, quality: 4 });
  });

  it("keep a silent meter's last value, and mark it stale", async () => {
    rig.wire.remove(await rig.list(1));
    await rig.read(1);
    assert.deepEqual([read(256, 1).readUInt16BE(), place(1, 0).integer, place(1, 0).quality], [3, 1234567n, 2]);
  });

  it("do not move when other meters come and go", async () => {
    for (const primary of [1, 2, 3]) await rig.list(primary, `01 13 0${primary}`);
    rig.logger.meters.remove(1);
    rig.logger.meters.remove(2);
    await rig.list(4, "01 13 04");
    rig.restart();
    await rig.pass(MINUTE);
    assert.deepEqual(
      [1, 2, 3, 4].map((number) => place(number, 0).integer),
      [MISSING.integer, MISSING.integer, 3n, 4n],
    );
  });

  it("do not move for another record order, a new record, a restart or an exchange of the meter", async () => {
    const meter = await rig.list(1, `${FLOW} ${VOLUME}`);
    const integers = () => [0, 1, 2].map((index) => place(1, index).integer);
    assert.deepEqual(integers(), [1234567n, 300n, MISSING.integer]);
    meter.records = `01 06 09 ${VOLUME} ${FLOW}`;
    await rig.read(1);
    rig.restart();
    await rig.pass(MINUTE);
    assert.deepEqual(integers(), [1234567n, 300n, 9n]);
    rig.wire.remove(meter);
    rig.wire.add(new ScriptedMeter("01 06 07 01 13 05", { id: 0x20000002, primary: 1 }));
    await rig.read(1);
    assert.deepEqual(integers(), [5n, MISSING.integer, 7n]);
  });

  it("do not move when an exchange is undone", async () => {
    await rig.list(1, `${VOLUME} ${FLOW}`, { logged: ["volume_flow"] });
    assert.equal(place(1, 0).integer, 300n);
    rig.wire.add(new ScriptedMeter("01 13 05", { id: 0x20000002, primary: 2 }));
    rig.logger.meters.update(1, { address: "2", logged: [] });
    await rig.read(1);
    assert.equal(place(1, 1).integer, 5n);
    rig.logger.undoExchange(1, "1");
    await rig.read(1);
    assert.deepEqual([place(1, 0).integer, place(1, 1).integer], [300n, 1234567n]);
  });

  it("stay for a meter that is listed again, and are reallocated for another under its number", async () => {
    await rig.list(1, `${VOLUME} ${FLOW}`, { logged: ["volume_flow", "volume"] });
    assert.equal(place(1, 0).integer, 300n);
    rig.logger.meters.remove(1);
    rig.logger.meters.add({ address: 1 });
    await rig.pass(MINUTE);
    assert.equal(place(1, 0).integer, 300n);
    rig.logger.meters.remove(1);
    await rig.list(2, `${VOLUME} ${FLOW}`, { number: 1 });
    assert.equal(place(1, 0).integer, 1234567n);
  });

  it("are in the order of the logged values, where the user has chosen those", async () => {
    await rig.list(1, `${VOLUME} ${FLOW}`, { logged: ["volume_flow", "volume"] });
    assert.deepEqual([place(1, 0).integer, place(1, 1).integer], [300n, 1234567n]);
  });

  it("read the same one by one as across the border of two meters", async () => {
    await rig.list(1);
    await rig.list(2);
    const single = Array.from({ length: 125 }, (_, offset) => read(451 + offset, 1));
    assert.deepEqual(read(451, 125), Buffer.concat(single));
  });

  it("are where the map says, which keeps a name from being a formula", async () => {
    await rig.list(1, VOLUME, { name: "=1+1", number: 7 });
    const rows = [...registerMap(rig.logger, new MeterRegisters(rig), new CsvWriter("plain"))].join("").split("\r\n");
    assert.equal(rows[0], "address,registers,type,field,meter,identity,name,key,unit");
    assert.ok(rows.includes("1810,4,int64,integer,7,ABC-10000001-07,'=1+1,volume,m³"));
    assert.equal(read(1810, 4).readBigInt64BE(), 1234567n);
  });
});
