import assert from "node:assert/strict";
import { framed, integer, manufacturerCode } from "../../../simulator/coding.js";
import { demoMeters } from "../../../simulator/devices/index.js";
import { GenericMeter } from "../../../simulator/generic-meter.js";
import { siteMeters } from "../../../simulator/sites.js";
import { assertComplete, BusFixture, idOf, sending, siteOf } from "../bus-fixture.js";

const UNUSED = { start: 0, rate: 0 };
const ELS = manufacturerCode("ELS");

describe("a scan finds", () => {
  for (const method of ["secondary", "primary", "both"]) {
    it(`the five devices, each slave once, by method ${method} at the three usual rates`, async () => {
      const site = new BusFixture();
      site.wire.add(...demoMeters(site.clock));
      await assertComplete(site, { method, bauds: undefined });
    });

    it(`several meters at one primary address, by method ${method}`, async () => {
      await assertComplete(siteOf([1, 2, 3].map((id) => ({ id, primary: 7 }))), { method });
    });
  }

  it("nothing on an empty bus", () => assertComplete(siteOf([]), { method: "both" }));

  it("hex digits anywhere in an id", () =>
    assertComplete(siteOf([0x0500023e, 0x0500023a, 0x0500024e, 0xe500023e, 0xabcdeabc])));

  it("ids with the wildcard as a digit, where other digits tell them apart", async () => {
    await assertComplete(siteOf([0x1234567f, 0x22345611]));
  });

  const id = 0x12345678;
  for (const [difference, meters] of [
    [
      "media",
      [
        { id, medium: 6 },
        { id, medium: 7 },
        { id, medium: 0x80 },
      ],
    ],
    [
      "versions",
      [
        { id, version: 1 },
        { id, version: 0xc8 },
      ],
    ],
    ["common manufacturers", ["ELS", "KAM", "ZRI"].map((name) => ({ id, manufacturer: manufacturerCode(name) }))],
    ["unknown manufacturers", ["QWX", "YUK"].map((name) => ({ id, manufacturer: manufacturerCode(name) }))],
    ["manufacturers, one with version FF", [{ id }, { id, manufacturer: ELS, version: 0xff }]],
  ]) {
    it(`one id under different ${difference}`, () => assertComplete(siteOf([...meters, 0x12345688])));
  }

  it("a meter that knows only its primary address", async () => {
    const site = siteOf([
      { id: 1, primary: 9, selection: "none" },
      { id: 2, primary: 250 },
    ]);
    const { meters } = await site.scan({ method: "both" });
    assert.deepEqual(
      meters.map(({ primary, selectable }) => [primary, selectable]),
      [
        [250, true],
        [9, false],
      ],
    );
  });

  it("meters with one secondary address by their primary ones", async () => {
    const site = siteOf([
      { id, primary: 1, start: 5 },
      { id, primary: 2, start: 77 },
    ]);
    const { meters } = await site.scan({ method: "primary" });
    assert.deepEqual(
      meters.map(({ primary, selectable }) => [primary, selectable]),
      [
        [1, false],
        [2, false],
      ],
    );
  });

  it("a meter with a fixed structure, and meters whose telegrams have no identity", async () => {
    const site = new BusFixture();
    site.connect({ id, primary: 1 }, sending([0x73, 0x78, 0x56, 0x34, 0x12, 1, 0, 0xe9, 0x7e, ...Array(8).fill(1)]));
    site.connect({ id: 0x20000001, primary: 2 }, sending([0x78, 0x01, 0x13, 5]));
    site.connect({ id: 3, primary: 3, selection: "none" }, sending([0x78, 0x01, 0x13, 6]));
    const { meters, problems } = await site.scan({ method: "both" });
    const expected = [
      ["20000001FFFFFFFF", 2],
      ["12345678FFFFFF07", 1],
      [null, 3],
    ];
    assert.deepEqual([meters.map(({ secondary, primary }) => [secondary, primary]), problems], [expected, []]);
  });

  it("each meter's baud rate, among the usual ones or those named", async () => {
    const site = siteOf([300, 1200, 2400, 9600].map((baud, index) => ({ id: index, baud })));
    const bauds = async (options) => (await site.scan(options)).meters.map(({ baud }) => baud);
    assert.deepEqual(await bauds({ bauds: undefined }), [2400, 9600, 300]);
    assert.deepEqual(await bauds({ bauds: [1200] }), [1200]);
  });

  it("only what its mask matches", async () => {
    const site = siteOf([0x12340001, 0x12340011, 0x12350001, { id: 0x12340002, kind: "gas" }]);
    assert.deepEqual((await site.scan({ mask: "1234ffff" })).found, site.secondaries.slice(0, 3));
    assert.deepEqual((await site.scan({ mask: "FFFFFFFFFFFFFF03" })).found, [site.secondaries[1]]);
  });

  it("a meter that is always late, and says so", async () => {
    const site = siteOf([1, { id: 2, answerDelay: 1900 }]);
    assert.deepEqual(
      (await site.scan()).meters.map(({ late }) => late),
      [false, true],
    );
    assert.equal(site.wire.statistics.talkedOver, 0);
  });

  it("a meter that is late only with its data, when it is patient", async () => {
    class SlowWithData extends GenericMeter {
      hear(request) {
        this.answerDelay = request.kind === "REQ_UD2" ? 2000 : 20;
        return super.hear(request);
      }
    }
    const site = siteOf([0x11, 0x22]);
    site.connect({ id: 0x21 }, SlowWithData);
    await assertComplete(site, { patient: true });
  });

  it("every meter whichever one answer is lost, when it is patient", async () => {
    for (let lost = 1; lost <= 50; lost++) {
      let answers = 0;
      const site = siteOf([0x11, 0x21, 0x32], { tamper: (answer) => (++answers === lost ? undefined : answer) });
      await assertComplete(site, { patient: true });
    }
  });

  it("a meter whose answer was lost early, once the bus has shown loss", async () => {
    const site = siteOf([1, 2, 9]);
    // Meter 1 misses the selection that singles it out. Later, meter 9's telegram has to be asked for twice.
    const losses = [(answer) => answer.length === 1 && site.sent.at(-1).includes("52 F1"), (answer) => answer[7] === 9];
    site.wire.conditions.tamper = (answer) => (losses[0]?.(answer) ? void losses.shift() : answer);
    await assertComplete(site);
    assert.equal(losses.length, 0);
  });
});

