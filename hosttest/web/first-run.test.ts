import assert from "node:assert/strict";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { assertAccessible, describeInBrowser, fill, LARGE_PHONE, press, waitForText } from "./browser.js";
import { ROUTER, startDevice } from "./device.js";
import { startProxy } from "./proxy.js";
import { choosePassword } from "./steps.js";

describeInBrowser("the first run", (open) => {
  let device;
  let proxy;
  let page;

  async function begin({ fresh = true } = {}) {
    device = await startDevice({ fresh, meters: (clock) => [new GenericMeter(clock, { id: 0x11110001, primary: 1 })] });
    if (!fresh) await device.holdButton(6 * SECOND);
    proxy = await startProxy(device);
    page = await open(proxy.url, { now: device.clock.utc(), viewport: LARGE_PHONE, timezoneId: "Asia/Tokyo" });
    await choosePassword(page);
  }

  async function chooseRouter(passphrase = ROUTER.passphrase) {
    await page.getByLabel(ROUTER.ssid).check();
    await fill(page, "Wi-Fi passphrase", passphrase);
    await press(page, "Next");
  }

  async function assertZoneAndScan(zone) {
    await press(page, "Continue to the scan");
    await device.advance(MINUTE);
    await waitForText(page, "1 meter found");
    assert.equal((await device.json("GET", "/api/status")).clock.zone, zone);
  }

  async function reloadWhileJoining() {
    await Promise.all([page.waitForResponse("**/api/setup"), press(page, "Finish and find meters")]);
    await page.reload();
  }

  afterEach(async () => {
    await page.close();
    proxy.stop();
    await device.stop();
  });

  it("sets the zone, scans and tells the new address although the page is reloaded while the device joins", async () => {
    await begin();
    await chooseRouter();
    await assertAccessible(page);
    await reloadWhileJoining();
    await waitForText(page, `http://${ROUTER.lease}`);
    await page.reload();
    await waitForText(page, `http://${ROUTER.lease}`);
    await assertZoneAndScan("Asia/Tokyo");
  });

  it("says after a reload that joining has failed, and stores no zone", async () => {
    await begin();
    await chooseRouter("not the passphrase");
    await reloadWhileJoining();
    await waitForText(page, "The network refused the passphrase.");
    assert.equal((await (await fetch(`${device.url}/api/session`)).json()).setup.timeZoneName, undefined);
  });

  it("logs in and goes on to the scan when the answer to set-up is lost", async () => {
    await begin();
    await chooseRouter();
    const held = proxy.hold(/^POST \/api\/setup/);
    await press(page, "Finish and find meters");
    (await held).drop();
    await assertZoneAndScan("Asia/Tokyo");
  });

  it("keeps the site's zone, not the browser's, after the button's reset", async () => {
    await begin({ fresh: false });
    await press(page, "Next");
    assert.equal(await page.getByRole("combobox").inputValue(), "Europe/Berlin");
    await press(page, "Finish and find meters");
    await assertZoneAndScan("Europe/Berlin");
  });
});
