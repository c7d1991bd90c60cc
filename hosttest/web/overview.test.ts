import assert from "node:assert/strict";
import { HOUR } from "../../modules/base/time.js";
import { siteMeters } from "../../simulator/sites.js";
import { until } from "../blackbox/site.js";
import {
  answerDialog,
  card,
  DESKTOP,
  describeInBrowser,
  downloaded,
  fill,
  press,
  skipPollInterval,
  upload,
  visit,
  waitForText,
} from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin, openMeter, waitForSave } from "./steps.js";

const MARKUP = '<img src=x onerror="alert(1)">';

describeInBrowser("a site of 250 meters", (open) => {
  let device;
  let page;
  const titles = () => page.locator(".meter .title b").allTextContents();
  const search = (text) => page.getByRole("searchbox").fill(text);

  before(async () => {
    device = await startDevice({
      meters: (clock) => siteMeters(clock, { layout: "batches", count: 250, numbered: true }),
    });
    page = await openAsAdmin(open, device, { viewport: DESKTOP });
  });
  after(() => device?.stop());

  it("says what to do while there is nothing to show", async () => {
    await waitForText(page, "No meters yet");
    await visit(page, "/reports");
    await waitForText(page, "No meters yet");
    await visit(page, "/console");
    await waitForText(page, "The bus is quiet");
  });

  it("names the row of a list that cannot be imported", async () => {
    await visit(page, "/find");
    await upload(page, "list.csv", "address,name\n1,Good\n999,Bad\n");
    await waitForText(page, /Row 3: .* Nothing was changed/);
  });

  it("imports the list from a German spreadsheet", async () => {
    const names = { 7: "Küche", 8: `"${MARKUP.replaceAll('"', '""')}"` };
    const rows = Array.from({ length: 250 }, (_, index) => `${index + 1};${names[index + 1] ?? `Flat ${index + 1}`}`);
    await upload(page, "list.csv", `\uFEFFaddress;name\r\n${rows.join("\r\n")}\r\n`);
    await press(page, "Import");
    await waitForText(page, "250 added");
    await device.waitUntilAllRead();
    await visit(page, "/meters");
    await page.locator(".badge.good").nth(249).waitFor();
  });

  it("shows a name as text, whatever is in it", async () => {
    assert.ok((await titles()).includes(MARKUP));
    assert.equal(await page.locator("img").count(), 0);
  });

  it("finds a meter by its name without the accent, and by its id", async () => {
    await search("kuche");
    assert.deepEqual(await titles(), ["Küche"]);
    await search(device.bus.meters[41].secondary.slice(0, 8));
    assert.deepEqual(await titles(), ["Flat 42"]);
    await search("nowhere");
    await press(page, "Show all");
    assert.equal((await titles()).length, 250);
  });

  it("sorts names by the numbers in them, and filters by medium", async () => {
    await page.getByLabel("Sort").selectOption("By name");
    assert.deepEqual((await titles()).slice(6, 9), ["Flat 6", "Flat 9", "Flat 10"]);
    await page.getByLabel("Show").selectOption("Heat");
    assert.equal((await titles()).length, device.bus.meters.filter(({ kind }) => kind === "heat").length);
    await page.getByLabel("Show").selectOption("All meters");
    await page.getByLabel("Sort").selectOption("Faults first");
  });

  it("moves a meter that falls silent to the top by itself, with what to do", async () => {
    device.bus.remove(device.bus.meters[199]);
    await device.advance(HOUR);
    await skipPollInterval(page);
    await waitForText(page, "1 needs attention");
    assert.match(await page.locator(".meter").first().textContent(), /Flat 200.*No answer.*Check its wiring/s);
  });

  it("fetches only the meter that has changed", async () => {
    await until(async () => (await device.json("GET", "/api/status")).bus.activity === "idle");
    await device.json("PATCH", "/api/meters/5", { name: "Attic" });
    await skipPollInterval(page);
    await waitForText(page, "Attic");
    const asked = page.waitForResponse("**/api/meters?*");
    await device.json("PATCH", "/api/meters/6", { name: "Cellar" });
    await skipPollInterval(page);
    assert.deepEqual(
      (await (await asked).json()).map(({ name }) => name),
      ["Cellar"],
    );
  });

  it("can be operated by keyboard from the search to a chart's values", async () => {
    await search("Küche");
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    const chart = page.getByRole("slider");
    await chart.waitFor();
    for (let tabs = 0; !(await chart.evaluate((element) => element === document.activeElement)); tabs++) {
      assert.ok(tabs < 20, "Tab does not reach the chart");
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Home");
    assert.match(await chart.getAttribute("aria-valuetext"), /1 Jan 2026: No readings/);
    await page.keyboard.press("End");
    assert.match(await chart.getAttribute("aria-valuetext"), /30 Jan 2026.*Incomplete: [\d.]+ /);
  });

  it("saves how a meter is read, and points at what is invalid", async () => {
    const { logging } = await device.json("GET", "/api/meters/7");
    await openMeter(page, "Küche", "Settings");
    await page.getByLabel("Interval").selectOption("15 minutes");
    await fill(page, "Timeout (ms)", "5");
    await press(page, "Save");
    await waitForText(page, "Enter a whole number from 50 to 10000 ms.");
    await fill(page, "Timeout (ms)", "500");
    await fill(page, "AES key", "00".repeat(16));
    await page.getByRole("group", { name: "Logged values" }).getByRole("checkbox", { checked: false }).first().click();
    await waitForSave(page, () => press(page, "Save"));
    const { interval, timeout, hasKey, logged } = await device.json("GET", "/api/meters/7");
    assert.deepEqual([interval, timeout, hasKey, logged.slice(0, -1)], [900, 500, true, logging]);
  });

  it("names an invalid field that is folded away, and trims a space that a keyboard has added", async () => {
    const fold = page.getByText("For meters that need more");
    await fold.click();
    await fill(page, "Fabrication number", "123");
    await fold.click();
    await page.getByLabel("Fabrication number").waitFor({ state: "detached" });
    await press(page, "Save");
    await waitForText(page, "Check “Fabrication number”");
    await fold.click();
    await fill(page, "Fabrication number", "");
    await fill(page, "Extra request", " 50 ");
    await waitForSave(page, () => press(page, "Save"));
    assert.equal((await device.json("GET", "/api/meters/7")).extraRequest, "50");
  });

  it("copies the last telegram", async () => {
    await page.context().grantPermissions(["clipboard-read"]);
    await openMeter(page, "Küche", "Values");
    await press(page, "Copy the last telegram");
    const { telegrams } = await device.json("GET", "/api/meters/7/telegram");
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), telegrams[0]);
  });

  it("reports every meter, on paper without the menu, and as a file", async () => {
    await visit(page, "/reports");
    await waitForText(page.getByRole("table"), "Flat 250");
    assert.match(await downloaded(page, "CSV"), /Flat 250/);
    await page.emulateMedia({ media: "print" });
    assert.ok(await page.getByText(/January 2026.*printed/).isVisible());
    assert.ok(await page.locator(".menu").isHidden());
    await page.emulateMedia({ media: "screen" });
  });

  it("removes a meter after asking, and adds it again by its address", async () => {
    await openMeter(page, "Küche", "Settings");
    await press(page, "Remove the meter");
    assert.match(await answerDialog(page, "Remove"), /no longer read/);
    await waitForText(page, "249 meters");
    await visit(page, "/find");
    await fill(card(page, "Add by address"), "Address", "7");
    await press(card(page, "Add by address"), "Add");
    await waitForText(page, "Read now");
    assert.equal((await device.json("GET", "/api/status")).meters.count, 250);
  });

  it("replaces the list with a file only after asking", async () => {
    await visit(page, "/find");
    await upload(page, "list.csv", "address,name\n1,Kept\n");
    await page.getByLabel("Remove the meters that").check();
    await waitForText(page, "249 to remove");
    await press(page, "Import");
    assert.match(await answerDialog(page, "Import"), /no longer read/);
    await waitForText(page, "0 added, 1 changed, 249 removed");
  });
});
