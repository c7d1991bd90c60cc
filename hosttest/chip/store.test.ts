import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { MINUTE } from "../../modules/base/time.js";
import { QEMU_BOARD } from "../../scripts/chip/run.js";
import { partitionOf } from "../../scripts/firmware/boards.js";
import { cutPowerDuring, nextFlashOperation, readPartition, SECTOR_BYTES, writePartition } from "./flash.js";
import { loggedLitres, NOON, startChipSite, waterMeter } from "./site.js";
import { flashedImage } from "./target.js";

describe("the store, on the emulated chip", () => {
  let site;
  let water;
  let starts = 0;
  /** In litres: all that the meter has shown, and what the device has answered a request to read it with. */
  const shown = [1000];
  const acknowledged = [1000];

  const advance = () => {
    water.litres += 7;
    shown.push(water.litres);
  };
  const read = async () => {
    advance();
    await site.json("POST", "/api/meters/1/read");
    acknowledged.push(water.litres);
  };
  const restart = async () => {
    // A start without a clock reads the meter, which must not make up for a lost value.
    await site.target.stop();
    advance();
    await site.restart();
    await site.json("PUT", "/api/clock", { time: NOON + ++starts * MINUTE });
  };
  const assertNothingLost = async () => {
    const logged = [...new Set(await loggedLitres(site, 1))];
    for (const litres of logged) assert.ok(shown.includes(litres), `the meter never showed ${litres} litres`);
    assert.deepEqual(
      logged.filter((litres) => acknowledged.includes(litres)),
      acknowledged,
    );
  };

  /** Cuts the power during the first of the work's flash operations that is chosen. False if the work ended first. */
  const cutPowerIn = async (work, chosen) => {
    const { chip } = site.target;
    const done = work();
    for (let count = 0; ; count++) {
      const operation = await Promise.race([nextFlashOperation(chip), done]);
      if (!operation) return false;
      if (!chosen(operation, count)) continue;
      await cutPowerDuring(chip, operation);
      await assert.rejects(done);
      return true;
    }
  };

  before(async () => {
    site = await startChipSite((clock) => [waterMeter(clock, 1, acknowledged[0])]);
    [water] = site.bus.meters;
    await site.addMeter({ number: 1, address: 1, name: "Küche", interval: 86400 });
    await read();
    await read();
  });
  after(() => site?.stop());

  it("is written to its own partition, and leaves the boot loader and both applications alone", async () => {
    const { flashFile } = site.target.chip;
    await restart();
    assert.ok(readPartition(flashFile, "store").includes("Küche"));
    assert.equal((await site.get("/api/status")).store.size, readPartition(flashFile, "store").length);

    const flashed = flashedImage();
    const flash = readFileSync(flashFile);
    for (const name of ["recovery_data", "store"]) {
      const { offset, size } = partitionOf(QEMU_BOARD, name);
      flash.fill(0xff, offset, offset + size);
    }
    assert.ok(flash.equals(flashed));
  });

  it("has the password, the meter list and the history after a power cut", async () => {
    await restart();
    assert.equal((await site.get("/api/status")).reset.cause, "power-on");
    assert.equal((await site.request("GET", "/api/meters", undefined, {})).status, 401);
    assert.equal((await site.get("/api/meters/1")).name, "Küche");
    assert.deepEqual((await loggedLitres(site, 1)).slice(0, 3), [1000, 1007, 1014]);
  });

  it("has them after a requested restart", async () => {
    await read();
    advance();
    await site.target.chip.untilRestarted(() => site.json("POST", "/api/restart"));
    assert.equal((await site.get("/api/status")).reset.cause, "restart");
    await assertNothingLost();
  });

  it("loses no acknowledged reading, in whichever of a reading's flash writes the power fails", async () => {
    let cuts = 0;
    for (let cut = true; cut; cuts += Number(cut)) {
      cut = await cutPowerIn(read, (_, count) => count === cuts);
      await restart();
      await read();
      await assertNothingLost();
    }
    // The readout and the history's record are each written, and then marked as complete.
    assert.ok(cuts >= 4, `${cuts} writes`);
  }).timeout(10 * MINUTE);

  it("loses none when the power fails while a sector with other contents is erased", async () => {
    const { flashFile } = site.target.chip;
    await site.target.stop();
    const store = readPartition(flashFile, "store");
    for (let at = 0; at < store.length; at += SECTOR_BYTES) {
      if (store.toString("latin1", at, at + 4) !== "Taly") store.fill(0x55, at, at + SECTOR_BYTES);
    }
    writePartition(flashFile, "store", store);
    await restart();

    // Each new name is appended, so a sector of 4 KB is full long before the last.
    let name = 0;
    const rename = async () => {
      for (; name < 200; name++) await site.json("PATCH", "/api/meters/1", { name: `Flat ${name + 1}` });
    };
    await site.json("PATCH", "/api/meters/1", { name: "Flat 0" });
    assert.ok(await cutPowerIn(rename, ({ kind }) => kind === "erase"));
    await restart();
    // The last name that was acknowledged, or all of the one that was being saved.
    assert.match((await site.get("/api/meters/1")).name, new RegExp(`^Flat (${name}|${name + 1})$`));
    await read();
    await assertNothingLost();
    assert.equal((await site.get("/api/status")).store.damagedSectors, 0);
  });
});
