import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HostClock } from "../../host/adapters/clock.js";
import { serveBus } from "../../host/simulation.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { until } from "../blackbox/site.js";

describe("tallybus serve", () => {
  let folder;
  let children;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "tallybus-"));
    children = [];
  });
  afterEach(() => {
    for (const child of children) child.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  });

  /** Resolves once the command has printed its URL or has ended. */
  async function serve(args, password = "") {
    const env = { ...process.env, TALLYBUS_PASSWORD: password, XDG_DATA_HOME: folder };
    const child = spawn(process.execPath, ["dist/tallybus.js", "serve", "--listen", "127.0.0.1:0", ...args], { env });
    children.push(child);
    const run = { output: "", errors: "", ended: once(child, "close").then(([status]) => (run.status = status)) };
    child.stdout.on("data", (text) => (run.output += text));
    child.stderr.on("data", (text) => (run.errors += text));
    await until(() => run.output || run.status !== undefined, "the URL");
    run.url = /http:\/\/[\d.:]+/.exec(run.output)?.[0];
    run.get = async (path) => (await fetch(run.url + path)).json();
    run.send = (method, path, body) =>
      fetch(run.url + path, { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
    run.stop = () => child.kill("SIGTERM") && run.ended;
    return run;
  }

  it("shows a building with its history as a demo, and keeps its data in --data", async () => {
    const demo = await serve(["--demo", "--data", folder]);
    const status = await demo.get("/api/status");
    assert.deepEqual([status.demo, status.outputs.gatewayId], [true, "demo"]);
    const meters = await demo.get("/api/meters");
    assert.equal(new Set(meters.slice(0, 10).map(({ model }) => model)).size, 5);
    assert.equal(meters.filter(({ flat }) => flat === "Flat 1").length, 3);
    const { rows } = await demo.get("/api/report");
    const namesOf = (wanted) => rows.filter(wanted).map(({ name }) => name);
    assert.deepEqual(
      namesOf(({ basis }) => basis === "estimated"),
      ["Flat 1 hot water"],
    );
    assert.deepEqual(
      namesOf(({ exchange }) => exchange),
      ["Flat 2 heating", "Flat 2 heating"],
    );
    const [, firstRow] = (await (await fetch(`${demo.url}/api/export.csv?meter=1`)).text()).split("\r\n");
    assert.ok(Date.parse(firstRow.split(",")[0]) < Date.now() - 21 * 86_400_000, firstRow);
    await demo.send("PATCH", "/api/meters/1", { name: "Renamed" });
    assert.equal(await demo.stop(), 0);

    assert.equal((await (await serve(["--demo", "--data", folder])).get("/api/meters/1")).name, "Renamed");
  });

  it("polls through a TCP converter, and lets no second server share its store", async () => {
    const clock = new HostClock();
    const bus = new SimulatedBus(clock);
    bus.add(new GenericMeter(clock, { id: 0x12345678, primary: 5, start: 1234567, rate: 0 }));
    const converter = await serveBus(bus, 0);
    try {
      const args = ["--port", `tcp://127.0.0.1:${converter.port}`];
      const server = await serve(args);
      await server.send("POST", "/api/meters", { address: 5 });
      const [volume] = await until(async () => (await server.get("/api/meters/1")).records);
      assert.equal(volume.value, 1234.567);

      const second = await serve(args);
      assert.equal(second.status, 1);
      assert.match(second.errors, /in use/);
    } finally {
      converter.close();
    }
  });

  it("asks for TALLYBUS_PASSWORD when it is set, and keeps serving while the converter is missing", async () => {
    const { url } = await serve(["--port", join(folder, "ttyUSB0")], "a long password");
    assert.equal((await fetch(`${url}/api/meters`)).status, 401);
    const headers = { authorization: `Basic ${btoa("admin:a long password")}` };
    await until(async () => (await (await fetch(`${url}/api/status`, { headers })).json()).bus.state === "down");
  });

  it("leaves a file alone that is no store", async () => {
    writeFileSync(join(folder, "store.img"), "The tenants' addresses");
    const { status, errors } = await serve(["--port", join(folder, "ttyUSB0"), "--data", folder]);
    assert.equal(status, 1);
    assert.match(errors, /store\.img/);
    assert.equal(readFileSync(join(folder, "store.img"), "utf8"), "The tenants' addresses");
  });

  it("ends with status 2 when it is called wrongly", async () => {
    const calls = [
      [[], /--port or --demo/],
      [["--demo", "--listen", "localhost"], /HOST:PORT/],
      [["--demo", "--mqtt", "mqtt://"], /mqtt/],
    ];
    for (const [args, message] of calls) {
      const { status, errors } = await serve(args);
      assert.equal(status, 2, errors);
      assert.match(errors.split("\n")[0], message);
    }
  });
});
