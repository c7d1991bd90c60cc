import assert from "node:assert/strict";
import { SimulatedTmpA } from "../../simulator/devices/tmp-a.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { startSite, until } from "./site.js";

const baud = 9600;
/** Keeps a busy machine from turning an answer into silence. */
const timeout = 3000;

describe("the bus, over HTTP", () => {
  let site;
  before(async () => {
    const meters = (clock) => [
      Object.assign(new SimulatedTmpA(clock, { id: 0x70112341, primary: 1 }), { baud }),
      new GenericMeter(clock, { id: 0x0500023e, primary: 2, kind: "gas", baud, telegrams: 2 }),
    ];
    site = await startSite({ meters });
  });
  after(() => site?.stop());

  it("is scanned, and what was found goes on the list and can be read at once", async () => {
    assert.equal((await site.get("/api/scan")).state, "idle");
    const started = await site.request("POST", "/api/scan", { method: "secondary", bauds: [baud] });
    assert.deepEqual([started.status, (await started.json()).state], [202, "running"]);
    assert.equal((await site.errorOf("POST", "/api/scan", {})).code, "scan-running");
    await until(async () => (await site.get("/api/scan")).state !== "running", "the scan's end");

    const { state, progress, meters } = await site.get("/api/scan");
    assert.deepEqual([state, progress.done], ["done", 1]);
    assert.deepEqual(meters.map(({ id, model, primary, baud }) => [id, model, primary, baud]).sort(), [
      ["0500023E", null, 2, baud],
      ["70112341", "Elster TMP-A", 1, baud],
    ]);
    assert.deepEqual((await site.get("/api/scan?skip=1")).meters, meters.slice(1));

    assert.deepEqual(await site.json("POST", "/api/scan/add", { meters: [1] }), { added: 1, alreadyListed: 0 });
    const { listed } = (await site.get("/api/scan")).meters[1];
    assert.equal((await site.json("POST", `/api/meters/${listed}/read`)).id, meters[1].id);
  });

  it("lets a scan be stopped", async () => {
    await site.json("POST", "/api/scan", { method: "primary", bauds: [baud] });
    assert.equal((await site.json("DELETE", "/api/scan")).state, "stopped");
  });

  it("takes a request, and shows it in the trace", async () => {
    const { answers } = await site.json("POST", "/api/bus/request", { address: 2, baud, timeout });
    assert.deepEqual(
      answers.map((hex) => hex.slice(12, 32)),
      Array(2).fill("08 02 72 3E 02 00 05"),
    );
    const since = (await site.get("/api/bus/trace")).at(-1).sequence;
    await site.json("POST", "/api/bus/request", { request: "custom", hex: "10 40 01 41 16", baud, timeout: 500 });
    const lines = await site.get(`/api/bus/trace?since=${since}`);
    assert.deepEqual(
      lines.map(({ direction, hex }) => [direction, hex]),
      [
        ["sent", "10 40 01 41 16"],
        ["received", "E5"],
      ],
    );
    assert.ok(Math.abs(Date.parse(lines[0].time) - Date.now()) < 60_000);
  });

  it("broadcasts only after a confirmation, and says when nobody answers", async () => {
    const broadcast = { request: "reset", address: 255, baud };
    assert.equal((await site.errorOf("POST", "/api/bus/request", broadcast)).status, 409);
    assert.deepEqual(await site.json("POST", "/api/bus/request", { ...broadcast, confirm: true }), { answers: [] });
    const { status, code } = await site.errorOf("POST", "/api/bus/request", { address: 9, baud });
    assert.deepEqual([status, code], [504, "no-answer"]);
  });
});
