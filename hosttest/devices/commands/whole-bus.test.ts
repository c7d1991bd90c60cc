import assert from "node:assert/strict";
import { CommandLineContext } from "../../../host/command-line-context.js";
import { HOUR, MINUTE } from "../../../modules/base/time.js";
import { BusCommandRun } from "../../../modules/devices/commands/bus-command-run.js";
import { Bus } from "../../../modules/mbus/master/bus.js";
import { Simulated2wr4 } from "../../../simulator/devices/2wr4.js";
import { SimulatedPadPuls } from "../../../simulator/devices/padpuls.js";
import { simulatedPlMaster } from "../../../simulator/devices/plmaster.js";
import { SimulatedTmpA } from "../../../simulator/devices/tmp-a.js";
import { GenericMeter } from "../../../simulator/generic-meter.js";
import { BusFixture } from "../../mbus/bus-fixture.js";
import { CommandFixture } from "../command-fixture.js";

describe("giving addresses to the meters at address 0", () => {
  let fixture;
  beforeEach(() => {
    fixture = new CommandFixture();
  });

  it("gives each a free one, past listed, unlisted and unselectable meters", async () => {
    await fixture.install(fixture.connect({ id: 0x11111111, primary: 1 }));
    fixture.connect({ id: 0x22222222, primary: 2 });
    fixture.connect({ id: 0x33333333, primary: 4, selection: "none" });
    const padPuls = new SimulatedPadPuls(fixture.clock, { id: 0x31770501 });
    const fresh = [...padPuls.ports, new SimulatedTmpA(fixture.clock, { id: 0x70112345 })];
    fixture.wire.add(...fresh);
    await fixture.install(fresh[4], { address: "70112345" });
    fresh.push(fixture.connect({ id: 0x44444444, selection: "none" }));

    const result = await fixture.busCommand("assign-addresses");
    assert.equal(result.verified, true);
    assert.deepEqual(fresh.map(({ primary }) => primary).sort(), [3, 5, 6, 7, 8, 9]);
    for (const meter of fresh) {
      assert.equal(result.meters.find(({ secondary }) => secondary === meter.secondary).primary, meter.primary);
    }
    assert.deepEqual([fixture.entry(2).address, fixture.entry(2).primary], ["70112345", fresh[4].primary]);
  });

  it("moves the entry of a meter that was polled at address 0, and shows its bytes in a dry run", async () => {
    await fixture.install(fixture.connect({ id: 0x11111111 }));
    const dry = await fixture.busCommand("assign-addresses", { first: 100 }, { dryRun: true });
    assert.deepEqual([dry.telegrams[1], fixture.heard], ["68 06 06 68 53 FD 51 01 7A 64 80 16", []]);
    await fixture.busCommand("assign-addresses", { first: 100 });
    assert.deepEqual([fixture.written, fixture.entry(1).address], [["68 06 06 68 53 FD 51 01 7A 64 80 16"], "100"]);
  });

  it("tells why a meter stays at 0, and goes on with the others", async () => {
    const padPuls = new SimulatedPadPuls(fixture.clock, { id: 0x31770501 });
    padPuls.writeProtected = true;
    fixture.wire.add(padPuls.ports[0], ...simulatedPlMaster(fixture.clock, { stem: 0x420815, sensors: 1 }));
    const plain = fixture.connect({ id: 0x11111119 });
    const { problem, meters } = await fixture.busCommand("assign-addresses");
    assert.deepEqual(meters.map((meter) => meter.problem).sort(), ["cannot-address", "write-protected", undefined]);
    assert.deepEqual([problem.details, plain.primary], [{ failed: 2, total: 3 }, 1]);
  });

  it("finds them at 9600 and 300 baud too, though all listed meters work at 2400", async () => {
    await fixture.install(fixture.connect({ id: 0x11111111, primary: 1 }));
    const meters = [
      { id: 0x22222222, baud: 9600 },
      { id: 0x33333333, baud: 9600 },
      { id: 0x44444444, baud: 300, selection: "none" },
    ].map((meter) => fixture.connect(meter));
    const result = await fixture.busCommand("assign-addresses");
    assert.deepEqual([result.verified, meters.map(({ primary }) => primary)], [true, [2, 3, 4]]);
  });

  it("gives no address that a meter at another baud rate has", async () => {
    fixture.connect({ id: 0x11111111, primary: 1, baud: 9600, selection: "none" });
    const meter = fixture.connect({ id: 0x22222222 });
    await fixture.busCommand("assign-addresses");
    assert.equal(meter.primary, 2);
  });

  it("works at one rate only behind a converter that sets it, even if the line opens after the command began", async () => {
    const { clock, wire } = new BusFixture();
    const meter = new GenericMeter(clock, { id: 0x11111111 });
    wire.add(meter);
    const bauds = new Set();
    wire.onRequest = ({ baud }) => bauds.add(baud);
    const openLine = async (listener) => Object.assign(await wire.openLine(listener), { fixedBaud: true });
    const context = new CommandLineContext(new Bus({ openLine, clock }));
    await clock.run(new BusCommandRun(context, { name: "assign-addresses", confirm: true }).run());
    assert.deepEqual([meter.primary, [...bauds]], [1, [2400]]);
  });

  it("waits for a meter that answers late", async () => {
    const meter = fixture.connect({ id: 0x11111111, answerDelay: 900 });
    assert.deepEqual([(await fixture.busCommand("assign-addresses")).verified, meter.primary], [true, 1]);
  });

  it("fails if a listed meter at address 0 does not answer", async () => {
    const silent = fixture.connect({ id: 0x11111111 });
    await fixture.install(silent, { address: "11111111" });
    fixture.wire.remove(silent);
    const { ok, meters } = await fixture.busCommand("assign-addresses");
    assert.deepEqual(
      [ok, meters],
      [false, [{ number: 1, secondary: silent.secondary, primary: 0, problem: "no-answer" }]],
    );
  });

  it("stops when the addresses run out", async () => {
    const meters = [fixture.connect({ id: 0x11111111 }), fixture.connect({ id: 0x22222222 })];
    const { problem } = await fixture.busCommand("assign-addresses", { first: 250 });
    assert.deepEqual([problem.code, meters.map(({ primary }) => primary).sort()], ["no-free-address", [0, 250]]);
  });
});

