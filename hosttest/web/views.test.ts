import assert from "node:assert/strict";
import { HOUR } from "../../modules/base/time.js";
import { until } from "../blackbox/site.js";
import {
  assertAccessible,
  DESKTOP,
  describeInBrowser,
  PHONE,
  press,
  skipPollInterval,
  visit,
  waitForText,
  waitUntilLoaded,
} from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin, TEN_METERS, VIEWS } from "./steps.js";

describeInBrowser("every view", (open) => {
  let device;

  before(async () => {
    device = await startDevice({ listed: TEN_METERS });
    // So that a fault and a gap are among what is checked.
    device.bus.remove(device.bus.meters[3]);
    await device.advance(3 * HOUR);
  });
  after(() => device?.stop());

  for (const [locale, viewport, colorScheme] of [
    ["de-DE", PHONE, "dark"],
    ["en-GB", DESKTOP, "light"],
  ]) {
    it(`is accessible and fits ${viewport.width} px, in ${locale} and ${colorScheme}`, async () => {
      const page = await openAsAdmin(open, device, { locale, viewport, colorScheme });
      for (const path of Object.keys(VIEWS)) {
        await visit(page, path);
        await waitUntilLoaded(page);
        const [fold] = await page.locator(".accordion summary").all();
        await fold?.click();
        await waitUntilLoaded(page);
        await assertAccessible(page);
      }
      assert.deepEqual(page.errors, []);
      await page.close();
    });
  }

  it("says that it is loading, that loading has failed, and loads when asked again", async () => {
    const page = await openAsAdmin(open, device);
    // The overview keeps its meters until the page is loaded again.
    await visit(page, "/settings/access");
    await page.reload();
    await waitUntilLoaded(page);
    for (const [path, needed] of Object.entries(VIEWS)) {
      const held = [];
      await page.route(device.url + needed, (route) => held.push(route), { times: 1 });
      await visit(page, path);
      const route = await until(() => held[0], needed);
      await waitForText(page, "Loading…");
      await route.fulfill({ status: 500, json: { error: { code: "internal", message: `No ${path} today.` } } });
      await waitForText(page, `No ${path} today.`);
      await press(page, "Try again");
      await page.getByText("This could not be loaded").waitFor({ state: "detached" });
    }
    await page.close();
  });

  it("asks again by itself when the device has no free connection", async () => {
    const page = await openAsAdmin(open, device);
    const json = { error: { code: "too-many-connections", message: "The logger is busy." } };
    await page.route(`${device.url}/api/report?*`, (route) => route.fulfill({ status: 503, json }), { times: 1 });
    await visit(page, "/reports");
    await waitForText(page, "The logger is busy.");
    await page.getByRole("table").waitFor({ timeout: 20_000 });
    await page.close();
  });

  it("says when the device is out of reach, and recovers by itself", async () => {
    const page = await openAsAdmin(open, device);
    await waitForText(page, "Flat 10");
    await page.context().setOffline(true);
    for (const path of Object.keys(VIEWS).reverse()) {
      await visit(page, path);
      await waitForText(page, "The device does not answer");
    }
    // What was known stays, marked as old.
    await waitForText(page, "What you see may be out of date");
    await waitForText(page, "Flat 10");
    await page.context().setOffline(false);
    await skipPollInterval(page);
    await page.getByText("The device does not answer").waitFor({ state: "detached" });
    await page.close();
  });

  it("follows a German browser in words, numbers and dates, until English is chosen", async () => {
    const page = await openAsAdmin(open, device, { locale: "de-DE" });
    await visit(page, "/meters/1/values");
    await waitForText(page, "Nächster Stichtag");
    await waitForText(page, "01.01.2027");
    await waitForText(page, /^\d\.\d{3},\d+ m³$/);
    await press(page, "English");
    await waitForText(page, "1 Jan 2027");
    assert.equal(await page.locator("html").getAttribute("lang"), "en");
    await page.close();
  });
});
