import assert from "node:assert/strict";
import { runTrial, seededTrial, sumOf } from "../../../bench/sites/trial.js";
import { scanOptions } from "../../../modules/mbus/scan/options.js";
import { explainProblem } from "../../../modules/mbus/scan/problems.js";
import { Random } from "../../../simulator/random.js";
import { siteMeters } from "../../../simulator/sites.js";
import { assertComplete, BusFixture, sending } from "../bus-fixture.js";

function batches(count, conditions = {}) {
  const site = new BusFixture(conditions);
  site.wire.add(...siteMeters(site.clock, { layout: "batches", count }));
  return site;
}

describe("a scan reports", () => {
  it("a collision that it cannot resolve with its mask, and goes on", async () => {
    const site = new BusFixture();
    for (const start of [5, 77]) site.connect({ id: 0x12345671, manufacturer: 0x1593, start });
    const other = site.connect({ id: 0x12345679 });
    const { found, problems } = await site.scan();
    assert.deepEqual(
      [found, problems],
      [[other.secondary], [{ code: "collision", address: "1234567193150107", baud: 2400 }]],
    );
    assert.match(explainProblem(problems[0]), /secondary address 1234567193150107 at 2400 baud/);
  });

  it("a primary address that is shared with a meter which cannot be selected", async () => {
    const site = new BusFixture();
    const selectable = site.connect({ id: 1, primary: 4 });
    site.connect({ id: 2, primary: 4, selection: "none" });
    const { found, problems } = await site.scan({ method: "both" });
    assert.deepEqual([found, problems], [[selectable.secondary], [{ code: "collision", address: 4, baud: 2400 }]]);
  });

  it("the id of a meter that acknowledges and sends nothing", async () => {
    const site = new BusFixture();
    site.connect({ id: 0x12345678 }, sending(undefined));
    const { found, problems } = await site.scan();
    assert.deepEqual([found, problems], [[], [{ code: "no-data", address: "12345678FFFFFFFF", baud: 2400 }]]);
  });

  it("a stray byte at every address as one fault, and finds the meters behind it", async () => {
    const site = batches(6, { strayBytes: 1 });
    const { found, problems } = await site.scan({ method: "both" });
    assert.deepEqual([found, problems], [site.secondaries, [{ code: "stray-bytes", address: null, baud: 2400 }]]);
  });

  for (const method of ["secondary", "primary"]) {
    it(`constant noise as a wiring fault within a minute, by ${method} address`, async () => {
      for (const junk of [4, 30, 300]) {
        const site = batches(3, { junk });
        const scan = site.newScan({ method }, () => assert.fail("A meter was found in noise."));
        await assert.rejects(site.clock.run(scan.run()), { code: "bus-noise", message: /short circuit/ });
        assert.ok(site.clock.uptime() < 60_000, `${junk} bytes: ${site.clock.uptime()} ms`);
      }
    });
  }

  it("progress that rises steadily to 1, and each meter when it is found", async () => {
    const site = batches(60);
    const steps = [];
    const scan = site.newScan({}, () => steps.push([scan.progress.done, site.clock.uptime()]));
    await site.clock.run(scan.run());
    assert.deepEqual([steps.length, scan.progress.done], [60, 1]);
    for (const [index, [done, time]] of steps.entries()) {
      assert.ok(done >= (steps[index - 1]?.[0] ?? 0) && Math.abs(done - time / site.clock.uptime()) < 0.25);
    }
  });
});

