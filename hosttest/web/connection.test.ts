import assert from "node:assert/strict";
import { siteMeters } from "../../simulator/sites.js";
import { assertAccessible, describeInBrowser, fill, LARGE_PHONE, press, visit, waitForText } from "./browser.js";
import { startDevice } from "./device.js";
import { startProxy } from "./proxy.js";
import { openAsAdmin } from "./steps.js";

const COUNT = 20;

describeInBrowser("the page on a bad connection", (open) => {
  let device;
  let proxy;
  let page;
  const rows = () => page.locator(".meter").count();

  before(async () => {
    device = await startDevice({
      meters: (clock) => siteMeters(clock, { layout: "batches", count: COUNT, numbered: true }),
      listed: Array.from({ length: COUNT }, (_, index) => ({ address: index + 1, name: `Flat ${index + 1}` })),
    });
    proxy = await startProxy(device);
    page = await openAsAdmin(open, device, { url: proxy.url, viewport: LARGE_PHONE });
  });
  after(() => {
    proxy?.stop();
    return device?.stop();
  });

  it("shows the first meters before the rest have arrived, and keeps them if the connection drops", async () => {
    await waitForText(page, "no faults");
    const held = proxy.hold(/^GET \/api\/meters\?/, 0.5);
    await page.reload();
    await waitForText(page, /Loading: \d+ of 20 meters/);
    await waitForText(page, /^Flat 1$/);
    assert.ok((await rows()) < COUNT);
    await assertAccessible(page);
    (await held).drop();
    await waitForText(page, "The device does not answer");
    assert.ok((await rows()) > 0);
    await waitForText(page, "no faults");
    assert.equal(await rows(), COUNT);
  });

  it("keeps what is typed while a slow save is under way", async () => {
    await visit(page, "/meters/1/settings");
    await fill(page, "Name", "Attic");
    const held = proxy.hold(/^PATCH \/api\/meters\/1$/);
    await press(page, "Save");
    const { release } = await held;
    await fill(page, "Name", "Attic, left");
    release();
    await waitForText(page, "Saved.");
    assert.equal(await page.getByLabel("Name", { exact: true }).inputValue(), "Attic, left");
  });

  it("says that a change may have been made when its answer is lost", async () => {
    const held = proxy.hold(/^PATCH \/api\/meters\/1$/);
    await press(page, "Save");
    (await held).drop();
    await waitForText(page, "may or may not have been carried out");
  });

  it("marks a name that could not be saved, until it is", async () => {
    await device.json("POST", "/api/scan", { method: "primary", bauds: [2400] });
    await visit(page, "/find");
    await waitForText(page, "The scan took");
    const id = device.bus.meters[2].secondary.slice(0, 8);
    const row = page.getByRole("listitem").filter({ hasText: id });
    await page.route("**/api/meters/3", (route) => route.abort(), { times: 1 });
    await fill(page, `Name of Meter ${id}`, "Cellar");
    await page.keyboard.press("Enter");
    await waitForText(row, "Saving “Cellar” failed.");
    await assertAccessible(page);
    await page.locator(".toast .notice").waitFor({ state: "detached" });
    assert.equal(await row.getByRole("textbox").getAttribute("aria-invalid"), "true");
    await press(row, "Try again");
    await waitForText(row, "Saved.");
    assert.equal((await device.json("GET", "/api/meters/3")).name, "Cellar");
  });
});
