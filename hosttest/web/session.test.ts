import assert from "node:assert/strict";
import { HOUR, SECOND } from "../../modules/base/time.js";
import { answerDialog, card, describeInBrowser, press, visit, waitForText } from "./browser.js";
import { startDevice } from "./device.js";
import { logIn, openAsAdmin, saveCard } from "./steps.js";

describeInBrowser("a session on the page", (open) => {
  let device;
  let page;

  before(async () => {
    device = await startDevice({ listed: [{ address: 1, name: "Main water" }] });
    page = await openAsAdmin(open, device);
  });
  after(() => device?.stop());

  it("ends with a restart, says so, and goes on at the same view", async () => {
    await waitForText(page, "Main water");
    await visit(page, "/settings/system");
    await device.advance(2 * HOUR);
    const reset = device.reset();
    await press(page, "Restart");
    await answerDialog(page, "Restart");
    await reset;
    await device.stop();
    await device.start();
    assert.ok((await device.json("GET", "/api/status")).uptime < HOUR / SECOND);
    await visit(page, "/settings/access");
    await waitForText(page, "Your session has ended");
    await logIn(page);
    await card(page, "Token for scripts").waitFor();
  });

  it("shows what has changed since a restart that was long ago", async () => {
    for (const name of ["A", "B", "C", "D", "E", "F", "G", "Before"]) {
      await device.json("PATCH", "/api/meters/1", { name });
    }
    await visit(page, "/meters");
    await waitForText(page, "Before");
    await press(page, "Log out");
    await page.locator("#password").waitFor();
    await device.stop();
    await device.start();
    await device.json("PATCH", "/api/meters/1", { name: "   " });
    await device.advance(HOUR);
    await page.clock.setSystemTime(device.clock.utc() + HOUR);
    await logIn(page);
    // A name of spaces is no name.
    await waitForText(page, "Meter 70483921");
  });

  it("is not needed for reading where visitors may, who are offered nothing that writes", async () => {
    await visit(page, "/settings/access");
    await page.getByLabel("Let anyone read without a password").check();
    await saveCard(page, "Who may connect");
    await visit(page, "/meters/1");
    await page.getByRole("slider").waitFor();
    await press(page, "Log out");
    await page.getByRole("button", { name: "Log in" }).waitFor();
    assert.deepEqual(await page.locator("nav a").allInnerTexts(), ["Meters", "Reports", "History", "Values"]);
    assert.equal(await page.getByRole("button", { name: "Read now" }).count(), 0);
  });

  it("lets a visitor turn back from the login", async () => {
    await press(page, "Log in");
    await press(page, "Go on without logging in");
    await page.getByRole("slider").waitFor();
  });

  it("does not end unnoticed where visitors may read", async () => {
    await press(page, "Log in");
    await logIn(page);
    await page.context().clearCookies();
    await press(page, "Read now");
    await waitForText(page, "Your session has ended");
    assert.equal(await page.getByRole("alert").count(), 0);
  });
});
