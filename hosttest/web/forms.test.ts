import assert from "node:assert/strict";
import {
  assertAccessible,
  assertOnScreen,
  card,
  describeInBrowser,
  fill,
  LARGE_PHONE,
  press,
  visit,
  waitForText,
} from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin, saveCard } from "./steps.js";

describeInBrowser("a form", (open) => {
  let device;
  let page;

  async function savedBody(path, scope = page) {
    const [response] = await Promise.all([
      page.waitForResponse((each) => each.request().method() === "PATCH" && each.url().endsWith(path)),
      press(scope, "Save"),
    ]);
    await scope.getByRole("button", { name: "Save", disabled: false }).waitFor();
    return response.request().postDataJSON();
  }

  before(async () => {
    device = await startDevice({ listed: [{ address: 1, name: "Main water" }] });
    page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
  });
  after(() => device?.stop());

  it("does not send again what it has saved, or an edit that was undone", async () => {
    await visit(page, "/meters/1/settings");
    await fill(page, "Name", "Mine");
    assert.deepEqual(await savedBody("/api/meters/1"), { name: "Mine" });
    await fill(page, "Timeout (ms)", "500");
    await fill(page, "Timeout (ms)", "");
    await device.json("PATCH", "/api/meters/1", { name: "Theirs", timeout: 700 });
    await press(page, "Read now");
    await page.getByRole("heading", { name: "Theirs" }).waitFor();
    await page.getByLabel("Interval").selectOption("2 hours");
    assert.deepEqual(await savedBody("/api/meters/1"), { interval: 7200 });
  });

  it("removes an error as soon as its field is edited, and leaves the others", async () => {
    await fill(page, "Timeout (ms)", "5");
    await fill(page, "AES key", "12");
    await press(page, "Save");
    await page.locator("[aria-invalid=true]").nth(1).waitFor();
    await fill(page, "Timeout (ms)", "500");
    await page.getByText("Enter a whole number").waitFor({ state: "detached" });
    assert.equal(await page.locator("[aria-invalid=true]").count(), 1);
    assert.ok(await page.getByLabel("Timeout (ms)").evaluate((input) => input === document.activeElement));
  });

  it("leaves the time zone alone unless it was changed", async () => {
    await visit(page, "/settings/clock");
    await card(page, "Time zone").waitFor();
    await device.json("PATCH", "/api/settings/zone", { timeZone: "JST-9", timeZoneName: "Asia/Tokyo" });
    await press(card(page, "Time zone"), "Save");
    await card(page, "Time zone").getByRole("button", { disabled: false }).waitFor();
    assert.equal((await device.json("GET", "/api/status")).clock.zone, "Asia/Tokyo");
  });

  it("removes the device's refusal once the form is edited", async () => {
    await visit(page, "/settings/outputs");
    await page.getByLabel("Publish to a broker").check();
    await saveCard(page, "MQTT");
    await waitForText(page, "Fill in “Broker” as well.");
    await fill(page, "Broker", "127.0.0.1");
    await page.getByRole("alert").waitFor({ state: "detached" });
  });

  it("shows on a phone's screen why MQTT does not connect after saving", async () => {
    device.broker.stop();
    assert.deepEqual(await savedBody("/api/settings/mqtt", card(page, "MQTT")), { enabled: true, host: "127.0.0.1" });
    await assertOnScreen(card(page, "MQTT").locator("form").getByRole("alert"));
    await assertAccessible(page);
  });
});
