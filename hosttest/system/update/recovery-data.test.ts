import assert from "node:assert/strict";
import { pbkdf2Sync } from "node:crypto";
import { readRecoveryData, writeRecoveryData } from "../../../modules/system/update/recovery-data.js";
import { PowerCut, SimulatedFlash } from "../../../simulator/flash.js";
import { Random } from "../../../simulator/random.js";
import { HOME, PASSWORD, runningDevice } from "../device.js";

/** CRC-16/CCITT-FALSE, bit by bit. */
function crc(bytes) {
  let value = 0xffff;
  for (const byte of bytes) {
    value ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return value;
}

function writeUntilPowerCut(flash, data, operations, seed) {
  flash.cutPowerAfter(operations, new Random(seed));
  assert.throws(() => writeRecoveryData(flash, data), PowerCut);
  flash.powerOn();
}

describe("The recovery data", () => {
  // Recovery applications in the field read exactly this. Add to it, but never change it.
  it("keeps the format that the first recovery application reads", async () => {
    const device = await runningDevice({ singleSlot: true });
    await device.json("PATCH", "/api/settings/access", { allowedHosts: ["meters.example"] });
    const network = {
      ...HOME,
      addressing: "dhcp",
      address: null,
      netmask: "255.255.255.0",
      gateway: null,
      dns: null,
      accessPointPassphrase: null,
      hostName: null,
    };
    for (const address of [0, 4096]) {
      const sector = Buffer.alloc(4096);
      device.board.slots.recovery.data.read(address, sector);
      const end = 4 + sector.readUInt16LE(2);
      assert.equal(sector.readUInt16LE(0), crc(sector.subarray(2, end)));
      const { documents } = JSON.parse(sector.toString("utf8", 4, end));
      const { salt, rounds } = documents[258].password;
      const hash = pbkdf2Sync(PASSWORD, Buffer.from(salt, "hex"), rounds, 32, "sha256").toString("hex").toUpperCase();
      const credentials = { password: { salt, rounds, hash }, token: null, generation: 2 };
      assert.match(salt, /^[0-9A-F]{32}$/);
      assert.deepEqual(documents, {
        258: credentials,
        259: credentials,
        260: network,
        262: { publicRead: false, allowedHosts: ["meters.example"] },
        263: { workingNetwork: network },
      });
    }
  });

  it("is not written again at each start", async () => {
    const device = await runningDevice({ singleSlot: true });
    let erases = 0;
    device.board.slots.recovery.data.erase = () => erases++;
    await device.powerCycle();
    await device.wait(600_000);
    assert.equal(erases, 0);
  });

  it("survives two power cuts in a row, at any step of a write", () => {
    const [old, newer, newest] = ["old", "newer", "newest"].map((ssid) => ({ documents: { 260: { ssid } } }));
    // Two erases and two writes.
    for (let cuts = 0; cuts < 16 * 8; cuts++) {
      const flash = new SimulatedFlash(2);
      writeRecoveryData(flash, old);
      writeUntilPowerCut(flash, newer, cuts % 4, cuts);
      const between = readRecoveryData(flash).documents[260].ssid;
      assert.ok(["old", "newer"].includes(between));
      writeUntilPowerCut(flash, newest, (cuts >> 2) % 4, cuts);
      assert.ok([between, "newest"].includes(readRecoveryData(flash).documents[260].ssid));
    }
  });
});
