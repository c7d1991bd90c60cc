import assert from "node:assert/strict";
import { HOUR } from "../../modules/base/time.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { answerDialog, assertAccessible, card, describeInBrowser, fill, press, visit, waitForText } from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin, openCommand } from "./steps.js";

describeInBrowser("working on the bus", (open) => {
  let device;
  let page;

  before(async () => {
    const meters = (clock) => [
      new GenericMeter(clock, { id: 0x11110001, primary: 1, kind: "heat" }),
      new GenericMeter(clock, { id: 0x22220002 }),
      new GenericMeter(clock, { id: 0x33330003 }),
    ];
    device = await startDevice({ meters, listed: [{ address: 1 }] });
    page = await openAsAdmin(open, device);
  });
  after(() => device?.stop());

  it("breaks the line of a temperature where readings are missing", async () => {
    const [meter] = device.bus.meters;
    await device.advance(3 * HOUR);
    device.bus.remove(meter);
    await device.advance(3 * HOUR);
    device.bus.add(meter);
    await device.advance(4 * HOUR);
    await visit(page, "/meters/1");
    await page.getByLabel("Value to show").selectOption("Flow temperature");
    await press(page, "Day");
    assert.equal((await page.locator(".chart .line").getAttribute("d")).match(/M/g).length, 2);
    assert.equal(await page.locator(".chart .gap").count(), 1);
  });

  it("shows a request and its answer in the trace, and explains them byte by byte", async () => {
    await visit(page, "/console");
    await press(page, "Reset the link (SND_NKE)");
    // 40 + 01 is the checksum 41.
    await page.locator("summary", { hasText: "10 40 01 41 16" }).first().click();
    await waitForText(page, "SND_NKE: the master resets the link");
    assert.deepEqual(await page.locator(".explanation code").allInnerTexts(), ["10", "40", "01", "41", "16"]);
  });

  it("sends its own example of a custom telegram without asking", async () => {
    await page.getByText("Custom telegram").click();
    const [, example] = /such as ([0-9A-F ]+),/.exec(await page.getByText("The CI field and its data").innerText());
    await fill(page, "Bytes in hex", example);
    await press(page, "Send");
    await waitForText(card(page, "Trace"), /68 04 04 68 [57]3 01 51 2F/);
  });

  it("does not send a telegram that writes unless that is confirmed", async () => {
    await fill(page, "Bytes in hex", "51 01 7A 05");
    await press(page, "Send");
    await assertAccessible(page);
    assert.match(await answerDialog(page, "Cancel"), /address 1\?.*51 01 7A 05.*can change the meter/s);
    await page.getByRole("button", { name: "Send", exact: true, disabled: false }).waitFor();
    assert.equal(device.bus.meters.find(({ id }) => id === 0x11110001).primary, 1);
  });

  it("sends a custom telegram to every meter only after saying so", async () => {
    await fill(page, "Address", "255");
    await fill(page, "Bytes in hex", "54");
    await press(page, "Send");
    await answerDialog(page, "Send");
    await waitForText(page.getByRole("dialog"), "Send to every meter?");
    assert.match(await answerDialog(page, "Send"), /any meter on the bus/);
    await waitForText(card(page, "Trace"), /68 03 03 68 [57]3 FF 54/);
  });

  it("sends a whole frame as it is, unless its checksum is wrong", async () => {
    await page.getByLabel("This is a whole frame").check();
    await fill(page, "Bytes in hex", "10 5A 01 00 16");
    await press(page, "Send");
    await answerDialog(page, "Send");
    await waitForText(page.getByRole("alert"), "checksum");
    await fill(page, "Bytes in hex", "10 5A 01 5B 16");
    await press(page, "Send");
    await waitForText(card(page, "Trace"), "10 5A 01 5B 16");
  });

  it("says why a request got no answer", async () => {
    await fill(page, "Address", "99");
    await press(page, "Read (REQ_UD2)");
    await waitForText(page, /No answer from .*99/);
  });

  it("gives primary addresses to the meters that have none", async () => {
    await visit(page, "/find");
    const command = await openCommand(page, "Give free primary addresses to all meters at address 0");
    await fill(command, "First address to give", "10");
    await press(command, "Send");
    assert.match(await answerDialog(page, "Send"), /from 10 on/);
    await waitForText(command, "Address 11");
    assert.deepEqual(device.bus.meters.map(({ primary }) => primary).sort(), [1, 10, 11]);
  });

  it("says what to check when a scan finds nothing", async () => {
    for (const meter of [...device.bus.meters]) device.bus.remove(meter);
    await press(page, "Start the scan");
    await waitForText(page, "No meter answered");
  });

  it("explains in German, too", async () => {
    await visit(page, "/console");
    await press(page, "Deutsch");
    await press(page, "Initialisieren (SND_NKE)");
    await page.locator("summary", { hasText: "10 40 01 41 16" }).first().click();
    await waitForText(page, "SND_NKE: Der Master initialisiert die Verbindung");
    await waitForText(page, "Keine Antwort von Adresse 1 mit 2400 Baud.");
  });
});
