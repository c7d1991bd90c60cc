import assert from "node:assert/strict";
import { SimulatedTmpA } from "../../simulator/devices/tmp-a.js";
import { card, describeInBrowser, downloaded, fill, press, visit, waitForText } from "../web/browser.js";
import { choosePassword, nameMeter, openCommand, openMeter, readBack } from "../web/steps.js";
import { startSite } from "./site.js";

describeInBrowser("the page's main path", (open) => {
  let site;
  let page;

  before(async () => {
    site = await startSite({
      fresh: true,
      meters: (clock) => [new SimulatedTmpA(clock, { id: 0x70483921, primary: 1 })],
    });
    page = await open(site.url);
  });
  afterEach(() => assert.deepEqual(page.errors, []));
  after(() => site?.stop());

  it("sets the device up and goes on to a scan", async () => {
    const { hasWifi } = await site.get("/api/session");
    await choosePassword(page);
    if (hasWifi) {
      await page.getByLabel("Provide its own Wi-Fi").check();
      await fill(page, "Passphrase for its Wi-Fi", "walk-by readout");
      await press(page, "Next");
    }
    await press(page, "Finish and find meters");
    if (hasWifi) await press(page, "Continue to the scan");
    await waitForText(page, "1 meter found");
  });

  it("stops the scan, adds the meter and names it", async () => {
    await press(page, "Stop");
    await waitForText(page, "The scan was stopped");
    await press(page, "Add all");
    await nameMeter(page, "70483921", "Küche");
    await visit(page, "/meters");
    await waitForText(page.getByRole("link", { name: "Küche" }), "m³");
  });

  it("charts it", async () => {
    await openMeter(page, "Küche", "History");
    await press(page, "Read now");
    await waitForText(page, "The meter has been read.");
    await press(page, "Hours");
    await page.getByRole("slider", { name: "Volume" }).waitFor();
  });

  it("configures it and shows the read-back", async () => {
    await openMeter(page, "Küche", "Configure");
    const command = await openCommand(page, "Set the primary address");
    await fill(command, "Primary address", "17");
    await press(command, "Send");
    assert.deepEqual(await readBack(command), [["Primary address", "17", "17"]]);
    assert.equal(site.bus.meters[0].primary, 17);
  });

  it("exports its history", async () => {
    await visit(page, "/reports");
    assert.match(await downloaded(card(page, "Export the history"), "Everything"), /Küche.*volume/);
  });

  it("is taken from the browser's cache the second time", async () => {
    await page.reload();
    const { transferSize, encodedBodySize } = await page.evaluate(() =>
      performance.getEntriesByType("navigation")[0].toJSON(),
    );
    assert.ok(transferSize < 1000, `${transferSize} bytes were sent of ${encodedBodySize}`);
  });
});