describe("freezing all meters", () => {
  /** One litre a second. */
  const FAST = { perDay: 86_400, daily: 0 };
  let fixture;
  let meters;
  beforeEach(async () => {
    fixture = new CommandFixture();
    meters = [1, 2].map(
      (primary) => new SimulatedTmpA(fixture.clock, { id: 0x70000000 + primary, primary, long: true, rhythm: FAST }),
    );
    for (const meter of meters) await fixture.install(meter);
  });

  it("reads the values of one moment, though the meters are read in turn", async () => {
    await fixture.install(new Simulated2wr4(fixture.clock, { id: 0x65120784, primary: 3 }));
    let litres;
    const { onRequest } = fixture.wire;
    fixture.wire.onRequest = (request, frame) => {
      if (request.ci === 0x54) litres ??= meters[0].litres;
      onRequest(request, frame);
    };
    const result = await fixture.busCommand("freeze-all");
    const frozen = { value: litres / 1000, unit: "m³" };
    assert.deepEqual(
      fixture.heard.slice(0, 2),
      [2400, 300].map((baud) => ({ kind: "SND_UD", hex: "68 03 03 68 53 FF 54 A6 16", baud })),
    );
    assert.deepEqual(
      [result.verified, result.meters.map((meter) => meter.frozen)],
      [true, [frozen, frozen, undefined]],
    );
    assert.ok(meters[1].litres > litres);
  });

  it("reports a missed freeze although the meter was frozen earlier that day", async () => {
    await fixture.busCommand("freeze-all");
    await fixture.pass(HOUR + MINUTE);
    const hear = meters[1].hear.bind(meters[1]);
    meters[1].hear = (request) => (request.ci === 0x54 ? undefined : hear(request));
    const result = await fixture.busCommand("freeze-all");
    assert.deepEqual(
      result.meters.map(({ problem }) => problem),
      [undefined, "not-taken"],
    );
  });

  it("is not misled by a poll between the freeze and the reading", async () => {
    const { done, run: call } = fixture.commandRunner.start({ name: "freeze-all", confirm: true });
    await fixture.run(Promise.all([fixture.logger.readNow(2), fixture.logger.readNow(2), done]));
    assert.equal(call.result().verified, true);
  });

  it("reports a silent meter and reads the rest", async () => {
    fixture.wire.remove(meters[0]);
    const result = await fixture.busCommand("freeze-all");
    assert.deepEqual([result.ok, result.meters.map(({ problem }) => problem)], [false, ["no-answer", undefined]]);
  });

  it("runs one command at a time, and forgets its result after half an hour", async () => {
    const order = { name: "freeze-all", confirm: true };
    const { run: call, done } = fixture.commandRunner.start(order);
    assert.throws(() => fixture.commandRunner.start(order), { code: "command-running" });
    await fixture.run(done);
    assert.equal(fixture.commandRunner.lastRun("freeze-all"), call);
    await fixture.pass(31 * MINUTE);
    assert.equal(fixture.commandRunner.lastRun("freeze-all"), undefined);
  });
});
