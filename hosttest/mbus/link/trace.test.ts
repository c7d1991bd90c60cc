import assert from "node:assert/strict";
import { toHex } from "../../../modules/base/hex.js";
import { Trace } from "../../../modules/mbus/link/trace.js";
import { BusFixture } from "../bus-fixture.js";

describe("the trace", () => {
  it("shows requests and answers as they were on the wire", async () => {
    const site = new BusFixture();
    site.connect({ id: 0x12345678, primary: 5 });
    const readout = await site.read(5);
    const entries = [...site.bus.trace.since(0)].map((entry) => [entry.sequence, entry.direction, toHex(entry.bytes)]);
    assert.deepEqual(entries, [
      [1, "sent", "1040054516"],
      [2, "received", "E5"],
      [3, "sent", "107B058016"],
      [4, "received", toHex(readout)],
    ]);
    assert.deepEqual([...site.bus.trace.since(3)].length, 1);
  });

  it("keeps the newest entries within 2 KB, even while it is being read", () => {
    const trace = new Trace();
    const send = (from, to) => {
      for (let number = from; number <= to; number++) trace.sent(new Uint8Array(100).fill(number), 2400, number);
    };
    send(1, 100);
    const reader = trace.since(0);
    // An entry takes 113 bytes, so 18 fit.
    assert.equal(reader.next().value.sequence, 83);
    send(101, 110);
    assert.deepEqual(
      [...reader].map(({ bytes }) => bytes[99]),
      [93, 94, 95, 96, 97, 98, 99, 100],
    );
  });

  it("holds all of the longest readout, and is back at 2 KB a minute later", async () => {
    const site = new BusFixture({ echo: true });
    site.connect({ id: 0x12345678, telegrams: 16, telegramLength: 261 });
    const readout = await site.read("12345678FFFFFFFF");
    const received = () =>
      [...site.bus.trace.since(0)]
        .filter(({ bytes }) => bytes.length >= 261)
        .map(({ bytes }) => toHex(bytes.subarray(-261)));
    assert.deepEqual([received().length, received().join("")], [16, toHex(readout)]);
    await site.clock.advance(61_000);
    const entries = [...site.bus.trace.since(0)];
    assert.ok(entries.reduce((sum, { bytes }) => sum + 13 + bytes.length, 0) <= 2048);
    assert.deepEqual([site.bus.trace.grown, received().at(-1)], [false, toHex(readout.subarray(-261))]);
  });

  it("keeps the newest entries of a job that is longer than 6 KB", () => {
    const trace = new Trace();
    trace.beginJob();
    for (let number = 1; number <= 100; number++) trace.sent(new Uint8Array(100).fill(number), 2400, number);
    // An entry takes 113 bytes, so 54 fit.
    assert.deepEqual(
      [...trace.since(0)].map(({ bytes }) => bytes[99]),
      Array.from({ length: 54 }, (_, index) => 47 + index),
    );
  });

  it("cuts an endless burst short", () => {
    const trace = new Trace();
    for (let piece = 0; piece < 100; piece++) trace.received(new Uint8Array(128), 128, 2400, piece);
    trace.endBurst();
    assert.deepEqual(
      [...trace.since(0)].map(({ bytes }) => bytes.length),
      [2 * 261],
    );
  });
});
