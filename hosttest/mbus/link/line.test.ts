import assert from "node:assert/strict";
import { framed } from "../../../simulator/coding.js";
import { BusFixture, CHARACTER, idOf, sending, WINDOW } from "../bus-fixture.js";

const ID = "12345678";
const BY_ID = "12345678FFFFFFFF";

function siteWithMeter(conditions = {}, options = {}) {
  const site = new BusFixture(conditions);
  site.connect({ id: 0x12345678, primary: 5, ...options });
  return site;
}

describe("an echoing converter", () => {
  it("needs no setting, and shows in the status", async () => {
    const site = siteWithMeter({ echo: true });
    assert.deepEqual([idOf(await site.read(5)), idOf(await site.read(BY_ID))], [ID, ID]);
    assert.deepEqual([site.failures, site.bus.status().echo], [[], true]);
  });

  it("is not taken for an answer, even where the request holds an E5", async () => {
    const site = siteWithMeter({ echo: true });
    await assert.rejects(
      site.run((master) => master.resetLink({ address: 0xe5, baud: 2400 })),
      { code: "no-answer" },
    );
  });
});

describe("a stray byte", () => {
  for (const stray of [0xfd, 0xfc, 0x00, 0x68, 0x10]) {
    it(`${stray.toString(16)} before an answer costs no attempt`, async () => {
      const site = siteWithMeter({ tamper: (answer) => Uint8Array.of(stray, ...answer) });
      assert.deepEqual([idOf(await site.read(5)), site.failures], [ID, []]);
    });
  }

  it("does not end the wait for a slow meter", async () => {
    const site = siteWithMeter({ strayBytes: 1, echo: true, answerDelay: 180 });
    assert.deepEqual([idOf(await site.read(5)), site.failures], [ID, []]);
  });

  it("in place of an answer is no answer", async () => {
    await assert.rejects(siteWithMeter({ strayBytes: 1 }).read(6), { code: "no-answer" });
  });
});

describe("the wait for an answer", () => {
  for (const baud of [300, 2400, 9600, 38400]) {
    it(`lasts 330 bit times and 50 ms at ${baud} baud`, async () => {
      const site = siteWithMeter({ answerDelay: 330_000 / baud + 50 }, { baud });
      assert.deepEqual([idOf(await site.read(5, { baud })), site.failures], [ID, []]);
    });
  }

  it("ends a character after that, and a request is repeated twice", async () => {
    const site = siteWithMeter();
    await assert.rejects(
      site.run((master) => master.resetLink({ address: 6, baud: 2400 })),
      { code: "no-answer" },
    );
    assert.deepEqual(site.sent, Array(3).fill("10 40 06 46 16"));
    assert.ok(Math.abs(site.clock.uptime() - 3 * (6 * CHARACTER + WINDOW)) < 1);
  });

  it("is not shortened by a timeout below the standard's", async () => {
    assert.equal(idOf(await siteWithMeter({ answerDelay: 180 }).read(5, { timeout: 50 })), ID);
  });

  it("follows the meter's own timeout", async () => {
    const site = siteWithMeter({ answerDelay: 2000 });
    assert.deepEqual([idOf(await site.read(5, { timeout: 2200 })), site.failures], [ID, []]);
  });

  it("bridges a pause inside a frame", async () => {
    const site = siteWithMeter();
    site.corrupt((telegram) => {
      site.wire.inject(telegram.subarray(20), 2400, 25 * CHARACTER + 120);
      return telegram.subarray(0, 20);
    });
    assert.deepEqual([idOf(await site.read(5)), site.failures], [ID, []]);
  });
});

describe("a late answer", () => {
  for (const [kind, late, next] of [
    ["primary address", 5, 6],
    ["id", BY_ID, "22222222FFFFFFFF"],
  ]) {
    it(`is never booked to the next meter by ${kind}, whenever it comes`, async () => {
      for (let answerDelay = 200; answerDelay <= 2000; answerDelay += 25) {
        const site = siteWithMeter({ reportsFaults: false }, { answerDelay });
        site.connect({ id: 0x22222222, primary: 6, answerDelay: 150 });
        await site.read(late).catch(() => undefined);
        for (let round = 0; round < 4; round++) assert.equal(idOf(await site.read(next)), "22222222");
      }
    });
  }

  it("from another meter is named as such", async () => {
    const site = siteWithMeter();
    site.corrupt((telegram) => framed([0x08, 9, ...telegram.subarray(6, -2)]), 3);
    await assert.rejects(site.read(5), { code: "wrong-meter", message: /primary address 9/ });
  });
});

