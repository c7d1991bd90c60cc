import assert from "node:assert/strict";
import { HOUR } from "../../modules/base/time.js";
import {
  assertAccessible,
  assertOnScreen,
  card,
  describeInBrowser,
  LARGE_PHONE,
  press,
  skipPollInterval,
  visit,
  waitForText,
} from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin, TEN_METERS } from "./steps.js";

const LONG_NAME = "Wohnungseigentümergemeinschaft Hinterhaus Nord 3";

describeInBrowser("the meters on a phone", (open) => {
  let device;
  let page;

  before(async () => {
    device = await startDevice({ listed: [{ address: 1, name: LONG_NAME }, ...TEN_METERS.slice(1)] });
    await device.advance(3 * HOUR);
    page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
  });
  after(() => device?.stop());

  for (const [way, goBack] of [
    ["the browser's Back", () => page.goBack()],
    ["the link to the list", () => page.locator("a.back").click()],
  ]) {
    it(`are where they were left after ${way}`, async () => {
      const row = page.getByRole("link", { name: "Flat 10" });
      await row.evaluate((link) => link.scrollIntoView({ block: "center" }));
      await row.hover();
      const { y } = await row.boundingBox();
      assert.ok((await page.evaluate(() => scrollY)) > 300);
      await row.click();
      await page.getByRole("slider").waitFor();
      assert.equal(await page.evaluate(() => scrollY), 0);
      await goBack();
      await page.waitForFunction(
        ([link, top]) => Math.abs(link.getBoundingClientRect().top - top) < 2,
        [await row.elementHandle(), y],
      );
    });
  }

  it("show the consumption beside a long name", async () => {
    await visit(page, "/reports");
    await assertOnScreen(page.getByRole("row", { name: LONG_NAME }).first().getByRole("cell").last());
    await assertAccessible(page);
  });

  it("show the telegram of a new reading at once", async () => {
    await visit(page, "/meters/1/values");
    const shown = card(page, "Last telegram").locator("code");
    const before = await shown.innerText();
    await press(page, "Read now");
    await waitForText(page, "The meter has been read.");
    const [latest] = (await device.json("GET", "/api/meters/1/telegram")).telegrams;
    assert.notEqual(latest, before);
    await waitForText(shown, latest);
  });

  async function reportStatus(change) {
    await page.route("**/api/status", async (route) => {
      const status = await device.json("GET", "/api/status");
      await route.fulfill({ json: { ...status, ...change(status) } });
    });
    await skipPollInterval(page);
  }

  it("stand below a warning when the storage is damaged", async () => {
    await visit(page, "/meters");
    await reportStatus(({ store }) => ({ store: { ...store, repairedEntries: 3 } }));
    await waitForText(page, "Part of the storage is damaged");
    await assertAccessible(page);
  });

  it("are not called free of faults while the bus is down", async () => {
    await visit(page, "/meters");
    await waitForText(page, "no faults");
    await reportStatus(({ bus }) => ({ bus: { ...bus, error: { code: "line-down", message: "Gone." } } }));
    await waitForText(page, "The bus is not connected");
    assert.equal(await page.locator(".heading p").innerText(), "10 meters");
  });
});
