import assert from "node:assert/strict";
import { QUALIFIERS, QUANTITIES } from "../../modules/devices/conventions/convention.js";
import { CONVENTIONS } from "../../modules/devices/conventions/list.js";
import { manufacturerCode } from "../../simulator/coding.js";
import { SimulatedAbbB23 } from "../../simulator/devices/abb-b23.js";
import { SimulatedMultical } from "../../simulator/devices/multical.js";
import { ERROR_FLAGS } from "../../web/text/error-flags.js";
import * as German from "../../web/text/german/quantities.js";
import { ADMIN } from "../blackbox/site.js";
import { ScriptedMeter } from "../outputs/rig.js";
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
import { openAsAdmin } from "./steps.js";

describe("the page's words for makers' conventions", () => {
  it("cover every quantity, qualifier and error flag", () => {
    const flags = CONVENTIONS.flatMap(({ ownRecords = {}, rules = [] }) => [...Object.values(ownRecords), ...rules]);
    const missing = [
      ...Object.keys(QUANTITIES).filter((code) => !(code in German.QUANTITIES)),
      ...[...QUALIFIERS, "export"].filter((code) => !(code in German.QUALIFIERS)),
      ...flags.flatMap(({ flags = [] }) => flags).filter((code) => code && !(code in ERROR_FLAGS)),
    ];
    assert.deepEqual(missing, []);
  });
});

describeInBrowser("makers' own records", (open) => {
  const UNKNOWN = "02 FF 11 39 30  42 6C 01 31  4D 93 1F 04 31 FE 05 80";
  const unknown = (primary, version) => new ScriptedMeter(UNKNOWN, { id: primary, primary, version });
  let device;

  before(async () => {
    device = await startDevice({
      meters: (clock) => [
        unknown(1, 1),
        unknown(2, 1),
        unknown(3, 2),
        new SimulatedAbbB23(clock, { id: 4, primary: 4 }),
        Object.assign(new SimulatedMultical(clock, { id: 5, primary: 5 }), { infoCode: 0x100 }),
        new ScriptedMeter("81 02 2B 07", {
          id: 6,
          primary: 6,
          manufacturer: manufacturerCode("NZR"),
          version: 0,
          medium: 2,
        }),
      ],
      listed: [1, 2, 3, 4, 5, 6].map((address) => ({ address })),
    });
  });
  after(() => device?.stop());

  it("are shown by their meaning, in German too", async () => {
    const page = await openAsAdmin(open, device, { locale: "de-DE", viewport: LARGE_PHONE });
    for (const [number, title, words] of [
      [4, "Aktuelle Werte", /Energie, Einspeisung.*Blindenergie.*Spannung, L2/s],
      [5, "Aktuelle Werte", /Energie, Wärme.*Energie, Kälte.*Luft im Durchflusssensor/s],
      [6, "Aktuelle Werte", /Leistung, L2\s*7\sW/],
      [3, "Volumen, Kompaktprofil, Stichtag", /01\.02\.2024\s*0,005\sm³/],
    ]) {
      await visit(page, `/meters/${number}/values`);
      await waitForText(card(page, title), words);
      await assertAccessible(page);
    }
    await page.close();
  });

  it("get a name, a factor and a unit for all meters of the model, also after a dropped connection", async () => {
    const page = await openAsAdmin(open, device, { viewport: LARGE_PHONE });
    await visit(page, "/meters/1/settings");
    const form = page.locator("details", { hasText: "Name and scale values yourself" });
    await form.locator("summary").click();
    await press(form, "Add");
    await form.getByLabel("Value from the meter").selectOption({ index: 1 });
    await fill(form, "Own name", "Gas <b>");
    await fill(form, "Factor", "0.01");
    await fill(form, "Unit", "m³");
    await form.getByLabel("Is a counter").selectOption("Yes");
    await form.getByText("Apply to all meters of this model").click();
    await assertAccessible(page);

    await page.route("**/api/meters/2", (route) => route.abort(), { times: 1 });
    await press(form, "Save");
    await answerDialog(page, "Apply");
    await form.getByRole("alert").waitFor();
    await press(form, "Save");
    await answerDialog(page, "Apply");
    await waitForText(page, "Saved");

    const meters = await device.json("GET", "/api/meters?records=none");
    assert.deepEqual(
      meters.map(({ overrides }) => overrides.length),
      [1, 1, 0, 0, 0, 0],
    );
    await visit(page, "/meters/2/values");
    await waitForText(card(page, "Present values"), /Gas <b>\s*123\.45\sm³ \(sent as 12,345\)/);
    await page.close();
  });

  it("keep their overrides and requests through the backup and the list's CSV", async () => {
    const set = {
      furtherRequests: "50 01, 50 02",
      overrides: [{ key: "volume", name: 'A "b"; c', factor: 2.5, unit: "m³", counter: false }],
    };
    await device.json("PATCH", "/api/meters/3", set);
    for (const [path, type] of [
      ["/api/backup", "application/json"],
      ["/api/meters.csv", "text/csv"],
    ]) {
      const body = await (await fetch(device.url + path, { headers: ADMIN })).text();
      await device.json("PATCH", "/api/meters/3", { furtherRequests: null, overrides: [] });
      const response = await fetch(device.url + path, {
        method: "PUT",
        body,
        headers: { ...ADMIN, "content-type": type },
      });
      assert.ok(response.ok, await response.text());
      const { furtherRequests, overrides } = await device.json("GET", "/api/meters/3");
      assert.deepEqual({ furtherRequests, overrides }, set, path);
    }
  });
});