describe("a scan", () => {
  it("stops within one request, and keeps what it has found", async () => {
    const site = batches(60);
    const scan = site.newScan();
    site.clock.after(30_000, () => scan.stop());
    assert.equal(await site.clock.run(scan.run()), false);
    assert.ok(site.clock.uptime() < 30_500 && scan.findings.count > 5 && scan.findings.count < 60);
  });

  it("is exact though interference damages one answer in twenty", async () => {
    for (let seed = 1; seed <= 10; seed++) {
      const random = new Random(seed);
      const flip = (answer, at) => answer.with(at, answer[at] ^ (1 << random.integer(0, 7)));
      const tamper = (answer) => (random.chance(0.05) ? flip(answer, random.integer(0, answer.length - 1)) : answer);
      const site = batches(20, { tamper });
      const { found, problems } = await site.scan();
      assert.deepEqual([found, problems], [site.secondaries, []]);
    }
  });

  it("asks most meters of a delivery for one telegram of their own, and all for more when it is patient", async () => {
    async function readOnce(options) {
      const site = batches(60);
      const counts = new Map();
      site.wire.conditions.tamper = (answer, meter) => {
        const isAlone = site.wire.meters.filter(({ selected }) => selected).length === 1;
        if (answer.length > 1 && isAlone) counts.set(meter, (counts.get(meter) ?? 0) + 1);
        return answer;
      };
      await assertComplete(site, options);
      return [...counts.values()].filter((count) => count === 1).length;
    }
    // All but the first of each of the three batches.
    assert.deepEqual([await readOnce({}), await readOnce({ patient: true })], [57, 0]);
  });

  it("ends when the converter is unplugged", async () => {
    const site = batches(12);
    site.clock.after(5000, () => site.wire.unplug());
    await assert.rejects(site.scan(), { code: "line-down" });
  });

  it("tries one rate only where the converter sets it", async () => {
    const site = batches(1);
    await site.read(0);
    site.wire.line.fixedBaud = true;
    site.connect({ id: 1, baud: 9600 });
    assert.equal((await site.scan({ bauds: undefined })).found.length, 1);
  });

  it("spends seconds, not minutes, on a further rate at which nothing answers", async () => {
    const [one, three] = [batches(3), batches(3)];
    await one.scan({ method: "both" });
    await three.scan({ method: "both", bauds: undefined });
    assert.ok(three.clock.uptime() - one.clock.uptime() < 25_000);
  });

  it("is not slowed down by one late byte", async () => {
    const [undisturbed, disturbed] = [batches(12), batches(12)];
    disturbed.wire.inject(Uint8Array.of(0xfd), 2400, 1500);
    await undisturbed.scan();
    await disturbed.scan();
    assert.ok(disturbed.clock.uptime() - undisturbed.clock.uptime() < 2500);
  });

  it("refuses options that make no sense", () => {
    assert.throws(() => scanOptions({ bauds: [] }), { code: "no-baud-rate" });
    assert.throws(() => scanOptions({ bauds: [2401] }), { code: "invalid-field" });
    assert.throws(() => scanOptions({ mask: "1234" }), { code: "invalid-field" });
    assert.throws(() => scanOptions({ mask: "1234FFFF", method: "primary" }), { code: "mask-needs-secondary" });
  });
});

describe("over seeded sites", () => {
  async function verdict(sites, options) {
    const verdicts = [];
    for (let seed = 1; seed <= sites; seed++) verdicts.push(await runTrial(seededTrial(seed, options)));
    return sumOf(verdicts);
  }

  it("a scan of a loss-free bus is exact, and every reading is its meter's", async () => {
    const { meters, readings, ...faults } = await verdict(50, {});
    assert.deepEqual(faults, { missed: 0, invented: 0, falseAlarms: 0, misbooked: 0, unread: 0, talkedOver: 0 });
    assert.ok(readings === meters && meters > 1000);
  });

  it("a patient scan misses fewer than 1 in 1,000 and invents none, though one answer in fifty is lost", async () => {
    const { missed, invented, misbooked, meters } = await verdict(80, { loss: 0.02, patient: true, largest: 60 });
    assert.deepEqual([invented, misbooked], [0, 0]);
    assert.ok(meters > 1000 && missed < meters / 1000, `${missed} of ${meters}`);
  });
});
