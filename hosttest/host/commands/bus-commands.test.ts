import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasLibmbus, runLibmbus } from "../../../bench/libmbus/libmbus.js";
import { HostClock } from "../../../host/adapters/clock.js";
import { hostLine } from "../../../host/adapters/line.js";
import { ProgressBar } from "../../../host/progress-bar.js";
import { serveBus } from "../../../host/simulation.js";
import { Bus } from "../../../modules/mbus/master/bus.js";
import { SimulatedBus } from "../../../simulator/bus.js";
import { GenericMeter } from "../../../simulator/generic-meter.js";
import { skipFor, skipWithout } from "../../blackbox/peers/programs.js";
import { until } from "../../blackbox/site.js";
import { idOf } from "../../mbus/bus-fixture.js";

/** The simulator shares this process, and a busy machine can hold its answers back. */
const PATIENTLY = ["--timeout", "3000"];

describe("the commands for a bus", () => {
  const cleanUps = [];
  afterEach(() => {
    for (const cleanUp of cleanUps.splice(0).reverse()) cleanUp();
  });

  function start(program, args) {
    const child = spawn(program, args);
    cleanUps.push(() => child.kill("SIGKILL"));
    const run = { child, output: "", errors: "" };
    child.stdout.on("data", (text) => (run.output += text));
    child.stderr.on("data", (text) => (run.errors += text));
    run.ended = once(child, "close").then(([status]) => ({ ...run, status }));
    return run;
  }

  const tallybus = (...args) => start(process.execPath, ["dist/tallybus.js", ...args]);

  /** A water meter at 12.345 m³ and a gas meter, behind a TCP port. */
  async function converter(baud, conditions = {}) {
    const clock = new HostClock();
    const wire = new SimulatedBus(clock, conditions);
    wire.add(new GenericMeter(clock, { id: 0x0500023e, primary: 5, start: 12_345, rate: 0, baud }));
    wire.add(new GenericMeter(clock, { id: 0x05000230, primary: 6, kind: "gas", baud }));
    const server = await serveBus(wire, 0, { baud });
    cleanUps.push(() => server.close());
    return { wire, number: server.port, port: `tcp://127.0.0.1:${server.port}?latency=150` };
  }

  async function pseudoTerminal(tcpPort, path = undefined) {
    const folder = mkdtempSync(join(tmpdir(), "tallybus-"));
    cleanUps.push(() => rmSync(folder, { recursive: true }));
    const link = path ?? join(folder, "tty");
    const socat = start("socat", [`pty,raw,echo=0,link=${link}`, `tcp:127.0.0.1:${tcpPort},nodelay`]);
    await until(() => existsSync(link), "the pseudo-terminal");
    return { path: link, unplug: () => socat.child.kill() && socat.ended };
  }

  describe("on a pseudo-terminal", () => {
    before(function () {
      skipWithout(this, "socat");
    });

    for (const address of ["5", "0500023e", "0500023E374D0107"]) {
      it(`read the meter with address ${address}`, async () => {
        const { path } = await pseudoTerminal((await converter(2400, { echo: true })).number);
        const { status, output, errors } = await tallybus("read", "--port", path, address, "--json", ...PATIENTLY)
          .ended;
        assert.deepEqual([status, errors], [0, ""]);
        const { id, medium, records } = JSON.parse(output);
        assert.deepEqual([id, medium, records[0].value, records[0].unit], ["0500023E", "water", 12.345, "m³"]);
      });
    }

    it("find the converter again after it was unplugged", async () => {
      const { number } = await converter(9600);
      const terminal = await pseudoTerminal(number);
      const clock = new HostClock();
      const bus = new Bus({ openLine: hostLine(terminal.path, clock), clock });
      cleanUps.push(() => bus.close());
      const read = () => bus.run("user", (master) => master.readout({ address: 5, baud: 9600, timeout: 3000 }));
      await read();
      await terminal.unplug();
      await assert.rejects(read(), { code: "line-down" });
      await pseudoTerminal(number, terminal.path);
      assert.equal(idOf(await read()), "0500023E");
    });
  });

  it("read several meters, go on past a silent one, and stamp each reading with its time", async () => {
    const { port } = await converter(9600);
    const before = Math.floor(Date.now() / 1000) * 1000;
    const { status, output, errors } = await tallybus(
      "read",
      "--port",
      port,
      "-b",
      "9600",
      "5",
      "77",
      "6",
      "--json",
      "--timeout",
      "1000",
    ).ended;
    const readings = JSON.parse(output);
    assert.deepEqual(
      readings.map(({ id }) => id),
      ["0500023E", "05000230"],
    );
    for (const { readAt } of readings)
      assert.ok(Date.parse(readAt) >= before && Date.parse(readAt) <= Date.now(), readAt);
    assert.match(errors, /^77: No answer/);
    assert.equal(status, 1);
  });

  it("send each --before, in order", async () => {
    const { port, wire } = await converter(9600);
    const [meter] = wire.meters;
    const heard = [];
    const hear = meter.hear.bind(meter);
    meter.hear = (request, ...rest) => heard.push(request) && hear(request, ...rest);
    const { status } = await tallybus(
      "read",
      "--port",
      port,
      "-b",
      "9600",
      "5",
      "--before",
      "50",
      "--before",
      "50 10",
      ...PATIENTLY,
    ).ended;
    assert.equal(status, 0);
    assert.deepEqual(
      heard.filter(({ ci }) => ci === 0x50).map(({ data }) => [...data]),
      [[], [0x10]],
    );
  });

  it("read a meter as libmbus's XML", async () => {
    const { output } = await tallybus(
      "read",
      "--port",
      (await converter(9600)).port,
      "-b",
      "9600",
      "5",
      "--xml",
      ...PATIENTLY,
    ).ended;
    assert.match(output, /^<\?xml.*<Id>500023E<.*<Unit>m\^3<.*<Value>12.345000<.*<Timestamp>/s);
  });

  it("read what `simulate` serves, which ends on Ctrl-C", async () => {
    const simulator = tallybus("simulate", "--listen", "0", "--baud", "9600");
    const port = await until(() => /tcp:\S+/.exec(simulator.output)?.[0], "the simulator's port");
    const { output } = await tallybus("read", "--port", port, "--baud", "9600", "1", ...PATIENTLY).ended;
    assert.match(output, /Model +Elster TMP-A/);
    simulator.child.kill("SIGINT");
    assert.equal((await simulator.ended).status, 0);
  });

  it("scan, with the meters on standard output and a progress bar on standard error", async () => {
    const { port } = await converter(38400);
    const { status, output, errors } = await tallybus(
      "scan",
      "--port",
      port,
      "--baud",
      "38400",
      "--secondary",
      "--json",
    ).ended;
    const meters = JSON.parse(output).map(({ id, medium, primary, records }) => [id, medium, primary, records]);
    assert.deepEqual(meters, [
      ["05000230", "gas", 6, undefined],
      ["0500023E", "water", 5, undefined],
    ]);
    assert.match(errors, /^\[-+\] +0%.*Found 05000230.*\[#+\] 100%/s);
    assert.equal(status, 0);
  });

  it("print what a scan has found when it is interrupted", async () => {
    const scan = tallybus("scan", "--port", (await converter(38400)).port, "--baud", "38400");
    await until(() => scan.errors.includes("Found 05000230"), "the first meter");
    scan.child.kill("SIGINT");
    const { status, output } = await scan.ended;
    assert.match(output, /^Id +Manufacturer.*\n05000230 +SIG +gas +- +6 +05000230274D0103 +38400/);
    assert.equal(status, 1);
  });

  it("fail with status 1 and the next step", async () => {
    const { port } = await converter(38400);
    const [silent, missing] = await Promise.all([
      tallybus("read", "--port", port, "--baud", "38400", "9").ended,
      tallybus("scan", "--port", join(tmpdir(), "tallybus-no-such-port"), "--json").ended,
    ]);
    assert.deepEqual([silent.status, silent.output, missing.status, missing.output], [1, "", 1, ""]);
    assert.match(silent.errors, /^No answer from address 9 at 38400 baud\. Check the wiring/);
    assert.match(missing.errors, /cannot open .*tallybus-no-such-port.*Check the converter/);
  });

  it("refuse a wrong call with status 2", async () => {
    const calls = [
      "read 5",
      "read --port x",
      "read --port x 251",
      "read --port x --baud 2401 5",
      "read --port udp://x 5",
    ];
    calls.push("scan --port x --primary --secondary", "scan --port x --mask 12", "simulate --meters 251");
    const runs = await Promise.all(calls.map((call) => tallybus(...call.split(" ")).ended));
    assert.deepEqual(
      runs.map(({ status, output }) => [status, output]),
      calls.map(() => [2, ""]),
    );
  });

  it("serve a bus that libmbus can read", async function () {
    if (!hasLibmbus()) skipFor(this, "libmbus (npm run bench bus installs it)");
    const { readings } = await runLibmbus({ port: (await converter(9600)).number, read: [5], timeout: 900 });
    const [{ SlaveInformation, DataRecord }] = readings;
    assert.deepEqual([SlaveInformation.Manufacturer, DataRecord[0].Value], ["SIW", 12_345]);
  });
});

describe("the progress bar", () => {
  it("redraws one line on a terminal, cut to its width", () => {
    let text = "";
    const bar = new ProgressBar({ isTTY: true, columns: 38, write: (piece) => (text += piece) });
    bar.show(0.5, "12 found so far");
    bar.note("Found");
    assert.equal(text, "\r\x1b[K[############------------]  50%  12 f\r\x1b[KFound\n");
  });
});
