import assert from "node:assert/strict";
import { SimulatedMb3ic } from "../../../simulator/devices/mb-3ic.js";
import { answer, hexOf } from "../../mbus/telegrams.js";
import { CommandFixture, decoded, STILL } from "../command-fixture.js";

/** 9592 pulses at 1128 an hour, weight 1; 1043 at 60, weight 0.001; 92 at 0, weight 2.5. */
const CHANNELS = [
  "06 6E 78 25 00 00 00 00 03 6E 68 04 00 05 FE 28 00 00 80 3F",
  "06 6E 13 04 00 00 00 00 03 6E 3C 00 00 05 FE 28 6F 12 83 3A",
  "06 6E 5C 00 00 00 00 00 03 6E 00 00 00 05 FE 28 00 00 20 40",
];
const mb3ic = (channels, records = CHANNELS, version = "C8") =>
  decoded(hexOf(answer(`72 39 03 00 00 96 4E ${version} 0F 02 80 00 00 ${records.join(" ")} 03 FD 24 58 02 00`)), {
    channels,
  });
const shown = ({ records }, from, to) => records.slice(from, to).map(({ key, value, unit }) => [key, value, unit]);

describe("reading an MB-3IC", () => {
  it("tells the three channels apart by their position", () => {
    const reading = mb3ic();
    assert.deepEqual(shown(reading, 3, 6), [
      ["pulse_count_channel_2", 1043, null],
      ["pulse_rate_channel_2", 60, "1/h"],
      ["pulse_weight_input_0_channel_2", 0.001, null],
    ]);
    assert.deepEqual(
      reading.records.filter(({ headline, counter }) => headline && counter).map(({ value }) => value),
      [9592, 1043, 92],
    );
    assert.deepEqual(reading.details.channels[0], {
      channel: 1,
      name: null,
      medium: null,
      pulses: 9592,
      pulsesPerHour: 1128,
      weight: 1,
    });
    assert.deepEqual(
      [reading.details.interval, reading.details.writeProtected, reading.flags],
      [600, true, ["write_protected"]],
    );
  });

  it("turns pulses into m³ and kWh by the user's unit and the device's weight", () => {
    const reading = mb3ic([
      { channel: 2, unit: "kWh" },
      { channel: 1, name: "Garden", medium: "water", unit: "L" },
    ]);
    assert.deepEqual(shown(reading, 0, 2), [
      ["volume_channel_1", 9.592, "m³"],
      ["volume_flow_channel_1", 1.128, "m³/h"],
    ]);
    assert.deepEqual(shown(reading, 3, 5), [
      ["energy_channel_2", 1.043, "kWh"],
      ["power_channel_2", 60, "W"],
    ]);
    assert.deepEqual(shown(reading, 6, 7), [["pulse_count_channel_3", 92, null]]);
    assert.deepEqual([reading.records[0].name, reading.records[0].medium], ["Garden, count", "water"]);
    assert.equal(reading.details.channels[0].pulses, 9592);
  });

  it("prefers the user's weight, and multiplies exactly", () => {
    assert.equal(mb3ic([{ channel: 3, unit: "m³", weight: 0.07 }]).values.volume_channel_3, 6.44);
  });

  it("gives no value where the device's weight is no number", () => {
    const broken = [CHANNELS[0].replace("00 00 80 3F", "FF FF FF FF"), ...CHANNELS.slice(1)];
    assert.equal(mb3ic([{ channel: 1, unit: "L" }], broken).values.volume_channel_1, null);
  });

  it("claims both versions, but not the sibling with ten channels", () => {
    assert.equal(mb3ic([], CHANNELS, "71").model, "STV BIALON MB-3IC");
    assert.equal(mb3ic([], Array(10).fill(CHANNELS[0])).model, null);
  });
});

describe("configuring an MB-3IC", () => {
  let fixture;
  let meter;
  beforeEach(async () => {
    fixture = new CommandFixture();
    meter = new SimulatedMb3ic(fixture.clock, { id: 0x00000339, primary: 7, weights: [1, 0.001, 2.5], rhythm: STILL });
    await fixture.install(meter);
  });

  it("sets both addresses", async () => {
    assert.equal(
      (await fixture.sends(1, "set-id", { id: "10000265" }, "68 09 09 68 53 07 51 0C 79 65 02 00 10 A7 16")).id,
      "10000265",
    );
    await fixture.sends(1, "set-address", { address: 8 }, "68 06 06 68 53 07 51 01 7A 08 2E 16");
    assert.equal(meter.primary, 8);
  });

  it("writes all three counters, the others as they stand", async () => {
    await fixture.command(1, "set-counters", { counter1: 9592, counter2: 1, counter3: 2 ** 40 });
    const { values } = await fixture.sends(
      1,
      "set-counters",
      { counter2: 1043 },
      "68 1B 1B 68 53 07 51 06 7E 78 25 00 00 00 00 06 7E 13 04 00 00 00 00 06 7E 00 00 00 00 00 01 EC 16",
    );
    assert.deepEqual(
      [1, 2, 3].map((channel) => values[`pulse_count_channel_${channel}`]),
      [9592, 1043, 2 ** 40],
    );
  });

  it("writes all three weights, the others bit for bit", async () => {
    const { details } = await fixture.sends(
      1,
      "set-weights",
      { weight3: 0.1 },
      "68 18 18 68 53 07 51 05 FE 28 00 00 80 3F 05 FE 28 6F 12 83 3A 05 FE 28 CD CC CC 3D CB 16",
    );
    assert.deepEqual(
      details.channels.map(({ weight }) => weight),
      [1, 0.001, 0.1],
    );
  });

  it("takes the nearest float for the weight that was asked for", async () => {
    assert.equal((await fixture.command(1, "set-weights", { weight1: 1 / 3 })).verified, true);
  });

  it("sets the storage interval", async () => {
    assert.equal(
      (await fixture.sends(1, "set-interval", { interval: 900 }, "68 09 09 68 53 07 51 03 FD 24 84 03 00 56 16"))
        .details.interval,
      900,
    );
  });

  it("changes only the primary address and the baud rate under write protection", async () => {
    await fixture.sends(1, "write-protect", {}, "68 05 05 68 53 07 51 0F 55 0F 16");
    for (const [name, parameters] of [
      ["set-id", { id: "00000001" }],
      ["set-counters", { counter1: 1 }],
      ["set-weights", { weight1: 2 }],
      ["set-interval", { interval: 60 }],
    ]) {
      await fixture.refuses(fixture.command(1, name, parameters), "write-protected");
    }
    await fixture.sends(1, "set-baud", { baud: 9600 }, "68 03 03 68 53 07 BD 17 16");
    await fixture.sends(1, "set-address", { address: 8 }, "68 06 06 68 53 07 51 01 7A 08 2E 16");
    assert.deepEqual([meter.primary, meter.baud], [8, 9600]);
  });
});
