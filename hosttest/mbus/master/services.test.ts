import assert from "node:assert/strict";
import { toHex } from "../../../modules/base/hex.js";
import { delay } from "../../../modules/base/time.js";
import { consoleJob } from "../../../modules/mbus/master/console.js";
import { parseAddress } from "../../../modules/mbus/master/target.js";
import { framed } from "../../../simulator/coding.js";
import { BusFixture, idOf } from "../bus-fixture.js";
import { bytes } from "../telegrams.js";

let site;
let meter;
function connectMeter() {
  site = new BusFixture();
  meter = site.connect({ id: 0x12345678, primary: 5 });
}

describe("an address", () => {
  it("is a primary address, an id or a secondary address, by its length", () => {
    const addresses = ["0", "250", "254", "00000005", "0500023e", "1234567893150107"].map(parseAddress);
    assert.deepEqual(addresses, [0, 250, 254, "00000005FFFFFFFF", "0500023EFFFFFFFF", "1234567893150107"]);
  });

  it("is refused if it is none of these", () => {
    for (const text of ["", "251", "256", "-1", "1.5", "1234567", "1234567G", "123456789"]) {
      assert.throws(() => parseAddress(text), { code: "invalid-address" }, text);
    }
  });
});

describe("a request made by hand", () => {
  beforeEach(connectMeter);
  const ask = async (input) => {
    const answer = await site.run(consoleJob(input));
    return answer && toHex(answer, " ");
  };

  it("reads the only meter at address 254", async () => {
    assert.equal(idOf(await site.run(consoleJob({ address: "254", confirm: true }))), "12345678");
  });

  it("asks for alarms with REQ_UD1", async () => {
    assert.equal(await ask({ request: "alarm", address: "5" }), "E5");
    meter.alarm = () => framed([0x08, 5, 0x71, 0x04]);
    assert.equal(await ask({ request: "alarm", address: "5" }), "68 04 04 68 08 05 71 04 82 16");
    assert.deepEqual(site.sent, ["10 7A 05 7F 16", "10 7A 05 7F 16"]);
  });

  it("broadcasts once to 255, and expects no answer", async () => {
    assert.equal(await ask({ request: "send", address: "255", hex: "BD", confirm: true }), undefined);
    assert.deepEqual([site.sent, meter.baud], [["68 03 03 68 53 FF BD 0F 16"], 9600]);
    await assert.rejects(ask({ address: "255", confirm: true }), { code: "invalid-address" });
  });

  it("sends data to an id after selecting it, and never twice", async () => {
    assert.equal(await ask({ request: "send", address: "12345678", hex: "51 01 7A 09" }), "E5");
    assert.equal(meter.primary, 9);
    site.sent.length = 0;
    await assert.rejects(ask({ request: "send", address: "5", hex: "50" }), { code: "no-answer" });
    assert.equal(site.sent.length, 1);
  });

  it("deselects with SND_NKE", async () => {
    assert.equal(await ask({ request: "reset", address: "12345678" }), "E5");
    assert.deepEqual([site.sent.at(-1), meter.selected], ["10 40 FD 3D 16", false]);
  });

  it("sends a custom frame as it is, and reports silence as no frame", async () => {
    assert.match(await ask({ request: "custom", hex: "105b056016" }), /^68 .* 08 05 72 78 56 34 12/);
    assert.match(await ask({ request: "custom", address: "12345678", hex: "10 5B FD 58 16" }), /^68/);
    assert.equal(await ask({ request: "custom", hex: "10 5B 06 61 16" }), undefined);
  });

  for (const [input, code] of [
    [{ address: "254" }, "confirmation-required"],
    [{ request: "reset", address: "255" }, "confirmation-required"],
    [{ request: "send", address: "1234FFFF", hex: "50" }, "confirmation-required"],
    [{ request: "custom", hex: "68 03 03 68 53 FE 50 A1 16" }, "confirmation-required"],
    [{ request: "custom", hex: "68 03 03 68 53 FD 50 A0 16" }, "confirmation-required"],
    [{ request: "custom", address: "5", hex: "10 40 FE 3E 16" }, "address-mismatch"],
    [{ request: "custom", hex: "10 40 05 45 16 10 40 FF 3F 16" }, "invalid-frame"],
    [{ request: "custom", hex: "10 40 05 46 16" }, "invalid-frame"],
    [{ request: "custom", hex: "E5" }, "invalid-frame"],
    [{ request: "send", address: "5", hex: "5" }, "invalid-field"],
    [{ request: "read" }, "missing-field"],
  ]) {
    it(`is refused with ${code}: ${JSON.stringify(input)}`, () => assert.throws(() => consoleJob(input), { code }));
  }
});

describe("the bus's queue", () => {
  beforeEach(connectMeter);

  it("lets users overtake between jobs, and polls and scans take turns", async () => {
    const order = [];
    const jobs = ["poll", "poll", "poll", "scan", "user"].map((priority) =>
      site.bus.run(priority, async () => {
        await delay(site.clock, 10);
        order.push(priority);
      }),
    );
    await site.clock.run(Promise.all(jobs));
    assert.deepEqual(order, ["poll", "user", "scan", "poll", "poll"]);
  });

  it("refuses a ninth waiting user, and goes on after a job that fails", async () => {
    const jobs = Array.from({ length: 10 }, () =>
      site.bus.run("user", (master) => master.readout({ address: 6, baud: 2400 })),
    );
    const results = await site.clock.run(Promise.allSettled(jobs));
    assert.deepEqual(
      results.map(({ reason }) => reason.code),
      [...Array(9).fill("no-answer"), "bus-busy"],
    );
    assert.equal(site.bus.status().activity, "idle");
  });

  it("lends the line out without its echo, and holds jobs back until it is returned", async () => {
    site.wire.conditions.echo = true;
    const heard = [];
    const lease = await site.clock.run(site.bus.lease(2400, (chunk, count) => heard.push(...chunk.subarray(0, count))));
    const reading = site.bus.run("user", (master) => master.readout({ address: 5, baud: 2400 }));
    lease.write(bytes("10 40 05 45 16"));
    await site.clock.advance(1000);
    assert.deepEqual([heard, site.sent.length], [[0xe5], 1]);
    lease.release();
    assert.equal(idOf(await site.clock.run(reading)), "12345678");
  });

  it("reports a job that holds the bus for minutes without using it", async () => {
    void site.bus.run("poll", () => new Promise(() => {}));
    await site.clock.advance(60_000);
    assert.equal(site.bus.stalled(), false);
    await site.clock.advance(180_000);
    assert.equal(site.bus.stalled(), true);
  });
});
