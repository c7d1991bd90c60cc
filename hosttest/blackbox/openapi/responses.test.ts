import assert from "node:assert/strict";
import { demoMeters } from "../../../simulator/devices/index.js";
import { SimulatedMeter } from "../../../simulator/meter.js";
import { espImage } from "../../system/update/esp-image.js";
import { ADMIN, onFirmware, PASSWORD, startSite, until } from "../site.js";
import { CheckedClient } from "./client.js";
import { filledPath, jsonBodyOf, membersOf, operations } from "./description.js";

/** A PC leaves these to its operating system. */
const BOARD_ONLY = ["GET /api/network/scan", "PUT /api/update", "POST /api/restart"];
/** One of each of the five devices. */
const ADDRESSES = [1, 2, 3, 7, 8];
/** A high rate saves time, and a long timeout keeps a busy machine from turning an answer into silence. */
const LINK = { baud: 9600, timeout: 3000 };

/** Answers with the application error "too busy" in place of its data. */
class BusyMeter extends SimulatedMeter {
  telegram() {
    return [0x70, 8];
  }
}

// The tests follow one site from its set-up on, and the last one adds up what they have seen.
describe("docs/openapi.yaml, beside the real responses,", () => {
  let site;
  let client;
  const call = (method, path, body, headers) => client.succeed(method, path, body, headers);
  const get = (path) => call("GET", path);

  async function assertRefused(refusals) {
    for (const [status, code, ...request] of refusals) {
      const answer = await client.send(...request);
      assert.deepEqual([answer.status, answer.value?.error?.code], [status, code], `${request[0]} ${request[1]}`);
    }
  }

  before(async () => {
    const busy = new BusyMeter({ id: 0x98, manufacturer: 1, version: 1, medium: 7, primary: 98 });
    const meters = (clock) => [...demoMeters(clock), busy].map((meter) => Object.assign(meter, { baud: LINK.baud }));
    site = await startSite({ meters, fresh: true });
    client = new CheckedClient(site);
  });
  after(() => site?.stop());

  it("fits set-up and the page", async () => {
    await get("/api/session");
    await assertRefused([[403, "setup-required", "GET", "/api/status"]]);
    const network = onFirmware ? { network: { mode: "join", ssid: "Simulated", passphrase: "simulated" } } : {};
    if (onFirmware) await get("/api/network/scan");
    await call("POST", "/api/setup", { password: PASSWORD, ...network });
    await until(async () => !(await get("/api/session")).setupRequired, "set-up to end");
    await assertRefused([[403, "setup-done", "POST", "/api/setup", { password: PASSWORD }]]);
    const { headers } = await client.send("GET", "/");
    assert.equal((await client.send("GET", "/", undefined, { "if-none-match": headers.get("etag") })).status, 304);
  });

  it("fits a scan", async () => {
    await get("/api/scan");
    await call("POST", "/api/scan", { mask: site.bus.meters[0].secondary, bauds: [LINK.baud] });
    await assertRefused([[409, "scan-running", "POST", "/api/scan"]]);
    await until(async () => (await site.get("/api/scan")).found, "the meter to be found");
    await call("DELETE", "/api/scan");
    await call("POST", "/api/scan/add", { meters: [0], interval: 86400 });
    await call("DELETE", "/api/meters/1");
    await assertRefused([[404, "no-such-finding", "POST", "/api/scan/add", { meters: [500] }]]);
  });

  it("fits the five devices, and meters that give no reading", async () => {
    for (const address of ADDRESSES) await call("POST", "/api/meters", { address, ...LINK, interval: 86400 });
    await call("POST", "/api/meters", { number: 99, address: 99, baud: 38400, key: "00".repeat(16) });
    await call("PATCH", "/api/meters/4", { channels: [{ channel: 1, name: "Garden", medium: "water", unit: "L" }] });
    await until(async () => (await get("/api/status")).meters.waiting === 0, "every meter's first poll");
    for (const path of ["", "?records=headline", "?records=none", "/1", "/1/telegram"]) await get(`/api/meters${path}`);
    await call("POST", "/api/meters/1/read");
    await call("POST", "/api/meters", { number: 98, address: 98, ...LINK });
    await get("/api/meter-fields");
    await assertRefused([
      [409, "duplicate-meter", "POST", "/api/meters", { address: 1 }],
      [409, "number-in-use", "POST", "/api/meters", { address: 50, number: 1 }],
      [400, "invalid-address", "POST", "/api/meters", { address: 255 }],
      [400, "missing-field", "POST", "/api/meters"],
      [400, "invalid-json", "POST", "/api/meters", "address=5"],
      [400, "invalid-json", "POST", "/api/meters", Buffer.from('{"address": 50, "name": "Küche"}', "latin1")],
      [413, "too-large", "POST", "/api/meters", { name: "x".repeat(5000) }],
      [400, "invalid-field", "PATCH", "/api/meters/1", { interval: 1 }],
      [400, "unknown-field", "GET", "/api/meters?record=none"],
      [400, "unexpected-query", "DELETE", "/api/meters/1?dryRun=true"],
      [404, "no-such-meter", "GET", "/api/meters/250"],
      [404, "no-reading", "GET", "/api/meters/99/telegram"],
      [502, "application-error", "POST", "/api/meters/98/read"],
      [504, "no-answer", "POST", "/api/meters/99/read"],
    ]);
  });

  it("fits the history and the outputs", async () => {
    const rows = await get("/api/history");
    assert.ok((await get(`/api/report?month=${rows[0].time.slice(0, 7)}`)).rows.length);
    for (const path of ["meters/1/series", "meters/1/consumption", "report", "events"]) await get(`/api/${path}`);
    const { id } = await site.get("/api/meters/1");
    for (const path of ["series", "consumption"]) await get(`/api/${path}?id=${id}`);
    for (const path of ["export.csv", "report.csv", "modbus/map.csv"]) await get(`/api/${path}`);
    await get("/metrics");
    await assertRefused([
      [400, "invalid-range", "GET", "/api/history?from=2026-02&to=2026-01"],
      [404, "no-history", "GET", "/api/export.csv?id=99999999"],
      [400, "range-too-long", "GET", "/api/meters/1/consumption?period=hour&from=2025-01&to=2026-01"],
    ]);
  });

  it("fits the bus console and the decoder", async () => {
    const { answers } = await call("POST", "/api/bus/request", { address: 1, ...LINK });
    assert.ok((await get("/api/bus/trace")).length);
    await call("POST", "/api/decode", { hex: answers[0] });
    assert.ok((await call("POST", "/api/decode", { hex: `${answers[0].slice(0, -2)}17` })).readings[0].error);
    await assertRefused([
      [409, "confirmation-required", "POST", "/api/bus/request", { request: "reset", address: 255 }],
      [400, "invalid-frame", "POST", "/api/bus/request", { request: "custom", hex: "10 40" }],
      [400, "not-hex", "POST", "/api/decode", { hex: "68 XY" }],
    ]);
  });

  it("fits the commands", async () => {
    for (const number of [1, 2, 3, 4, 5]) await get(`/api/meters/${number}/commands`);
    await get("/api/bus/commands");
    await call("POST", "/api/meters/1/commands/freeze", { dryRun: true });
    await call("POST", "/api/meters/1/commands/set-telegram", { parameters: { telegram: "short" } });
    await assertRefused([
      [409, "confirmation-required", "POST", "/api/meters/1/commands/freeze"],
      [409, "address-in-use", "POST", "/api/meters/1/commands/set-address", { parameters: { address: 2 } }],
      [404, "no-such-command", "POST", "/api/bus/commands/melt-all"],
      [404, "no-result", "GET", "/api/bus/commands/freeze-all"],
    ]);
    for (const number of [98, 99]) await call("DELETE", `/api/meters/${number}`);
    await call("POST", "/api/bus/commands/freeze-all", { dryRun: true });
    await call("POST", "/api/bus/commands/freeze-all", { confirm: true });
    await until(async () => !(await get("/api/bus/commands/freeze-all")).running, "the freeze to end");
  });

  it("fits the operations", async () => {
    const kinds = (await get("/api/operations")).map(({ kind }) => kind);
    assert.deepEqual(kinds, ["bus", "meter", "request"]);
  });

  it("fits a mistyped address", async () => {
    const { warnings } = await call("PATCH", "/api/meters/2?dryRun=true", { address: 4 });
    assert.equal(warnings[0].code, "would-exchange");
    await call("PATCH", "/api/meters/2", { address: 4 });
    await call("POST", "/api/meters/2/read");
    await call("POST", "/api/meters/2/undo-exchange", { address: "2" });
    await assertRefused([[409, "no-exchange", "POST", "/api/meters/2/undo-exchange"]]);
  });

  it("fits the settings, the backup and the list as CSV", async () => {
    await get("/api/settings");
    await get("/api/settings/mqtt");
    await call("PATCH", "/api/settings/mqtt", { user: "logger", password: "secret" });
    await call("PATCH", "/api/settings/metrics", { enabled: false });
    await call("PUT", "/api/meters.csv", await get("/api/meters.csv"));
    for (const query of ["", "?secrets=true"]) await call("PUT", "/api/backup", await get(`/api/backup${query}`));
    await call("PUT", "/api/clock", { time: Date.now() });
    await assertRefused([
      [404, "metrics-off", "GET", "/metrics"],
      [404, "no-such-section", "GET", "/api/settings/colours"],
      [400, "mqtt-incomplete", "PATCH", "/api/settings/mqtt", { enabled: true }],
      [400, "invalid-time-zone", "PATCH", "/api/settings/zone", { timeZone: "Europe/Berlin" }],
      [400, "no-header", "PUT", "/api/meters.csv", "Kitchen"],
      [400, "not-a-backup", "PUT", "/api/backup", "{}"],
      [400, "invalid-time", "PUT", "/api/clock", { time: "2026-02-30T12:00Z" }],
    ]);
  });

  it("names the members that each JSON body takes", async () => {
    for (const operation of operations) {
      const members = membersOf(jsonBodyOf(operation));
      // Set-up is over, and refuses before it looks at the body.
      if (!members.length || operation.path === "/api/setup") continue;
      const { value } = await client.send(operation.method, filledPath(operation.path), { surplus: 1 });
      const taken = /The fields are: (.*)\.$/.exec(value.error.message)[1].split(", ");
      // A new meter's number is checked apart from its fields.
      if (operation.name === "POST /api/meters") taken.push("number");
      assert.deepEqual(taken.sort(), members.sort(), operation.name);
    }
  });

  it("fits sessions, the token and the password", async () => {
    await call("POST", "/api/session", { password: PASSWORD });
    await call("DELETE", "/api/session");
    const reader = { authorization: `Bearer ${(await call("POST", "/api/token")).token}` };
    await get("/api/token");
    await call("GET", "/api/session", undefined, reader);
    await assertRefused([
      [401, "login-required", "GET", "/api/meters", undefined, {}],
      [401, "wrong-password", "POST", "/api/session", { password: "a typing error" }, {}],
      [403, "read-only", "GET", "/api/backup", undefined, reader],
      [403, "cross-site", "DELETE", "/api/token", undefined, { ...ADMIN, origin: "http://elsewhere.example" }],
    ]);
    await call("DELETE", "/api/token");
    await assertRefused([[401, "invalid-token", "GET", "/api/meters", undefined, reader]]);
    await call("PUT", "/api/password", { current: PASSWORD, password: PASSWORD });
  });

  it("fits the archive", async () => {
    await get("/api/archive");
    const archive = await (await site.request("GET", "/api/archive?secrets=true")).arrayBuffer();
    await call("PUT", "/api/archive", new Uint8Array(archive));
    const isBack = async () => (await site.request("HEAD", "/api/archive").catch(() => undefined))?.ok;
    await until(isBack, "the restart");
  });

  it("fits an update and a restart, or a PC's refusal of them", async () => {
    if (!onFirmware) return assertRefused(BOARD_ONLY.map((name) => [501, "not-supported", ...name.split(" ")]));
    await assertRefused([[400, "not-an-image", "PUT", "/api/update", Buffer.alloc(100)]]);
    await call("POST", "/api/restart");
    const status = () => site.get("/api/status").catch(() => undefined);
    await until(async () => (await status())?.reset.cause === "restart", "the restart");
    await call("PUT", "/api/update", espImage());
  });

  it("has been held against a success of every route", () => {
    const succeeded = (name) => [...client.seen].some((seen) => seen.startsWith(`${name} 2`));
    const untried = operations.map(({ name }) => name).filter((name) => !succeeded(name));
    assert.deepEqual(untried, onFirmware ? [] : BOARD_ONLY);
  });
});
