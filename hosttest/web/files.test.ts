import assert from "node:assert/strict";
import {
  answerDialog,
  assertAccessible,
  card,
  describeInBrowser,
  downloaded,
  LARGE_PHONE,
  press,
  upload,
  visit,
  waitForText,
} from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin } from "./steps.js";

describeInBrowser("loading files", (open) => {
  let device;
  let page;
  const listed = async () => (await device.json("GET", "/api/meters")).map(({ name, address }) => [name, address]);
  const column = (heading) => page.getByLabel(`Use of column ${heading}`);

  before(async () => {
    device = await startDevice();
    page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
    await visit(page, "/find");
  });
  after(() => device?.stop());

  it("tells how to turn a workbook into CSV", async () => {
    await upload(page, "list.xlsx", "PK\x03\x04\x14\x00\x06\x00");
    await waitForText(page, "choose Save As and the type CSV");
  });

  it("shows the columns as understood and what would change, and changes nothing", async () => {
    await upload(page, "list.csv", "Wohnung;Adresse;Zählernummer;Mieter\nEG links;Hauptstr. 5;70483921;Meier\n");
    await waitForText(page, "1 to add, 0 to change, 0 to remove");
    assert.deepEqual(await page.locator(".import-columns option:checked").allInnerTexts(), [
      "Flat",
      "Ignore",
      "Id or secondary address",
      "Ignore",
    ]);
    await page.getByRole("button", { name: "Import", exact: true }).scrollIntoViewIfNeeded();
    await assertAccessible(page);
    assert.deepEqual(await listed(), []);
  });

  it("imports with the columns that the user has chosen", async () => {
    await column("Mieter").selectOption("Name");
    await waitForText(card(page, "list.csv").getByRole("status"), "Meier");
    await press(page, "Import");
    await waitForText(page, "1 added");
    assert.deepEqual(await listed(), [["Meier", "70483921"]]);
  });

  it("lets the user point out the address in a file with unknown headings", async () => {
    await upload(page, "list.csv", "Raum;Bus\nKeller;2\n");
    await waitForText(page, "No column is known to hold");
    assert.ok(await page.getByRole("button", { name: "Import", exact: true }).isDisabled());
    await column("Bus").selectOption("Primary address");
    await column("Raum").selectOption("Name");
    await press(page, "Import");
    await waitForText(page, "1 added");
    assert.deepEqual((await listed())[1], ["Keller", "2"]);
  });

  it("backs up the secrets unless told not to, and names those that a restored backup lacks", async () => {
    const key = "0123456789ABCDEF0123456789ABCDEF";
    await device.json("PATCH", "/api/meters/1", { key });
    await device.json("PATCH", "/api/settings/mqtt", { user: "logger", password: "for the broker" });
    await visit(page, "/settings/system");
    assert.ok((await downloaded(page, "Download backup")).includes(key));
    await page.getByLabel("Include keys and passphrases").uncheck();
    const backup = await downloaded(page, "Download backup");
    await device.json("PATCH", "/api/meters/1", { key: null });
    await device.json("PATCH", "/api/settings/mqtt", { password: null });
    await upload(card(page, "Backup"), "backup.json", backup);
    await answerDialog(page, "Restore");
    const href = (name) => page.getByRole("link", { name }).getAttribute("href");
    assert.equal(await href("Meier: AES key"), "#/meters/1/settings");
    assert.equal(await href("MQTT: Password"), "#/settings/outputs");
    await page.getByRole("link", { name: "Meier" }).scrollIntoViewIfNeeded();
    await assertAccessible(page);
  });
});
