import assert from "node:assert/strict";
import { DAY } from "../../modules/base/time.js";
import { SimulatedSubmeter } from "../../simulator/devices/submeter.js";
import {
  assertAccessible,
  card,
  describeInBrowser,
  downloaded,
  fill,
  LARGE_PHONE,
  press,
  visit,
  waitForText,
} from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin, waitForSave } from "./steps.js";

/** Each uses the same every hour, so February's 28 days give round numbers. */
const METERS = [
  { kind: "coldWater", perDay: 1000, name: "Main" },
  { kind: "warmWater", perDay: 500, name: "Bath 1", flat: "Flat 1", mainMeter: 1 },
  { kind: "warmWater", perDay: 250, name: "Bath 2", flat: "Flat 2" },
  { kind: "coldWater", perDay: 100, name: "Garden" },
];

describeInBrowser("the reports of a building", (open) => {
  let device;
  let page;

  before(async () => {
    const simulated = (clock) =>
      METERS.map(
        ({ kind, perDay }, index) =>
          new SimulatedSubmeter(clock, {
            id: 0x52000001 + index,
            primary: index + 1,
            kind,
            rhythm: { perDay, daily: 0 },
          }),
      );
    const listed = METERS.map(({ kind, perDay, ...entry }, index) => ({
      ...entry,
      address: index + 1,
      building: "House",
    }));
    device = await startDevice({ meters: simulated, listed });
    const silent = device.bus.meters[2];
    await device.advance(28 * DAY);
    device.bus.remove(silent);
    await device.advance(4 * DAY);
    device.bus.add(silent);
    await device.advance(DAY);
    await device.json("DELETE", "/api/meters/4");
    page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
  });
  after(() => device?.stop());
  afterEach(() => assert.deepEqual(page.errors.splice(0), []));

  it("puts a meter below a main meter, and groups the overview by flat", async () => {
    await visit(page, "/meters/3/settings");
    await page.getByLabel("Main meter").selectOption({ label: "Main" });
    await waitForSave(page, () => press(page, "Save"));
    assert.equal((await device.json("GET", "/api/meters/3")).mainMeter, 1);
    await visit(page, "/meters");
    await waitForText(page, "Bath 2");
    const titles = await page.locator(".group h2").allInnerTexts();
    assert.deepEqual(
      titles.map((title) => title.replace(/\s/g, " ")),
      ["House", "House · Flat 1", "House · Flat 2"],
    );
  });

  it("sums the flats, compares the main meter, and marks an estimate on paper too", async () => {
    await visit(page, "/reports");
    await waitForText(card(page, "Flats"), "Flat 2");
    await waitForText(card(page, "Flats"), "removed from the list belong to no flat");
    await assertAccessible(page);
    await page.emulateMedia({ media: "print" });
    assert.match(await card(page, "Flats").innerText(), /February 2026.*Flat 1.*14\sm³.*Flat 2.*≈\s7\sm³\s+Estimated/s);
    assert.match(await card(page, "Main meters").innerText(), /28\sm³.*≈\s21\sm³.*≈\s7\sm³/s);
    await page.emulateMedia({ media: "screen" });
  });

  it("keeps two dates over a reload, and includes the last day", async () => {
    await press(page, "Dates");
    await fill(page, "First day", "2026-02-05");
    await fill(page, "Last day", "2026-02-14");
    await press(page, "Show");
    await page.reload();
    await card(page, "Flats")
      .getByText(/^5\sm³$/)
      .waitFor();
  });

  it("begins the billing year on the key date", async () => {
    await page.getByText("Key dates").click();
    await page.getByRole("textbox", { name: "Key dates" }).fill("03-01");
    await waitForSave(page, () => press(page, "Save"));
    await press(page, "Billing year");
    await page.waitForURL(/billingYear\/2025-03-01$/);
    await waitForText(card(page, "Flats").getByRole("row", { name: "Flat 1" }), "Incomplete");
  });

  it("downloads in the dialect that was chosen, also after a reload", async () => {
    await page.getByLabel("Format of all CSV files").selectOption({ label: "German Excel" });
    await page.reload();
    assert.match(await downloaded(page, "Monthly values"), /Zeit;Listennummer;.*\r\n\d\d\.\d\d\.2026 \d\d:\d\d:\d\d;/);
  });

  it("prints the monthly information with one flat a page", async () => {
    await visit(page, "/reports/information/2026-02-01");
    const flat = page.locator(".sheet").first();
    // 14 m³ and 7 m³ at 125 kWh each.
    assert.match(
      await flat.innerText(),
      /February 2026\s+1,750\skWh\s+from 14\sm³.*Average flat \(of 2\)\s+≈\s1,313\skWh.*125 kWh per m³/s,
    );
    await assertAccessible(page);
    assert.equal((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length, 2);
  });

  it("leads to the chart of a removed meter", async () => {
    await visit(page, "/reports");
    await page.getByRole("link", { name: "Garden" }).click();
    await press(page, "Earlier");
    await page.getByText(/^2\.8\sm³$/).waitFor();
  });
});
