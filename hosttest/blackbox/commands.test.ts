import assert from "node:assert/strict";
import { demoMeters } from "../../simulator/devices/index.js";
import { simulatedPlMaster } from "../../simulator/devices/plmaster.js";
import { startSite, until } from "./site.js";

/** These tests run in real time. */
const baud = 9600;
const hurried = (meter) => Object.assign(meter, { baud, answerDelay: 2 });

describe("commands over HTTP", () => {
  let site;
  const post = (path, body) => site.json("POST", `/api/${path}`, body);
  const finished = (name) =>
    until(async () => {
      const result = await site.get(`/api/bus/commands/${name}`);
      return !result.running && result;
    });

  describe("to the five devices", () => {
    before(async () => {
      site = await startSite({ meters: (clock) => demoMeters(clock).map(hurried) });
      for (const address of [1, 2, 3, 7, 8]) await site.addMeter({ address, baud, name: `At ${address}` });
    });
    after(() => site.stop());

    it("are listed for each meter with their ranges and present values", async () => {
      const lists = [];
      for (const number of [1, 2, 3, 4, 5]) lists.push(await site.get(`/api/meters/${number}/commands`));
      const own = ["erase-months", "select-records", "set-weight", "set-interval", "plmaster-id"];
      const found = lists.map((list, index) => list.find(({ name }) => name === own[index]));
      assert.deepEqual(
        found.map(({ confirm }) => confirm),
        ["erase-months", undefined, undefined, undefined, "sensor-addresses"],
      );
      assert.deepEqual([found[2].present, found[2].fields.denominator.max], [{ numerator: 1, denominator: 1 }, 256]);
      assert.deepEqual([found[4].bus, found[4].present.sensor], [true, 1]);
    });

    it("show their bytes in a dry run, and wait for confirmation", async () => {
      const dry = await post("meters/1/commands/freeze", { dryRun: true });
      assert.deepEqual([dry.telegrams, dry.confirmation.code], [["68 03 03 68 53 01 54 A8 16"], "freeze"]);
      const { status, code, details } = await site.errorOf("POST", "/api/meters/1/commands/freeze");
      assert.deepEqual([status, code, details.confirmation], [409, "confirmation-required", "freeze"]);
    });

    it("are carried out and read back", async () => {
      for (const [path, parameters] of [
        ["1/commands/set-telegram", { telegram: "short" }],
        ["1/commands/set-all", { id: "00000042", counter: 1234, time: "2027-02-06T13:58" }],
        ["2/commands/select-records", { records: ["energy", "all_volumes"] }],
        ["3/commands/set-weight", { numerator: 25, denominator: 256 }],
        ["4/commands/set-weights", { weight2: 0.1 }],
        ["4/commands/set-counters", { counter3: 2 ** 40 }],
        ["4/commands/set-address", { address: 77 }],
      ]) {
        const result = await post(`meters/${path}`, { parameters, confirm: true });
        assert.deepEqual([result.problem, result.verified], [undefined, true], path);
      }
      const { address, details } = await site.get("/api/meters/4");
      assert.deepEqual([address, details.channels[1].weight], ["77", 0.1]);
    });

    it("answer a wrong call with its status", async () => {
      for (const [path, body, status, code] of [
        ["meters/1/commands/set-address", { parameters: { address: 251 } }, 400, "invalid-field"],
        ["meters/1/commands/set-address", { address: 9 }, 400, "unknown-field"],
        ["meters/1/commands/set-address", [], 400, "not-an-object"],
        ["meters/1/commands/set-address", { parameters: { address: 2 } }, 409, "address-in-use"],
        ["meters/1/commands/lock", {}, 404, "no-such-command"],
        ["meters/99/commands/freeze", {}, 404, "no-such-meter"],
        ["meters/5/commands/plmaster-baud", { parameters: { baud: 300 }, confirm: true }, 409, "other-devices"],
        ["bus/commands/freeze-all", {}, 409, "confirmation-required"],
      ]) {
        const error = await site.errorOf("POST", `/api/${path}`, body);
        assert.deepEqual([error.status, error.code], [status, code], path);
      }
      assert.equal((await site.errorOf("GET", "/api/bus/commands/assign-addresses")).status, 404);
    });

    it("freeze the whole bus, and report their progress", async () => {
      assert.ok((await site.get("/api/bus/commands")).some(({ name }) => name === "freeze-all"));
      const started = await site.request("POST", "/api/bus/commands/freeze-all", { confirm: true });
      assert.deepEqual([started.status, (await started.json()).running], [202, true]);
      const { verified, meters } = await finished("freeze-all");
      assert.deepEqual(
        [verified, meters.map(({ frozen }) => frozen?.unit)],
        [true, ["m³", undefined, "m³", undefined, undefined]],
      );
      assert.deepEqual([meters[0].name, meters[0].ok], ["At 1", true]);
    });
  });

  it("readdress a PLMaster's sensor from its own path", async () => {
    site = await startSite({
      meters: (clock) => simulatedPlMaster(clock, { stem: 0x420815, primary: 1, sensors: 2 }).map(hurried),
    });
    try {
      await site.addMeter({ address: 2, baud });
      const result = await post("meters/1/commands/plmaster-address", {
        parameters: { sensor: 2, address: 9 },
        confirm: true,
      });
      assert.deepEqual(
        [result.running, result.verified, (await site.get("/api/meters/1")).address],
        [false, true, "9"],
      );
    } finally {
      await site.stop();
    }
  });
});