describe("a failed attempt", () => {
  const flipped = (telegram) => telegram.with(25, telegram[25] ^ 1);
  for (const [code, change] of [
    ["no-answer", () => undefined],
    ["cut-short", (telegram) => telegram.subarray(0, 30)],
    ["garbled", flipped],
  ]) {
    it(`is told apart as ${code}, and repeated`, async () => {
      const site = siteWithMeter();
      site.corrupt(change, 2);
      assert.deepEqual([idOf(await site.read(5)), site.failures], [ID, [code, code]]);
      site.corrupt(change, 3);
      await assert.rejects(site.read(5), { code, message: /address 5 at 2400 baud/ });
    });
  }

  for (const stagger of [0, 3, 150]) {
    it(`is a collision where two meters answer up to ${stagger} ms apart, and neither is talked over twice`, async () => {
      const site = siteWithMeter({ stagger });
      site.connect({ id: 0x87654321, primary: 5, kind: "heat" });
      await assert.rejects(site.read(5), { code: "collision" });
      assert.ok(site.wire.statistics.talkedOver <= 1);
    });
  }

  it("at address 0 names the factory address as the likely cause, with or without parity errors", async () => {
    for (const reportsFaults of [true, false]) {
      const site = new BusFixture({ reportsFaults });
      for (const id of [0x11111111, 0x22222222]) site.connect({ id });
      await assert.rejects(site.read(0), { message: /New meters all have address 0/ });
    }
  });

  it("at the wrong baud rate names the others", async () => {
    const site = siteWithMeter({}, { baud: 300 });
    site.connect({ id: 0x22222222, primary: 6, baud: 9600 });
    await assert.rejects(site.read(5), { code: "no-answer", message: /scan at 300 and 9600 baud/ });
    assert.equal(idOf(await site.read(5, { baud: 300 })), ID);
    assert.equal(idOf(await site.read(6, { baud: 9600 })), "22222222");
  });
});

describe("the line", () => {
  it("carries a frame of 261 bytes", async () => {
    const site = new BusFixture({ echo: true, strayBytes: 1 });
    site.connect({ id: 1, primary: 5 }, sending([0x78, ...Array(252).fill(0x2f)]));
    assert.equal((await site.read(5)).length, 261);
  });

  it("is opened again after three failed readouts, which revives a stuck receiver", async () => {
    const site = siteWithMeter();
    await site.read(5);
    site.wire.line.stuck = true;
    for (let poll = 0; poll < 3; poll++) await assert.rejects(site.read(5), { code: "no-answer" });
    assert.deepEqual([idOf(await site.read(5)), site.bus.status().reopened], [ID, 1]);
  });

  it("fails at once when the converter is unplugged, and works when it is back", async () => {
    const site = siteWithMeter();
    site.clock.after(100, () => site.wire.unplug());
    await assert.rejects(site.read(5), { code: "line-down", message: /unplugged/ });
    await assert.rejects(site.read(5), { code: "line-down" });
    assert.deepEqual([site.clock.uptime(), site.bus.status().state], [100, "down"]);
    site.wire.plugIn();
    assert.deepEqual([idOf(await site.read(5)), site.bus.status().state], [ID, "open"]);
  });

  it("is given up with a diagnosis if it never falls silent", async () => {
    const site = siteWithMeter();
    site.wire.inject(new Uint8Array(20_000).fill(0x55), 2400);
    await assert.rejects(site.read(5), { code: "bus-noise" });
    assert.ok(site.clock.uptime() < 10_000);
  });
});

describe("an optical head", () => {
  it("gets 2.2 s of 55 without parity, then a pause of 33 to 330 bit times, then even parity", async () => {
    const site = siteWithMeter({}, { optical: true });
    await assert.rejects(site.read(5), { code: "no-answer" });
    const { line } = site.wire;
    const [configure, write] = [line.configure.bind(line), line.write.bind(line)];
    const writes = [];
    let parity;
    line.configure = (baud, wanted) => {
      parity = wanted;
      return configure(baud, wanted);
    };
    line.write = (bytes) => {
      writes.push({ parity, bytes: [...bytes], at: site.clock.uptime() });
      write(bytes);
    };
    assert.equal(idOf(await site.read(5, { wakeUp: true })), ID);
    const pattern = writes.filter((each) => each.parity === "none").flatMap(({ bytes }) => bytes);
    assert.deepEqual(pattern, Array(2.2 * 240).fill(0x55));
    const pauseInBits = (writes.find((each) => each.parity === "even").at - writes[0].at - 2200) * 2.4;
    assert.ok(pauseInBits >= 33 && pauseInBits <= 330, `${pauseInBits}`);
  });
});
