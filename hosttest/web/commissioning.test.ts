import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../modules/base/time.js";
import {
  answerDialog,
  assertAccessible,
  card,
  describeInBrowser,
  downloaded,
  fill,
  press,
  skipPollInterval,
  visit,
  waitForText,
} from "./browser.js";
import { ROUTER, startDevice } from "./device.js";
import { choosePassword, nameMeter, openCommand, openMeter, readBack, waitForSave } from "./steps.js";

const NAMES = { 70483921: "Main water", 65120784: "Heating", 31770501: "Flat 1", 10004417: "Garden", 42081501: "Lift" };

describeInBrowser("commissioning a building from a phone", (open) => {
  let device;
  let page;
  const onTheBus = (id) => device.bus.meters.find((meter) => meter.id === id);

  before(async () => {
    device = await startDevice({ fresh: true, at: "22:30" });
    page = await open(device.url, { now: device.clock.utc() });
  });
  afterEach(() => assert.deepEqual(page.errors, []));
  after(() => device?.stop());

  it("asks for the password twice", async () => {
    await fill(page, "Password", "one password");
    await fill(page, "Repeat the password", "another password");
    await press(page, "Next");
    await waitForText(page, "The two passwords differ");
    await assertAccessible(page);
    await choosePassword(page);
  });

  it("returns to the network if the router refuses its passphrase", async () => {
    await page.getByLabel(ROUTER.ssid).check();
    await fill(page, "Wi-Fi passphrase", "not the passphrase");
    await press(page, "Next");
    await press(page, "Finish and find meters");
    await waitForText(page, "The network refused the passphrase.");
    await assertAccessible(page);
  });

  it("joins the network, takes the browser's time zone and tells the new address", async () => {
    await fill(page, "Wi-Fi passphrase", ROUTER.passphrase);
    await press(page, "Next");
    await press(page, "Finish and find meters");
    await waitForText(page, `http://${ROUTER.lease}`);
    const { clock } = await device.json("GET", "/api/status");
    assert.equal(clock.zone, "Europe/Berlin");
    assert.match(clock.time, /\+01:00$/);
  });

  it("goes straight on to a scan that finds every meter", async () => {
    await press(page, "Continue to the scan");
    await device.advance(MINUTE);
    await waitForText(page, "The scan took");
    await waitForText(page, "10 meters found");
    await assertAccessible(page);
  });

  it("adds all of them and names them on the spot", async () => {
    await press(page, "Add all");
    for (const [id, name] of Object.entries(NAMES)) await nameMeter(page, id, name);
    const named = (await device.json("GET", "/api/meters?records=none")).filter(({ name }) => name);
    assert.deepEqual(Object.fromEntries(named.map(({ address, name }) => [address.slice(0, 8), name])), NAMES);
  });

  it("goes on to the next name with Enter", async () => {
    await page.getByLabel("Name of Meter 31770501").press("Enter");
    assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Name of Meter 31770502");
  });

  it("groups the ports of a PadPuls and the sensors of a PLMaster", async () => {
    await page.getByRole("link", { name: "To the overview" }).click();
    await device.waitUntilAllRead();
    await skipPollInterval(page);
    await page.locator(".badge.good").nth(9).waitFor();
    assert.equal(await page.getByRole("list", { name: "PadPuls" }).getByRole("link").count(), 4);
    assert.equal(await page.getByRole("list", { name: "PLMaster" }).getByRole("link").count(), 3);
  });

  it("charts the days since, with those before the first reading as gaps", async () => {
    await device.advance(3 * HOUR);
    await page.clock.setSystemTime(device.clock.utc());
    await page.reload();
    await openMeter(page, "Main water", "History");
    await page.getByRole("slider", { name: "Volume" }).waitFor();
    // It was installed on 30 January, and today is the 31st.
    assert.equal(await page.locator(".chart .bar").count(), 2);
    assert.equal(await page.locator(".chart .gap").count(), 29);
  });

  it("overwrites a TMP-A's counter only after saying so", async () => {
    await openMeter(page, "Main water", "Configure");
    const command = await openCommand(page, "Set the counter and its digits");
    await fill(command, "Counter (L)", "1234567");
    await press(command, "Send");
    assert.match(await answerDialog(page, "Send"), /overwrites the counter, from \d+ to 1234567/);
    assert.deepEqual((await readBack(command))[0].slice(0, 2), ["Counter", "1234567"]);
    await visit(page, "/meters");
    await waitForText(page.getByRole("link", { name: "Main water" }), /1,234\.5\d* m³/);
  });

  it("gives a 2WR4 another primary address", async () => {
    await openMeter(page, "Heating", "Configure");
    const command = await openCommand(page, "Set the primary address");
    assert.equal(await command.getByLabel("Primary address").inputValue(), "2");
    await fill(command, "Primary address", "42");
    await press(command, "Send");
    assert.deepEqual(await readBack(command), [["Primary address", "42", "42"]]);
    assert.equal(onTheBus(0x65120784).primary, 42);
    await assertAccessible(page);
  });

  it("sets the pulse weight of a PadPuls port", async () => {
    await openMeter(page, "Flat 1", "Configure");
    const command = await openCommand(page, "Set the pulse weight");
    await fill(command, "Pulse weight: numerator", "25");
    await press(command, "Send");
    assert.deepEqual((await readBack(command))[0], ["Pulse weight: numerator", "25", "25"]);
  });

  it("takes an MB-3IC's pulse weight with a decimal comma", async () => {
    await openMeter(page, "Garden", "Configure");
    const command = await openCommand(page, "Set the pulse weights");
    assert.equal(await command.getByLabel("Pulse weight 3").inputValue(), "0.01");
    await fill(command, "Pulse weight 1", "2,5");
    await press(command, "Send");
    assert.deepEqual((await readBack(command))[0], ["Pulse weight 1", "2.5", "2.5"]);
  });

  it("turns an MB-3IC's pulses into litres once it is told what is connected", async () => {
    await openMeter(page, "Garden", "Settings");
    const inputs = page.getByRole("group", { name: "Pulse inputs" });
    await press(inputs, "Add");
    await press(page, "Save");
    await waitForText(inputs, "Fill this in.");
    await inputs.getByLabel("Input").selectOption("2");
    await fill(inputs, "Name", "Pond");
    await inputs.getByLabel("Unit", { exact: true }).selectOption("L");
    await fill(inputs, "Units per pulse", "0,5");
    await waitForSave(page, () => press(page, "Save"));
    const { channels } = (await device.json("GET", "/api/meters")).find(({ name }) => name === "Garden");
    assert.deepEqual(channels, [{ channel: 2, name: "Pond", medium: null, unit: "L", weight: 0.5 }]);
    await openMeter(page, "Garden", "History");
    await waitForText(page.locator(".tiles > div", { hasText: "Pond, count" }), "m³");
  });

  it("readdresses a PLMaster sensor only when told to disregard the other devices", async () => {
    await openMeter(page, "Lift", "Configure");
    const command = await openCommand(page, "Set the primary address of one PLMaster sensor, or of all 60");
    await command.getByLabel("Sensor", { exact: true }).selectOption("1");
    await fill(command, "Primary address", "77");
    await press(command, "Send");
    await waitForText(command, "is on the bus too");
    assert.equal(onTheBus(0x42081501).primary, 8);

    for (const meter of device.bus.meters.filter(({ id }) => id >> 8 !== 0x420815)) device.bus.remove(meter);
    await command.getByLabel("Send it although").check();
    await press(command, "Send");
    assert.match(await answerDialog(page, "Send"), /through address 254/);
    await waitForText(command.getByRole("listitem").filter({ hasText: "Lift" }), "Address 77");
    assert.equal(onTheBus(0x42081501).primary, 77);
  });

  it("exports the history and the list", async () => {
    await openMeter(page, "Heating", "History");
    assert.match(await downloaded(page, "All history as CSV"), /^2026-01-31T01:00.*Heating.*energy/m);
    await visit(page, "/find");
    const list = await downloaded(card(page, "Meter list as a file"), "Export");
    assert.equal(list.trim().split("\n").length, 1 + 10);
  });

  it("had two requests open at most", async () => {
    assert.equal(await page.evaluate(() => globalThis.maxOpenRequests), 2);
  });
});