describe("a scan detects answers that merge into a valid frame", () => {
  /** Tries access numbers until the two meters' next answers merge cleanly. */
  async function mergingSite(one, other, accessNumbers = (number) => [number, number]) {
    const prepared = (number) => {
      const site = siteOf([one, other], { reportsFaults: false });
      for (const [index, meter] of site.wire.meters.entries()) meter.accessNumber = accessNumbers(number)[index];
      return site;
    };
    for (let number = 0; number < 65_536; number++) {
      const trial = prepared(number);
      const merged = await trial.read(0).catch(() => undefined);
      if (merged && !trial.failures.length) return { site: () => prepared(number), mergedId: idOf(merged) };
    }
    assert.fail("The answers never merge.");
  }

  for (const method of ["secondary", "primary"]) {
    it(`that names a meter which does not exist, by ${method} address`, async () => {
      const { site, mergedId } = await mergingSite({ id: 0x5010, ...UNUSED }, { id: 0x5020, ...UNUSED });
      assert.equal(mergedId, "00005000");
      await assertComplete(site(), { method });
    });

    it(`that hides a meter with the same values, by ${method} address`, async () => {
      const { site, mergedId } = await mergingSite({ id: 0x5003, ...UNUSED }, { id: 0x5013, ...UNUSED });
      assert.equal(mergedId, "00005003");
      await assertComplete(site(), { method });
    });
  }

  it("that hides a meter with other values", async () => {
    const [one, other] = [
      { id: 0x5003, start: 0x15, rate: 0 },
      { id: 0x5013, start: 0x28, rate: 0 },
    ];
    const { site, mergedId } = await mergingSite(one, other, (number) => [number & 0xff, number >> 8]);
    assert.equal(mergedId, "00005003");
    await assertComplete(site());
  });

  it("that is the same each time, because so many meters have cleared its bits", async () => {
    for (let accessNumber = 0; accessNumber < 255; accessNumber++) {
      const site = siteOf([0x05, 0x15]);
      const [first, second] = site.wire.meters;
      first.accessNumber = accessNumber;
      const identity = [...integer(first.id, 4), ...integer(first.manufacturer, 2), 1, 7];
      const merged = framed([0x08, 0, 0x72, ...identity, 0, 0, 0, 0]);
      site.wire.conditions.tamper = (answer) =>
        answer.length > 1 && first.selected && second.selected ? merged : answer;
      await assertComplete(site, { mask: "000000F5" });
    }
  });

  it("and does not take for one a meter whose access number jumps about", async () => {
    class Erratic extends GenericMeter {
      telegram(index) {
        this.accessNumber = (this.accessNumber * 37 + 11) % 256;
        return super.telegram(index);
      }
    }
    const site = siteOf([0x22]);
    site.connect({ id: 0x11 }, Erratic);
    await assertComplete(site);
  });

  it("on a new site, whatever the access numbers", async () => {
    for (let accessNumber = 0; accessNumber < 256; accessNumber += 15) {
      const site = new BusFixture({ reportsFaults: false });
      site.wire.add(...siteMeters(site.clock, { layout: "new", count: 45, seed: accessNumber }));
      for (const meter of site.wire.meters) meter.accessNumber = accessNumber;
      await assertComplete(site);
    }
  });
});
