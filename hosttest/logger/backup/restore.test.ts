import assert from "node:assert/strict";
import { SECTIONS } from "../../../modules/app.js";
import { jsonArray } from "../../../modules/base/json.js";
import { MINUTE } from "../../../modules/base/time.js";
import { backupItems } from "../../../modules/logger/backup/backup.js";
import { Restore } from "../../../modules/logger/backup/restore.js";
import { ZONE_SECTION } from "../../../modules/logger/time/settings.js";
import { MQTT_SECTION } from "../../../modules/outputs/mqtt/settings.js";
import { NETWORK_SECTION } from "../../../modules/system/network/settings.js";
import { BERLIN, Rig } from "../rig.js";

const KEY = "00112233445566778899AABBCCDDEEFF";

const partsOf = ({ settings, logger, store }) => ({
  settings,
  sections: SECTIONS,
  meters: logger.meters,
  documents: store.documents,
  extensions: [],
  defaultGatewayId: "a1b2c3",
});
const backUp = (rig, withSecrets = false) => [...jsonArray(backupItems(partsOf(rig), withSecrets))].join("");

function restore(rig, file) {
  const loader = new Restore(partsOf(rig));
  try {
    for (const byte of Buffer.from(file)) loader.push(Uint8Array.of(byte));
    return loader.finish();
  } finally {
    loader.close();
  }
}

async function commissioned() {
  const rig = new Rig();
  rig.settings.update(ZONE_SECTION, BERLIN);
  rig.settings.update(MQTT_SECTION, { host: "broker.example", user: "logger", password: "broker secret" });
  rig.settings.update(NETWORK_SECTION, { mode: "join", ssid: "Cellar", passphrase: "radio secret" });
  rig.connect({ id: 0x12345678, primary: 5 });
  rig.logger.meters.add({ number: 17, address: "5", name: 'Küche "{[', key: KEY });
  await rig.pass(MINUTE);
  return rig;
}

describe("a backup", () => {
  it("holds no password and no key unless asked to", async () => {
    const rig = await commissioned();
    assert.doesNotMatch(backUp(rig), new RegExp(`broker secret|radio secret|${KEY}`));
    assert.match(backUp(rig, true), new RegExp(`radio secret.*broker secret.*${KEY}`));
  });

  it("makes a replacement board the same logger, with each meter's number and identity", async () => {
    const file = backUp(await commissioned(), true);
    const rig = new Rig();
    restore(rig, file);
    assert.equal(backUp(rig, true), file);
    assert.equal(rig.logger.meters.get(17).identity, "SIW-12345678-07");
    assert.equal(rig.logger.zone.iso(Date.parse("2026-07-01T00:00:00Z")), "2026-07-01T02:00:00+02:00");
  });

  it("keeps the secrets in place when it has none", async () => {
    const rig = await commissioned();
    const before = backUp(rig, true);
    restore(rig, backUp(rig));
    assert.equal(backUp(rig, true), before);
  });

  it("does not move a board to a network whose passphrase it lacks", async () => {
    const rig = new Rig();
    assert.deepEqual(restore(rig, backUp(await commissioned())).skipped, ["network"]);
    assert.equal(rig.settings.has(NETWORK_SECTION), false);
  });

  it("is still read after an editor has indented it and saved it as UTF-16", async () => {
    const file = backUp(await commissioned(), true);
    const rig = new Rig();
    restore(rig, Buffer.from(`\uFEFF${JSON.stringify(JSON.parse(file), null, 2)}\r\n`, "utf16le"));
    assert.equal(backUp(rig, true), file);
  });

  it("is refused with the item's place once it is in Windows-1252, or no longer JSON", async () => {
    const file = backUp(await commissioned());
    assert.throws(() => restore(new Rig(), Buffer.from(file, "latin1")), {
      code: "invalid-json",
      message: /^Item 5: .*UTF-8/,
    });
    assert.throws(() => restore(new Rig(), file.replace('"baud":2400', '"baud":NaN')), { details: { item: 5 } });
  });

  const spoiled = {
    "backup-cut-off": (file) => file.slice(0, -20),
    "backup-newer-format": (file) => file.replace('"version":1', '"version":2'),
    "invalid-field": (file) => file.replace('"baud":2400', '"baud":2500'),
    "not-a-backup": () => "name,id\nKitchen,12345678\n",
  };
  for (const [code, spoil] of Object.entries(spoiled)) {
    it(`changes nothing when it is refused as ${code}`, async () => {
      const file = backUp(await commissioned(), true);
      const rig = new Rig();
      rig.logger.meters.add({ address: "9" });
      const before = backUp(rig, true);
      assert.throws(() => restore(rig, spoil(file)), { code });
      rig.restart();
      assert.equal(backUp(rig, true), before);
    });
  }
});
