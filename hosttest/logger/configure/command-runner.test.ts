import assert from "node:assert/strict";
import { HOUR } from "../../../modules/base/time.js";
import { describeBusCommands } from "../../../modules/devices/commands/bus-command-run.js";
import { demoMeters } from "../../../simulator/devices/index.js";
import { SimulatedPadPuls } from "../../../simulator/devices/padpuls.js";
import { SimulatedTmpA } from "../../../simulator/devices/tmp-a.js";
import { CommandFixture, STILL } from "../../devices/command-fixture.js";

describe("the command runner", () => {
  let shop;
  let meter;
  beforeEach(async () => {
    shop = new CommandFixture();
    meter = new SimulatedTmpA(shop.clock, { id: 0x70112345, primary: 1, rhythm: STILL });
    await shop.install(meter);
  });

  /** Lets `react` answer the meter's SND_UD telegrams; `obey` is what the meter would have done. */
  function onWrite(react, device = meter) {
    const hear = device.hear.bind(device);
    device.hear = (request) =>
      request.kind === "SND_UD" && !request.selection ? react(() => hear(request)) : hear(request);
  }
  const ACK = Uint8Array.of(0xe5);

  describe("reading back", () => {
    it("does not trust an E5, and names what was not applied", async () => {
      onWrite(() => ACK);
      const result = await shop.command(1, "set-all", { address: 9, counter: 500, digits: 7 });
      assert.deepEqual(result.checks, [
        { field: "address", wanted: 9, found: 1, ok: false },
        { field: "counter", wanted: 500, found: 0, ok: false },
        { field: "digits", wanted: 7, found: 7, ok: true },
      ]);
      assert.deepEqual([result.ok, result.problem.code, shop.entry(1).address], [false, "not-taken", "1"]);
      assert.match(result.problem.message, /address, counter/);
    });

    it("does not take the old counter for a slightly lower new one", async () => {
      await shop.command(1, "set-counter", { counter: 1000 });
      onWrite(() => ACK);
      assert.equal((await shop.command(1, "set-counter", { counter: 999 })).ok, false);
    });

    it("allows for a counter that runs on", async () => {
      await shop.install(new SimulatedTmpA(shop.clock, { id: 0x70000002, primary: 2, rhythm: { perDay: 1e7 } }));
      const { verified, checks } = await shop.command(2, "set-counter", { counter: 1000 });
      assert.ok(verified && checks[0].found > 1000);
    });

    it("needs no E5 where the readout proves the change", async () => {
      onWrite((obey) => void obey());
      assert.equal((await shop.command(1, "set-address", { address: 9 })).verified, true);
      assert.equal(shop.entry(1).address, "9");
    });

    it("names write protection that was set after the last look", async () => {
      const device = new SimulatedPadPuls(shop.clock, { id: 0x31770501, primary: 11 });
      await shop.install(device.ports[0]);
      onWrite((obey) => {
        device.writeProtected = true;
        return obey();
      }, device.ports[0]);
      assert.equal((await shop.command(2, "set-weight", { numerator: 5 })).problem.code, "write-protected");
    });

    it("reports another setting that has changed along", async () => {
      onWrite((obey) => {
        meter.medium = 0x06;
        return obey();
      });
      const { problem } = await shop.command(1, "set-due-date", { nextDueDate: "2027-06-30" });
      assert.deepEqual([problem.code, problem.details], ["side-effect", { fields: "medium" }]);
    });

    it("reports a counter that the write has changed as a side effect, but not one that has rolled over", async () => {
      const jumpTo = async (litres) => {
        await shop.command(1, "set-counter", { counter: 9_999_999 });
        onWrite((obey) => {
          meter.litres = litres;
          delete meter.hear;
          return obey();
        });
        return (await shop.command(1, "set-due-date", { nextDueDate: "2027-06-30" })).problem?.details;
      };
      assert.deepEqual([await jumpTo(500_000), await jumpTo(2)], [{ fields: "counter" }, undefined]);
    });

    it("keeps polling by primary address a meter that was busy after the write", async () => {
      onWrite((obey) => {
        shop.wire.conditions.tamper = (frame) => {
          if (meter.selected) shop.wire.conditions.tamper = undefined;
          return meter.selected ? frame : undefined;
        };
        return obey();
      });
      assert.equal((await shop.command(1, "set-address", { address: 9 })).verified, true);
      assert.equal(shop.entry(1).address, "9");
    });

    it("says so if the meter is gone afterwards", async () => {
      onWrite(() => {
        shop.wire.remove(meter);
        return ACK;
      });
      assert.equal((await shop.command(1, "set-address", { address: 9 })).problem.code, "meter-lost");
    });

    it("tells what was sent if the line fails afterwards", async () => {
      onWrite((obey) => {
        shop.clock.after(150, () => shop.wire.unplug());
        return obey();
      });
      const { problem, telegrams } = await shop.command(1, "set-address", { address: 9 });
      assert.deepEqual([problem.code, telegrams], ["line-down", shop.written]);
    });

    it("writes nothing to another meter that answers at the address", async () => {
      shop.wire.remove(meter);
      shop.connect({ id: 0x99999999, primary: 1 });
      await shop.refuses(shop.command(1, "set-counter", { counter: 5 }), "meter-exchanged", /99999999.*70112345/);
    });
  });

  describe("a change of address", () => {
    for (const [address, expected] of [
      ["1", "9"],
      ["70112345", "00000042"],
      ["7011234593150207", "0000004293150216"],
    ]) {
      it(`keeps the history of one listed as ${address} through a new address, id, medium and baud rate`, async () => {
        shop.logger.meters.update(1, { address });
        const { source, identity } = shop.entry(1);
        assert.equal(
          (await shop.command(1, "set-all", { address: 9, id: "00000042", medium: "cold_water" })).verified,
          true,
        );
        assert.equal((await shop.command(1, "set-baud", { baud: 9600 })).verified, true);
        shop.restart();
        await shop.pass(2 * HOUR);
        const entry = shop.entry(1);
        assert.deepEqual(
          [entry.address, entry.baud, entry.source, entry.identity, entry.replaces],
          [expected, 9600, source, identity, null],
        );
        assert.deepEqual([shop.logger.health(1).state, [...shop.logger.history.physicalMeters()].length], ["ok", 1]);
      });
    }

    it("marks the jump of an overwritten counter in the history, and no other write", async () => {
      const generation = () => shop.lastSample(1).generation;
      const before = generation();
      await shop.command(1, "set-clock");
      assert.equal(generation(), before);
      await shop.command(1, "set-counter", { counter: 5000 });
      assert.equal(generation(), before + 1);
    });

    it("sends a second command to where the first has moved the meter", async () => {
      const order = (name, parameters) => shop.commandRunner.run(1, { name, parameters });
      const results = await shop.run(
        Promise.all([order("set-address", { address: 9 }), order("set-baud", { baud: 300 })]),
      );
      assert.deepEqual([results.map(({ verified }) => verified), meter.primary, meter.baud], [[true, true], 9, 300]);
    });

    it("goes back if the meter is not heard at the new baud rate", async () => {
      shop.wire.conditions.tamper = (frame) => (meter.baud === 9600 && frame.length > 1 ? undefined : frame);
      const { problem } = await shop.command(1, "set-baud", { baud: 9600 });
      assert.deepEqual([problem.code, meter.baud, shop.entry(1).baud], ["baud-reverted", 2400, 2400]);
    });

    it("stays if the meter acknowledges a baud rate that it does not have", async () => {
      meter.bauds = [2400];
      const { problem } = await shop.command(1, "set-baud", { baud: 9600 });
      assert.deepEqual([problem.code, shop.written.length, shop.entry(1).baud], ["baud-reverted", 1, 2400]);
    });

    it("refuses another baud rate behind a converter that has only one", async () => {
      Object.defineProperty(shop.wire.line, "fixedBaud", { value: true });
      await shop.refuses(shop.command(1, "set-baud", { baud: 9600 }), "fixed-baud");
    });
  });

  describe("an address in use", () => {
    it("is refused if a listed meter has it, even a silent one", async () => {
      shop.logger.meters.add({ address: "9" });
      shop.logger.meters.add({ address: "00000042" });
      await shop.refuses(shop.command(1, "set-address", { address: 9 }), "address-in-use", /9/);
      await shop.refuses(shop.command(1, "set-id", { id: "00000042" }), "address-in-use", /00000042/);
    });

    it("is refused if an unlisted meter answers there", async () => {
      shop.connect({ id: 0x00000042, primary: 9 });
      shop.connect({ id: 0x00000043, primary: 1, baud: 9600 });
      await shop.refuses(shop.command(1, "set-address", { address: 9 }), "address-in-use");
      await shop.refuses(shop.command(1, "set-id", { id: "00000042" }), "address-in-use");
      await shop.refuses(shop.command(1, "set-baud", { baud: 9600 }), "address-in-use");
    });

    it("is not the meter's own", async () => {
      assert.equal((await shop.command(1, "set-all", { address: 1, id: "70112345" })).verified, true);
    });
  });

  describe("confirmation", () => {
    const UNCONFIRMED = { confirm: false };

    it("is needed for what cannot be undone, and says what will happen", async () => {
      shop = new CommandFixture();
      for (const device of demoMeters(shop.clock).slice(0, 7)) await shop.install(device);
      for (const [number, name, parameters, message] of [
        [1, "freeze", {}, /replaces the due date/],
        [1, "erase-months", {}, /erases all 15/],
        [1, "set-counter", { counter: 5 }, /from \d+ to 5\./],
        [1, "set-all", { counter: 5 }, /overwrites the counter/],
        [2, "lock", {}, /key from the manufacturer/],
        [3, "set-counter", { unit: "1L" }, /× 10L to \d+ × 1L/],
        [3, "freeze", {}, /all four ports/],
        [3, "write-protect", {}, /Only the button/],
        [7, "set-counters", { counter2: 0 }, /overwrites the counter/],
        [7, "write-protect", {}, /Only the button/],
        [7, "custom", { data: "54" }, /not checked/],
      ]) {
        await assert.rejects(shop.command(number, name, parameters, UNCONFIRMED), {
          code: "confirmation-required",
          message,
        });
        assert.deepEqual(shop.heard, []);
      }
    });

    it("is not needed for what can be set again", async () => {
      assert.equal((await shop.command(1, "set-due-date", { nextDueDate: "2027-06-30" }, UNCONFIRMED)).ok, true);
    });

    it("is needed for anything to address 254, beside the command's own", async () => {
      shop.logger.meters.update(1, { address: "254" });
      await shop.refuses(shop.command(1, "request-data", {}, UNCONFIRMED), "confirmation-required", /every meter/);
      await shop.refuses(shop.command(1, "freeze", {}, UNCONFIRMED), "confirmation-required", /due date.*every meter/);
    });

    it("is needed for every command to the whole bus", async () => {
      shop = new CommandFixture();
      const examples = { telegram: "long", port: 1, sensor: 1, address: 1, id: "00000001", baud: 300 };
      for (const { name, fields } of describeBusCommands()) {
        const required = Object.keys(fields).filter((field) => fields[field].default === undefined);
        const parameters = Object.fromEntries(required.map((field) => [field, examples[field]]));
        await assert.rejects(shop.busCommand(name, parameters, UNCONFIRMED), ({ code, message }) => {
          return code === "confirmation-required" && !message.includes("undefined");
        });
        assert.deepEqual(shop.heard, []);
      }
    });
  });

  it("describes a command with its settings, and its counter apart", () => {
    const { present, running } = [...shop.commandRunner.commands(1)].find(({ name }) => name === "set-counter");
    assert.deepEqual([present, running], [{ digits: 7 }, { counter: 0 }]);
  });

  it("asks for at least one value", () =>
    shop.refuses(shop.command(1, "set-counter"), "nothing-to-set", /counter, digits/));
});
