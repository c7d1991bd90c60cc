import assert from "node:assert/strict";
import { describeCommands, deviceStateOf } from "../../modules/devices/commands/device-state.js";
import { fallbackBauds, describe as read } from "../../modules/devices/describe.js";
import { framed } from "../../simulator/coding.js";
import { demoMeters } from "../../simulator/devices/index.js";
import { Random } from "../../simulator/random.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";
import { describeWithCorpus, publicTelegrams } from "../mbus/corpus.js";
import { parsed } from "./command-fixture.js";

const telegrams = () =>
  demoMeters(new VirtualClock(Date.UTC(2026, 2, 10))).map((meter) =>
    meter.hear({ kind: "REQ_UD2", address: meter.primary, baud: 2400 }),
  );

describe("the profiles", () => {
  it("meet simulated telegrams of the lengths that the manuals give", () => {
    assert.deepEqual([...new Set(telegrams().map((frame) => frame[1]))], [0xe0, 0x85, 0x2f, 0x51, 0x39]);
  });

  it("expect only the 2WR4 at another baud rate", () => {
    assert.deepEqual(telegrams().slice(0, 3).map(fallbackBauds), [[], [300], []]);
  });

  it("never throw, and keep keys unique, whatever a device's records hold", () => {
    const random = new Random(5);
    const channels = [
      { channel: 1, unit: "L" },
      { channel: 2, unit: "GJ", weight: 1e-6 },
    ];
    for (const frame of telegrams()) {
      for (let round = 0; round < 150; round++) {
        const body = [...frame.subarray(4, random.chance(0.3) ? random.integer(19, frame.length - 2) : -2)];
        for (let count = 0; count < 3; count++) body[random.integer(12, body.length - 1)] = random.integer(0, 255);
        const reading = read(framed(body), { channels });
        const { records, values } = parsed(reading);
        assert.equal(Object.keys(values).length, records.length);
        assert.ok([...describeCommands(deviceStateOf(reading, 2400))].length > 0);
      }
    }
  });

  describeWithCorpus("with real telegrams", () => {
    it("claim the TMP-A and the PadPuls M4L, and none of the other meters", () => {
      const claimed = publicTelegrams().filter(({ frame }) => read(frame).head().details);
      assert.deepEqual(
        claimed.map(({ name }) => name),
        ["els_tmpa_telegramm1", "rel_padpuls2"],
      );
    });

    it("read a real PadPuls as port 4 with long sampling and a weight of 1", () => {
      const { details } = read(publicTelegrams().find(({ name }) => name === "rel_padpuls2").frame).head();
      assert.deepEqual([details.port, details.sampling, details.numerator, details.denominator], [4, "long", 1, 1]);
    });
  });
});
