import assert from "node:assert/strict";
import { PASSWORD } from "../blackbox/site.js";
import { espImage } from "../system/update/esp-image.js";
import {
  answerDialog,
  assertAccessible,
  card,
  describeInBrowser,
  fill,
  LARGE_PHONE,
  press,
  skipPollInterval,
  upload,
  visit,
  waitForText,
} from "./browser.js";
import { startDevice } from "./device.js";
import { logIn, openAsAdmin } from "./steps.js";

describeInBrowser("a board with one slot", (open) => {
  let device;
  let page;
  let bystander;

  async function install(image, password) {
    await upload(card(page, "Firmware update"), "xs_esp32.bin", image);
    await fill(page, "Password", password);
    await press(page, "Install");
  }

  before(async () => {
    device = await startDevice({ singleSlot: true, listed: [{ address: 1, name: "Main water" }] });
    bystander = await openAsAdmin(open, device);
    page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
    await visit(page, "/settings/system");
  });
  after(() => device?.stop());

  it("refuses a wrong password and a wrong file before it restarts", async () => {
    await install("no firmware", "not the password");
    await waitForText(page.getByRole("alert"), /password/i);
    assert.equal(await page.getByLabel("Password", { exact: true }).getAttribute("type"), "password");
    await assertAccessible(page);
    await fill(page, "Password", PASSWORD);
    await press(page, "Install");
    await waitForText(page.getByRole("alert"), /image|firmware/i);
    await press(page, "Cancel");
  });

  it("goes on in the recovery application, and offers another try if the upload is cut off", async () => {
    const reset = device.reset();
    await install(espImage({ version: "2.0.0" }), PASSWORD);
    await waitForText(page, "Waiting for the device to restart");
    await page.route("**/api/update", (route) => route.abort(), { times: 1 });
    await device.restart(await reset);
    await waitForText(page, "The device waits in its recovery application.");
    await assertAccessible(page);
  });

  it("leads another browser to the recovery application's page", async () => {
    await skipPollInterval(bystander);
    await press(bystander, "Reload the page");
    await waitForText(bystander, "Recovery page");
  });

  it("installs the file, and comes back with the new firmware", async () => {
    const reset = device.reset();
    await press(page, "Try again");
    await waitForText(page, "Version 2.0.0 is installed.");
    await device.restart(await reset);
    await logIn(page);
    await waitForText(page, "This firmware is new and on trial.");
  });
});

describeInBrowser("safe mode", (open) => {
  let device;
  after(() => device?.stop());

  it("is explained on every view, shows no meter as OK, and ends with a restart", async () => {
    device = await startDevice({ listed: [{ address: 1, name: "Main water" }] });
    await device.restart("crash");
    await device.restart("crash");
    const page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
    await waitForText(page, "Main water");
    await assertAccessible(page);
    assert.doesNotMatch(await page.locator("main").innerText(), /\bOK\b|no faults/);
    await visit(page, "/reports");
    await waitForText(page, "aborted twice during start-up");
    const reset = device.reset();
    await press(page, "Restart");
    await answerDialog(page, "Restart");
    await device.restart(await reset);
    await page.reload();
    await logIn(page);
    await page.getByRole("table").waitFor();
    assert.equal(await page.getByText("Safe mode").count(), 0);
  });
});
