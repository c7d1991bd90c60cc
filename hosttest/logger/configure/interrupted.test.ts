import assert from "node:assert/strict";
import { HOUR } from "../../../modules/base/time.js";
import { simulatedPlMaster } from "../../../simulator/devices/plmaster.js";
import { SimulatedTmpA } from "../../../simulator/devices/tmp-a.js";
import { CommandFixture } from "../../devices/command-fixture.js";

describe("a command whose read-back never comes", () => {
  let shop;
  beforeEach(() => {
    shop = new CommandFixture();
  });
  const listed = (name) => [...shop.logger.meters.entries()].map((entry) => entry[name]);

  /** The logger dies, with nothing flushed, as the telegram ends. The meters get it unless it is `lost`. */
  async function cutPower(start, { lost = false } = {}) {
    const sources = listed("source");
    const { meters } = shop.wire;
    const { onRequest } = shop.wire;
    const written = new Promise((resolve) => {
      shop.wire.onRequest = (request) => {
        if (request.kind !== "SND_UD" || request.selection) return;
        shop.wire.onRequest = onRequest;
        for (const meter of lost ? meters : []) meter.hear = () => void delete meter.hear;
        resolve();
      };
    });
    const command = start();
    await shop.run(written);
    shop.logger.close();
    shop.bus.close();
    await shop.run(command.catch(() => undefined));
    shop.wire.powerCut();
    shop.start();
    await shop.pass(2 * HOUR);
    assert.deepEqual(listed("source"), sources);
    for (const { number, move } of shop.logger.meters.entries()) {
      assert.deepEqual([shop.logger.health(number).state, move], ["ok", null]);
    }
  }
  const order = (name, parameters) => () => shop.commandRunner.run(1, { name, parameters });
  const busOrder = (name, parameters) => () => shop.commandRunner.start({ name, parameters, confirm: true }).done;
  const installTmpA = (address) =>
    shop.install(new SimulatedTmpA(shop.clock, { id: 0x70112345, primary: 1 }), { address });

  for (const [address, name, parameters, expected] of [
    ["1", "set-address", { address: 9 }, ["9", 2400]],
    ["1", "set-id", { id: "00000042" }, ["1", 2400]],
    ["1", "set-id", { medium: "cold_water" }, ["1", 2400]],
    ["1", "set-all", { address: 9, id: "00000042" }, ["9", 2400]],
    ["70112345", "set-id", { id: "00000042" }, ["00000042", 2400]],
    ["7011234593150207", "set-id", { medium: "cold_water" }, ["7011234593150216", 2400]],
    ["1", "set-baud", { baud: 9600 }, ["1", 9600]],
  ]) {
    it(`is followed after a power cut, for ${JSON.stringify(parameters)} to the meter listed as ${address}`, async () => {
      await installTmpA(address);
      await cutPower(order(name, parameters));
      assert.deepEqual([shop.entry(1).address, shop.entry(1).baud], expected);
    });
  }

  it("leaves the entry as it was if the telegram never arrived", async () => {
    await installTmpA("1");
    await cutPower(order("set-all", { address: 9, id: "00000042" }), { lost: true });
    assert.deepEqual([shop.entry(1).address, shop.entry(1).secondary], ["1", "7011234593150207"]);
  });

  for (const [byId, name, parameters, addresses] of [
    [false, "plmaster-address", { address: 11 }, ["11", "12", "13"]],
    [true, "plmaster-id", { id: "77001100" }, ["77001101", "77001102", "77001103"]],
  ]) {
    it(`keeps each history with its sensor after a power cut in ${name}`, async () => {
      for (const sensor of simulatedPlMaster(shop.clock, { stem: 0x420815, primary: 10, sensors: 3 })) {
        await shop.install(sensor, byId ? { address: sensor.secondary.slice(0, 8) } : {});
      }
      await cutPower(busOrder(name, { sensor: "all", ...parameters }));
      assert.deepEqual(listed("address"), addresses);
    });
  }

  describe("because the meter falls silent", () => {
    beforeEach(async () => {
      await installTmpA("1");
      shop.wire.conditions.tamper = (frame, meter) => (meter.primary === 9 ? undefined : frame);
      assert.equal((await shop.command(1, "set-all", { address: 9, id: "00000042" })).problem.code, "meter-lost");
      shop.wire.conditions.tamper = undefined;
    });

    it("is followed by the next command", async () => {
      assert.deepEqual([(await shop.command(1, "set-clock")).verified, shop.entry(1).address], [true, "9"]);
    });

    it("does not hide a later exchange", async () => {
      shop.wire.remove(shop.wire.meters[0]);
      shop.connect({ id: 0x99999999, primary: 1 });
      await shop.read(1);
      assert.deepEqual([shop.entry(1).replaces, shop.entry(1).move], ["70112345", null]);
    });
  });
});
