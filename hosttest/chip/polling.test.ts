import assert from "node:assert/strict";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { until } from "../blackbox/site.js";
import { loggedLitres, startChipSite, waterMeter } from "./site.js";

/** UART1's registers, from the ESP32-C3's Technical Reference Manual. */
const UART1 = { base: 0x6001_0000, clkdiv: 0x14, conf0: 0x20, clkConf: 0x78 };
const CLOCK_SOURCES = { 1: 80e6, 2: 17.5e6, 3: 40e6 };
const bits = (word, lowest, count) => (word >>> lowest) & (2 ** count - 1);

/** Fills a frame of 261 bytes, twice the hardware FIFO: 15 bytes of header, a volume, and the maker's own data. */
const MAKERS_DATA = Array.from({ length: 255 - 15 - 6 - 1 }, (_, index) => 255 - index);

function meterWith(clock, primary, records) {
  const meter = new GenericMeter(clock, { id: 0x66001200 + primary, primary });
  return Object.assign(meter, { telegram: () => meter.variableData(records) });
}

describe("polling, on the emulated chip", () => {
  let site;
  let water;
  const recordOf = (meter, key) => meter.records.find((record) => record.key === key);

  before(async () => {
    site = await startChipSite((clock) => [
      waterMeter(clock, 1, 1_234_567),
      new GenericMeter(clock, { id: 0x55001234, kind: "heat", telegrams: 3, start: 4711, rate: 0 }),
      meterWith(clock, 3, [0x0c, 0x13, 0x21, 0x43, 0x65, 0x00, 0x0f, ...MAKERS_DATA]),
      meterWith(clock, 5, []),
    ]);
    [water] = site.bus.meters;
  });
  after(() => site?.stop());

  it("reads a meter at its primary address", async () => {
    const meter = await site.addMeter({ number: 1, address: 1 });
    assert.deepEqual([meter.id, meter.medium, recordOf(meter, "volume").value], ["00112301", "water", 1234.567]);
  });

  it("sets UART1 to 2400 baud, eight data bits, even parity and one stop bit", async () => {
    const { gdb } = site.target.chip;
    const register = async (offset) => (await gdb.read(UART1.base + offset, 4)).readUInt32LE();
    await gdb.halt();
    const [clkdiv, conf0, clkConf] = [
      await register(UART1.clkdiv),
      await register(UART1.conf0),
      await register(UART1.clkConf),
    ];
    gdb.resume();
    const clock = CLOCK_SOURCES[bits(clkConf, 20, 2)] / (bits(clkConf, 12, 8) + 1);
    assert.equal(Math.round(clock / (bits(clkdiv, 0, 12) + bits(clkdiv, 20, 4) / 16)), 2400);
    assert.deepEqual(
      { odd: bits(conf0, 0, 1), parity: bits(conf0, 1, 1), data: 5 + bits(conf0, 2, 2), stop: bits(conf0, 4, 2) },
      { odd: 0, parity: 1, data: 8, stop: 1 },
    );
  });

  it("selects a meter by its id and reads all three of its telegrams", async () => {
    const meter = await site.addMeter({ number: 2, address: "55001234" });
    // The first telegram has the storage numbers 0 and 1, and each further one four more.
    assert.deepEqual(
      meter.records.filter(({ quantity }) => quantity === "energy").map(({ storage, value }) => [storage, value]),
      Array.from({ length: 10 }, (_, storage) => [storage, 4711]),
    );
  });

  it("receives the longest frame", async () => {
    const meter = await site.addMeter({ number: 3, address: 3 });
    assert.deepEqual(
      meter.records.map(({ value }) => value),
      [654.321, Buffer.from(MAKERS_DATA).toString("hex").toUpperCase()],
    );
  });

  // On the chip, and only there, the SDK's sort of an empty typed array never returns.
  it("reads a meter that sends no records", async () => {
    assert.deepEqual((await site.addMeter({ number: 5, address: 5 })).records, []);
  });

  it("reads through a converter that echoes", async () => {
    site.bus.conditions.echo = true;
    water.litres = 1_234_600;
    const meter = await site.json("POST", "/api/meters/1/read").finally(() => (site.bus.conditions.echo = false));
    assert.equal(recordOf(meter, "volume").value, 1234.6);
  });

  it("reports a silent meter, logs nothing for it, and polls the others on schedule", async () => {
    await site.json("POST", "/api/meters", { number: 4, address: 4, interval: 10 });
    const { health } = await until(async () => {
      const meter = await site.get("/api/meters/4");
      return meter.health.state !== "waiting" && meter;
    }, "the first poll");
    assert.deepEqual([health.state, health.problem], ["silent", "no-answer"]);
    assert.doesNotMatch(await (await site.request("GET", "/api/export.csv?dialect=plain")).text(), /^[^,]+,4,/m);

    await site.json("PATCH", "/api/meters/1", { interval: 10 });
    for (const litres of [1_234_700, 1_234_800]) {
      water.litres = litres;
      await until(
        async () => (await loggedLitres(site, 1)).includes(litres),
        `a scheduled reading of ${litres} litres`,
      );
    }
  });

  it("reads the silent meter once it is connected", async () => {
    site.bus.add(waterMeter(site.clock, 4, 42));
    const meter = await site.json("POST", "/api/meters/4/read");
    assert.deepEqual([meter.health.state, recordOf(meter, "volume").value], ["ok", 0.042]);
  });
});
