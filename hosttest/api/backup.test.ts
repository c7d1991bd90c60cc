import assert from "node:assert/strict";
import { SECOND } from "../../modules/base/time.js";
import { SimulatedTmpA } from "../../simulator/devices/tmp-a.js";
import { runningDevice } from "../system/device.js";

const KEY = "00112233445566778899AABBCCDDEEFF";
const OTHER_BOARD = { machine: { macAddress: Uint8Array.of(0, 0, 0x5e, 0, 0x53, 0xb2) } };

const gatewayIdOf = async (device) => (await device.json("GET", "/api/status")).outputs.gatewayId;
const settingsOf = async (device, name) => (await device.json("GET", `/api/settings/${name}`)).values;
const registerMapOf = async (device) => (await device.request("GET", "/api/modbus/map.csv?dialect=plain")).text;

async function backupOf(device, secrets = true) {
  return device.json("GET", `/api/backup?secrets=${secrets}`);
}

describe("restoring a backup", () => {
  it("keeps the gateway id of the old board, and with it all topics and series", async () => {
    const backup = await backupOf(await runningDevice());
    const device = await runningDevice(OTHER_BOARD);
    assert.equal(await gatewayIdOf(device), "0053b2");
    await device.json("PUT", "/api/backup", backup);
    assert.equal(await gatewayIdOf(device), "0053a1");
    assert.equal((await backupOf(device))[0].gatewayId, "0053a1");
  });

  it("keeps each value in its Modbus registers, and each meter under its number", async () => {
    const old = await runningDevice();
    await old.addMeter({ number: 12, address: "70483921", logged: ["volume_storage_1"] });
    await registerMapOf(old);
    // A new board would put it first.
    await old.json("PATCH", "/api/meters/12", { logged: ["volume"] });
    await old.json("POST", "/api/meters/12/read");
    const map = await registerMapOf(old);
    assert.match(map, new RegExp(`^${12 * 256 + 16 + 8},2,float32,float,12,.*,volume,`, "m"));

    const device = await runningDevice(OTHER_BOARD);
    device.bus.add(new SimulatedTmpA(device.world, { id: 0x70483921, primary: 1 }));
    await device.json("POST", "/api/meters", { address: "70483921" });
    await device.json("PUT", "/api/backup", await backupOf(old));
    await device.wait(10 * SECOND);
    assert.equal(await registerMapOf(device), map);
  });

  it("resets the sections that the backup has at their defaults, also from an older backup", async () => {
    const device = await runningDevice();
    await device.json("PATCH", "/api/settings/access", { publicRead: true });
    await device.json("PATCH", "/api/settings/transparent", { enabled: true });
    const { reset } = await device.json("PUT", "/api/backup", [{ format: "tallybus-backup", version: 1 }]);
    assert.deepEqual(reset, ["access", "transparent"]);
    assert.equal((await settingsOf(device, "access")).publicRead, false);
    assert.equal((await device.json("GET", "/api/status")).outputs.transparent.state, "off");
    assert.equal((await settingsOf(device, "network")).ssid, "Home");
    assert.equal(await gatewayIdOf(device), "0053a1");
  });

  it("names the secrets that neither the backup nor the logger has", async () => {
    const old = await runningDevice();
    await old.json("PATCH", "/api/settings/mqtt", { host: "broker.example", user: "logger", password: "secret" });
    await old.json("POST", "/api/meters", { number: 4, address: "4", key: KEY });
    await old.json("POST", "/api/meters", { number: 5, address: "5" });
    const backup = await backupOf(old, false);
    const restored = await (await runningDevice(OTHER_BOARD)).json("PUT", "/api/backup", backup);
    assert.deepEqual(restored.missingSecrets, { settings: ["mqtt.password"], meters: [4] });
    assert.deepEqual((await old.json("PUT", "/api/backup", backup)).missingSecrets, { settings: [], meters: [] });
  });

  it("clears the secrets that the old logger did not have", async () => {
    const device = await runningDevice();
    await device.json("PATCH", "/api/settings/mqtt", { host: "broker.example", user: "logger" });
    await device.json("POST", "/api/meters", { address: "4" });
    const backup = await backupOf(device, false);
    await device.json("PATCH", "/api/settings/mqtt", { password: "secret" });
    await device.json("PATCH", "/api/meters/1", { key: KEY });
    await device.json("PUT", "/api/backup", backup);
    assert.deepEqual(await backupOf(device, false), backup);
  });

  it("skips the section of a feature that the image lacks, and logs the restore", async () => {
    const device = await runningDevice();
    const backup = [
      { format: "tallybus-backup", version: 1 },
      { settings: "pager", values: { enabled: true } },
    ];
    assert.deepEqual((await device.json("PUT", "/api/backup", backup)).skipped, ["pager"]);
    assert.equal((await device.json("GET", "/api/events"))[0].code, "backup-restored");
  });
});
