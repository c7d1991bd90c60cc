import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../modules/base/time.js";
import { freePort } from "../blackbox/peers/programs.js";
import { PASSWORD, until } from "../blackbox/site.js";
import { espImage } from "../system/update/esp-image.js";
import {
  answerDialog,
  card,
  describeInBrowser,
  downloaded,
  fill,
  press,
  skipPollInterval,
  upload,
  visit,
  waitForText,
  waitUntilLoaded,
} from "./browser.js";
import { ROUTER, startDevice } from "./device.js";
import { logIn, openAsAdmin, saveCard, waitForSave } from "./steps.js";

describeInBrowser("the settings", (open) => {
  let device;
  let page;
  const section = (name) => device.json("GET", `/api/settings/${name}`);

  before(async () => {
    device = await startDevice({ listed: [{ address: 1, name: "Main water" }] });
    page = await openAsAdmin(open, device);
  });
  after(() => device?.stop());

  it("joins another network after a warning, and shows the connection", async () => {
    await visit(page, "/settings/network");
    await page.getByLabel("Join a Wi-Fi network").check();
    await press(page, "Save");
    await answerDialog(page, "Change");
    await waitForText(page, "“Network name” is missing");
    await fill(page, "Network name", ROUTER.ssid);
    await fill(page, "Wi-Fi passphrase", ROUTER.passphrase);
    await press(page, "Save");
    await waitForSave(page, async () =>
      assert.match(await answerDialog(page, "Change"), /returns to the last that worked/),
    );
    await device.advance(10_000);
    await page.reload();
    await waitForText(card(page, "Connection"), ROUTER.lease);
    assert.equal(await page.getByLabel("Wi-Fi passphrase").inputValue(), "");
  });

  it("asks for the time zone of a new site, and turns its name into a rule", async () => {
    await device.json("PATCH", "/api/settings/zone", { timeZone: "UTC0", timeZoneName: "UTC" });
    await visit(page, "/meters");
    await page.reload();
    await page.getByRole("link", { name: "Choose the time zone" }).click();
    await card(page, "Time zone").getByRole("combobox").selectOption("America/New York");
    await saveCard(page, "Time zone");
    assert.equal((await section("zone")).values.timeZone, "<-05>5<-04>,M3.2.0,M11.1.0");
  });

  it("offers the browser's time to a device whose clock is wrong", async () => {
    await device.json("PUT", "/api/clock", { time: device.clock.utc() });
    await page.clock.setSystemTime(device.clock.utc() + HOUR);
    await visit(page, "/meters");
    await page.reload();
    await waitForText(page, "The device's clock differs from yours");
    await press(page, "Take the time from this browser");
    await page.getByText("clock differs").waitFor({ state: "detached" });
  });

  it("shows why MQTT is not connected, and then that it is", async () => {
    await visit(page, "/settings/outputs");
    const mqtt = card(page, "MQTT");
    device.broker.stop();
    await mqtt.getByLabel("Publish to a broker").check();
    await fill(mqtt, "Broker", "127.0.0.1");
    await saveCard(page, "MQTT");
    await device.advance(MINUTE);
    await page.reload();
    await waitForText(mqtt.getByRole("alert"), "127.0.0.1");
    device.broker.start();
    await device.advance(10 * MINUTE);
    await page.reload();
    await waitForText(mqtt, /^Connected$/);
  });

  it("switches Modbus on, and then offers its register map", async () => {
    const modbus = card(page, "Modbus TCP");
    await modbus.getByLabel("Serve the readings as registers").check();
    await fill(modbus, "TCP port", String(await freePort()));
    await saveCard(page, "Modbus TCP");
    assert.match(await downloaded(modbus, "Register map"), /Main water/);
  });

  it("leaves the transparent port closed if its warning is not accepted", async () => {
    await page.getByLabel("Open the bus to other programs").check();
    await press(card(page, "Transparent port"), "Save");
    assert.match(await answerDialog(page, "Cancel"), /reconfigure and reset every meter/);
    assert.equal((await section("transparent")).values.enabled, false);
  });

  it("offers only the outputs that the image has", async () => {
    const session = await device.json("GET", "/api/session");
    const reloadWith = async (features) => {
      await page.route("**/api/session", (route) => route.fulfill({ json: { ...session, features } }), { times: 1 });
      await page.reload();
      await waitUntilLoaded(page);
    };
    await reloadWith(["modbus"]);
    assert.deepEqual(await page.locator("h2").allInnerTexts(), ["Modbus TCP"]);
    await reloadWith([]);
    assert.deepEqual(await page.locator(".tabs a").allInnerTexts(), ["System", "Network", "Clock", "Access"]);
    await page.reload();
  });

  it("restores a backup that it has downloaded, and refuses another file", async () => {
    await visit(page, "/settings/system");
    const backup = await downloaded(page, "Download backup");
    await device.json("DELETE", "/api/meters/1");
    await upload(card(page, "Backup"), "notes.json", "{}");
    await answerDialog(page, "Restore");
    await waitForText(page, "This is not a Tallybus backup.");
    await upload(card(page, "Backup"), "backup.json", backup);
    await answerDialog(page, "Restore");
    await waitForText(page, "1 added");
    assert.equal((await device.json("GET", "/api/meters/1")).name, "Main water");
  });

  it("downloads an archive, and refuses a backup in its place", async () => {
    await visit(page, "/settings/system");
    assert.match(String(await downloaded(page, "Download with history")), /TALLYARC/);
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      page.getByText("Restore with history").click(),
    ]);
    await chooser.setFiles({ name: "site.archive", mimeType: "application/octet-stream", buffer: Buffer.from("[]") });
    await answerDialog(page, "Restore");
    await waitForText(page, "This is not a Tallybus archive.");
  });

  it("shows the storage's reach and the event log", async () => {
    await waitForText(card(page, "Storage"), "since 30 Jan 2026");
    const { message } = (await device.json("GET", "/api/events")).at(-1);
    await waitForText(card(page, "Event log"), message);
  });

  it("shows a new token once, and revokes it", async () => {
    await visit(page, "/settings/access");
    await press(page, "Create a token");
    const headers = { authorization: `Bearer ${await page.locator(".notice code").innerText()}` };
    const status = async () => (await fetch(`${device.url}/api/status`, { headers })).status;
    assert.equal(await status(), 200);
    await press(page, "Revoke");
    await answerDialog(page, "Revoke");
    await waitForText(page, "Create a token");
    assert.equal(await status(), 401);
  });

  it("moves the bus to another pin", async () => {
    await visit(page, "/settings/system");
    await page.getByText("Wiring of the bus").click();
    await fill(page, "RX pin", "4");
    await press(page, "Save");
    await waitForText(page, "RX is on pin 4 and TX on pin 17.");
  });

  it("installs an update with a progress bar, and comes back with the new firmware", async () => {
    const reset = device.reset();
    const held = [];
    await page.route("**/api/update", (route) => held.push(route), { times: 1 });
    await upload(card(page, "Firmware update"), "xs_esp32.bin", espImage({ version: "2.0.0" }));
    await answerDialog(page, "Install");
    await page.getByRole("progressbar", { name: "Firmware update" }).waitFor();
    await (await until(() => held[0], "the upload")).continue();
    await waitForText(page, "Version 2.0.0 is installed.");
    await reset;
    await device.stop();
    const reloaded = page.waitForEvent("load");
    await device.start();
    await skipPollInterval(page);
    await reloaded;
    await logIn(page);
    await waitForText(page, "This firmware is new and on trial.");
  });

  it("changes the password, after which only the new one logs in", async () => {
    await visit(page, "/settings/access");
    await fill(page, "Present password", PASSWORD);
    await fill(page, "New password", "a better password");
    await fill(page, "Repeat the password", "a better password");
    await press(page, "Change the password");
    await waitForText(page, "The password is changed.");
    await press(page, "Log out");
    await page.locator("#password").fill(PASSWORD);
    await press(page, "Log in");
    await waitForText(page.getByRole("alert"), /password/i);
    await logIn(page, "a better password");
  });
});
