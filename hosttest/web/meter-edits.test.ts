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
import { openAsAdmin, waitForSave } from "./steps.js";

describeInBrowser("editing a meter's settings", (open) => {
  let device;
  let page;
  const stored = () => device.json("GET", "/api/meters/1");
  const logged = (name) => page.getByRole("group", { name: "Logged values" }).getByLabel(name, { exact: true });

  async function askToSave() {
    await press(page, "Save");
    await page.getByRole("dialog").waitFor();
    await assertAccessible(page);
  }

  async function exchangeForNeighbour() {
    await fill(page, "Address", "2");
    await askToSave();
    await waitForSave(page, () => answerDialog(page, "Save anyway"));
    await press(page, "Read now");
    await waitForText(card(page, "Meter exchange"), "22220002 is recorded as replacing 11110001");
  }

  async function assertNoExchange() {
    await card(page, "Meter exchange").waitFor({ state: "detached" });
    await device.advance(HOUR);
    const { id, replaces } = await stored();
    assert.deepEqual([id, replaces], ["11110001", null]);
  }

  before(async () => {
    const meters = (clock) => [
      new GenericMeter(clock, { id: 0x11110001, primary: 1, kind: "heat" }),
      new GenericMeter(clock, { id: 0x22220002, primary: 2, kind: "heat" }),
    ];
    device = await startDevice({ meters, listed: [{ address: 1, name: "Flat 1" }] });
    page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
    await visit(page, "/meters/1/settings");
  });
  after(() => device?.stop());

  it("asks before a neighbour's address becomes an exchange, and saves nothing on Cancel", async () => {
    await fill(page, "Address", "2");
    await askToSave();
    assert.match(await answerDialog(page, "Cancel"), /22220002 answers at 2, not 11110001/);
    await page.getByRole("button", { name: "Save", disabled: false }).waitFor();
    assert.equal((await stored()).address, "1");
  });

  it("undoes an exchange on request", async () => {
    await exchangeForNeighbour();
    await card(page, "Meter exchange").scrollIntoViewIfNeeded();
    await assertAccessible(page);
    await press(page, "Undo the exchange");
    await answerDialog(page, "Undo the exchange");
    await assertNoExchange();
  });

  it("offers to undo the exchange when the old address is typed again", async () => {
    await exchangeForNeighbour();
    await fill(page, "Address", "1");
    await askToSave();
    await waitForSave(page, () => answerDialog(page, "Undo the exchange"));
    await assertNoExchange();
    assert.equal((await stored()).address, "1");
  });

  it("goes on logging the counter when one more value is ticked", async () => {
    await page.reload();
    const { logging } = await stored();
    assert.ok(await logged("Energy").isChecked());
    await page.getByRole("group", { name: "Logged values" }).getByRole("checkbox", { checked: false }).first().click();
    await waitForSave(page, () => press(page, "Save"));
    assert.deepEqual((await stored()).logged.slice(0, -1), logging);
  });

  it("warns by name before a counter is no longer logged", async () => {
    await logged("Energy").uncheck();
    await askToSave();
    assert.match(await answerDialog(page, "Cancel"), /no longer be logged: Energy\./);
  });

  it("names a logged value that the meter does not send", async () => {
    await device.json("PATCH", "/api/meters/1", { logged: ["energy", "voltage"] });
    await page.reload();
    await waitForText(page.getByRole("status").filter({ hasText: "not sent by the meter" }), "Voltage");
    assert.ok(await logged("Voltage (not sent by the meter)").isChecked());
    await assertAccessible(page);
  });

  it("names the values that are from an earlier readout", async () => {
    const meter = await stored();
    const json = {
      ...meter,
      stale: ["energy"],
      health: { ...meter.health, state: "fault", problem: "readout-incomplete" },
    };
    await page.route("**/api/meters/1", (route) => route.fulfill({ json }));
    await page.route("**/api/meters?*", (route) => route.fulfill({ json: [json] }));
    await page.reload();
    await waitForText(page.getByRole("status").filter({ hasText: "From an earlier readout" }).last(), "Energy");
    await visit(page, "/meters");
    await waitForText(page, /Energy.· out of date/);
    await waitForText(page, "Readout incomplete");
    await assertAccessible(page);
  });
});
