import assert from "node:assert/strict";
import { GenericMeter } from "../../../simulator/generic-meter.js";
import { siteMeters } from "../../../simulator/sites.js";
import { assertComplete, BusFixture, IgnoresLinkReset, siteOf, withoutOwnAddress } from "../bus-fixture.js";

describe("a scan finds meters", () => {
  describe("that answer a selection with address 253", () => {
    class Anonymous extends GenericMeter {
      hear(request) {
        return withoutOwnAddress(request, super.hear(request));
      }
    }

    for (const method of ["primary", "both"]) {
      it(`with their primary addresses, by method ${method}`, async () => {
        const site = siteOf(
          [
            { id: 0x11, primary: 4 },
            { id: 0x22, primary: 9 },
          ],
          {},
          Anonymous,
        );
        const scan = site.newScan({ method });
        await site.clock.run(scan.run());
        const { findings } = scan;
        const found = [0, 1]
          .map((index) => findings.get(index))
          .map(({ primary, selectable }) => [primary, selectable]);
        assert.deepEqual(found, [
          [4, true],
          [9, true],
        ]);
        assert.deepEqual([findings.count, findings.problems], [2, []]);
      });

      it(`and share one primary address, by method ${method}`, () =>
        assertComplete(siteOf([0x11, 0x22, 0x33], {}, Anonymous), { method }));
    }
  });

  describe("that ignore SND_NKE and cannot be selected", () => {
    const METER = { id: 0x11, primary: 17, selection: "none" };

    it("on a bus of their own", () => assertComplete(siteOf([METER], {}, IgnoresLinkReset), { method: "primary" }));

    it("among others, when it is patient", async () => {
      const site = siteOf([METER], {}, IgnoresLinkReset);
      site.connect({ id: 0x22, primary: 2 });
      await assertComplete(site, { method: "primary", patient: true });
    });
  });

  it("behind a converter that passes on one byte of a collision", async () => {
    const site = siteOf([0x11, 0x21, 0x32]);
    site.wire.conditions.tamper = (answer) =>
      site.wire.meters.filter((meter) => meter.selected).length > 1 ? Uint8Array.of(0xfd) : answer;
    await assertComplete(site);
  });

  it("whose access numbers stand still, so that one's telegram hides the other's every time", async () => {
    class Frozen extends GenericMeter {
      telegram() {
        this.accessNumber = 0;
        return this.variableData([0x01, 0x13, 0]);
      }
    }
    let hidden = 0;
    for (let version = 0; version < 64; version++) {
      const meters = [0x5003, 0x5013].map((id) => ({ id, version }));
      const merged = await siteOf(meters, { reportsFaults: false }, Frozen)
        .read(0)
        .catch(() => undefined);
      if (merged) hidden++;
      await assertComplete(siteOf(meters, { reportsFaults: false }, Frozen));
    }
    assert.ok(hidden > 0);
  });

  it("that hide behind one of a long run, with the same telegram but for bits of the id or the medium", async () => {
    for (const twin of [{ id: 0x10000357 }, { id: 0x10010157 }, { id: 0x90000157 }, { id: 0x10000157, medium: 0x17 }]) {
      const ids = [1, 2].flatMap((run) => Array.from({ length: 90 }, (_, n) => Number(`0x${run}0000${100 + n}`)));
      const site = siteOf(ids);
      const inFront = site.wire.meters.find(({ id }) => id === 0x10000157);
      const behind = site.connect(twin);
      const others = () => site.wire.meters.filter((meter) => meter.selected && meter !== behind);
      site.wire.conditions.tamper = (answer, meter) =>
        meter === behind && answer.length > 1 && inFront.selected && others().length === 1 ? undefined : answer;
      await assertComplete(site);
    }
  });

  it("that hide behind one of a short run, with a serial number close by", async () => {
    for (const twin of [0x10000155, 0x10000195, 0x10000315, 0x10000975]) {
      const site = siteOf([0x10000112, 0x10000113, 0x10000114, 0x10000115, 0x10000116]);
      const inFront = site.wire.meters[3];
      const behind = site.connect({ id: twin });
      site.wire.conditions.tamper = (answer, meter) =>
        meter === behind && answer.length > 1 && inFront.selected ? undefined : answer;
      await assertComplete(site);
    }
  });

  it("with the wildcard as a digit, where a collision was expected", async () => {
    await assertComplete(siteOf([0x10, 0x20, 0x30, 0x40, 0xf1]));
  });

  it("in long runs of serial numbers, and takes no stray byte for a hidden one", async () => {
    const site = new BusFixture({ strayBytes: 0.3 });
    site.wire.add(...siteMeters(site.clock, { layout: "batches", count: 150 }));
    const { found, problems } = await site.scan();
    assert.deepEqual([found, problems.filter(({ code }) => code !== "stray-bytes")], [site.secondaries, []]);
  });
});
