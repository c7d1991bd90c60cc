import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../modules/base/time.js";
import { ScanSession } from "../../modules/logger/scan-session.js";
import { siteMeters } from "../../simulator/sites.js";
import { Rig } from "./rig.js";

describe("a scan session", () => {
  let rig;
  let session;
  beforeEach(() => {
    rig = new Rig();
    session = new ScanSession(rig);
  });

  async function scan(options = {}) {
    session.start({ bauds: [2400], ...options });
    while (session.status().state === "running") await rig.pass(MINUTE);
  }

  const add = (input = {}) => rig.run(session.add(input));
  const listed = () => [...rig.logger.meters.entries()];

  it("lists each meter so that it can be read: by its address, baud rate and timeout", async () => {
    rig.connect({ id: 0x11, manufacturer: 0x1593 });
    rig.connect({ id: 0x12, manufacturer: 0x1593, answerDelay: 900 });
    rig.connect({ id: 0x13, primary: 9, selection: "none", baud: 9600 });
    await scan({ bauds: [2400, 9600] });
    assert.deepEqual(await add({ interval: 900 }), { added: 3, alreadyListed: 0 });
    assert.deepEqual(
      listed().map(({ address, baud, timeout, interval }) => [address, baud, timeout, interval]),
      [
        ["0000001193150107", 2400, null, 900],
        ["0000001293150107", 2400, 2200, 900],
        ["9", 9600, null, 900],
      ],
    );
    await rig.pass(MINUTE);
    assert.equal(rig.logger.status().meters.ok, 3);
  });

  it("adds only what is chosen, and no meter twice, however it is listed", async () => {
    for (const id of [1, 2, 3, 4]) rig.connect({ id, primary: id });
    rig.logger.meters.add({ address: "00000001" });
    await scan();
    rig.logger.meters.add({ address: 2 });
    assert.deepEqual(
      [...session.meters()].map((meter) => meter.listed),
      [1, 2, null, null],
    );
    assert.deepEqual(await add({ meters: [1, 3] }), { added: 1, alreadyListed: 1 });
    assert.deepEqual(await add(), { added: 1, alreadyListed: 3 });
    await assert.rejects(add({ meters: [4] }), { code: "no-such-finding" });
  });

  it("adds a full site, or nothing if the list has no room for all", async () => {
    rig.wire.add(...siteMeters(rig.clock, { layout: "batches", count: 250 }));
    await scan({ method: "secondary" });
    const { number } = rig.logger.meters.add({ address: 77 });
    await assert.rejects(add(), { code: "list-full" });
    assert.equal(listed().length, 1);
    rig.logger.meters.remove(number);
    assert.equal((await add()).added, 250);
  });

  it("lets polling go on during a scan", async () => {
    rig.wire.add(...siteMeters(rig.clock, { layout: "random", count: 60 }));
    const { number } = rig.logger.meters.add({ address: rig.wire.meters[0].secondary, interval: 10 });
    session.start({ method: "secondary", bauds: [2400] });
    await rig.pass(100_000);
    const { reads, ...failures } = rig.logger.health(number).counters;
    assert.deepEqual([session.status().state, reads >= 10, Math.max(...Object.values(failures))], ["running", true, 0]);
    await rig.pass(3 * MINUTE);
    assert.deepEqual([session.status().state, session.status().found], ["done", 60]);
  });

  it("runs one scan at a time, and keeps the results of one that was stopped", async () => {
    rig.connect({ id: 1 });
    await assert.rejects(add(), { code: "no-such-finding" });
    session.start({});
    assert.throws(() => session.start({}), { code: "scan-running" });
    await rig.pass(10_000);
    await rig.run(session.stop());
    await rig.pass(HOUR);
    const { state, found, seconds } = session.status();
    assert.deepEqual([state, found, seconds], ["stopped", 1, 10]);
  });

  it("shows why a scan failed, until the next begins", async () => {
    rig.wire.conditions.junk = 20;
    await scan();
    assert.deepEqual([session.status().state, session.status().error.code], ["failed", "bus-noise"]);
    rig.wire.conditions.junk = 0;
    await scan();
    assert.deepEqual([session.status().state, session.status().error], ["done", null]);
  });
});
