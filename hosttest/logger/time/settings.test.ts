import assert from "node:assert/strict";
import { ZONE_SECTION } from "../../../modules/logger/time/settings.js";
import { BERLIN, Rig } from "../rig.js";

const NEW_YORK = "EST5EDT,M3.2.0,M11.1.0";

describe("the time zone's name", () => {
  let rig;
  beforeEach(() => {
    rig = new Rig();
  });
  const nameAfter = (patch) => rig.settings.update(ZONE_SECTION, patch).timeZoneName;

  it("is refused where it contradicts the rule", () => {
    for (const patch of [
      { timeZoneName: "Europe/Berlin" },
      { timeZoneName: "Asia/Tokyo", timeZone: NEW_YORK },
      { timeZoneName: "America/New_York", timeZone: BERLIN.timeZone },
    ]) {
      assert.throws(() => nameAfter(patch), { code: "zone-name-mismatch" });
    }
  });

  it("is taken where it fits, or is unknown", () => {
    assert.equal(nameAfter(BERLIN), "Europe/Berlin");
    assert.equal(nameAfter({ timeZone: "IST-1GMT0,M10.5.0,M3.5.0/1", timeZoneName: "Europe/Dublin" }), "Europe/Dublin");
    assert.equal(nameAfter({ timeZoneName: "Site time" }), "Site time");
  });

  it("is the rule itself after a change of the rule alone", () => {
    assert.equal(nameAfter({ timeZone: BERLIN.timeZone }), BERLIN.timeZone);
    nameAfter({ timeZone: NEW_YORK, timeZoneName: "America/New_York" });
    assert.equal(nameAfter({ timeZone: "PST8" }), "PST8");
  });

  it("is corrected, and not refused, in a restore", () => {
    const saved = { timeZone: NEW_YORK, timeZoneName: "Europe/Berlin" };
    assert.equal(rig.settings.stage(ZONE_SECTION, saved, rig.store.documents).timeZoneName, NEW_YORK);
  });
});
