import assert from "node:assert/strict";
import { HOUR } from "../../modules/base/time.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import {
  answerDialog,
  assertAccessible,
  card,
  describeInBrowser,
  fill,
  LARGE_PHONE,
  press,
  visit,
  waitForText,
} from "./browser.js";
import { startDevice } from "./device.js";
import { startProxy } from "./proxy.js";
import { openAsAdmin, openCommand, readBack } from "./steps.js";

describeInBrowser("long work on the bus", (open) => {
  let device;
  let proxy;
  let page;

  before(async () => {
    const meters = (clock) => [
      new GenericMeter(clock, { id: 0x11110001, primary: 1 }),
      new GenericMeter(clock, { id: 0x22220002 }),
    ];
    device = await startDevice({ meters, listed: [{ address: 1 }] });
    proxy = await startProxy(device);
    page = await openAsAdmin(open, device, { url: proxy.url, viewport: LARGE_PHONE });
  });
  after(() => {
    proxy?.stop();
    return device?.stop();
  });

  /** Starts something while the device's time stands still, reloads, and then lets it finish. */
  async function reloadDuring(start, check?) {
    device.isPaused = true;
    try {
      await start();
      await waitForText(page, "It goes on if you leave this page.");
      await page.reload();
      await page.getByText("It goes on if you leave this page.").scrollIntoViewIfNeeded();
      await assertAccessible(page);
      await check?.();
    } finally {
      device.isPaused = false;
    }
  }

  it("shows a command's progress, and its read-back after a reload", async () => {
    await visit(page, "/meters/1/configure");
    const command = await openCommand(page, "Set the primary address");
    await fill(command, "Primary address", "17");
    await reloadDuring(
      () => press(command, "Send"),
      // The form shows the old address again, and sending that would undo the change.
      () => command.getByRole("button", { name: "Send", disabled: true }).waitFor(),
    );
    assert.deepEqual(await readBack(command), [["Primary address", "17", "17"]]);
  });

  it("shows the result of a command whose answer was lost", async () => {
    const command = page.locator("details[open]");
    await fill(command, "Primary address", "18");
    const dryRun = proxy.hold(/^POST .*commands/);
    const run = proxy.hold(/^POST .*commands/);
    await press(command, "Send");
    (await dryRun).release();
    (await run).drop();
    await command.getByRole("button", { name: "Send", disabled: false }).waitFor();
    assert.deepEqual(await readBack(command), [["Primary address", "18", "18"]]);
    assert.equal(await command.getByRole("alert").count(), 0);
  });

  it("tells after a reload that a request in the console got no answer", async () => {
    await visit(page, "/console");
    await fill(page, "Address", "77");
    await reloadDuring(() => press(page, "Read (REQ_UD2)"));
    await waitForText(page.getByRole("alert"), /No answer from .*77/);
  });

  it("follows the assignment of addresses after a reload", async () => {
    await visit(page, "/find");
    const command = await openCommand(page, "Give free primary addresses to all meters at address 0");
    await fill(command, "First address to give", "30");
    await reloadDuring(async () => {
      await press(command, "Send");
      await answerDialog(page, "Send");
    });
    await waitForText(command, "Address 30");
  });

  it("records the commands in the event log, in words", async () => {
    await visit(page, "/settings/system");
    await waitForText(card(page, "Event log"), /to meter 1: done\./);
  });

  it("marks the results of an old scan as old", async () => {
    await visit(page, "/find");
    await press(page, "Start the scan");
    await waitForText(page, "The scan took");
    await device.advance(3 * HOUR);
    await page.reload();
    await waitForText(page, /The last scan was 3 hr\.? ago/);
    assert.equal(await page.getByText("The scan took").count(), 0);
    await assertAccessible(page);
  });
});
