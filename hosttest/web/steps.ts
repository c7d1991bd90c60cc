// What an installer does, on the English page.
import { PASSWORD } from "../blackbox/site.js";
import { card, fill, press, visit, waitForText } from "./browser.js";

export async function logIn(page, password = PASSWORD) {
  await page.locator("#password").fill(password);
  await page.keyboard.press("Enter");
  await page.locator(".menu").waitFor();
}

export async function choosePassword(page) {
  await fill(page, "Password", PASSWORD);
  await fill(page, "Repeat the password", PASSWORD);
  await press(page, "Next");
}

export async function nameMeter(page, id, name) {
  await fill(page, `Name of Meter ${id}`, name);
  await waitForSave(page, () => page.keyboard.press("Enter"));
}

export async function openMeter(page, name, tab) {
  await visit(page, "/meters");
  await page.getByRole("link", { name }).click();
  await page.getByRole("navigation", { name: "Meter", exact: true }).getByRole("link", { name: tab }).click();
}

/** Opens a command of the meter that is shown, and returns its part of the page. */
export async function openCommand(page, title) {
  const command = page.locator(".accordion > details", { has: page.getByText(title, { exact: true }) });
  await command.locator("> summary").click();
  await command.locator("form").waitFor();
  return command;
}

/** The rows of the read-back, each as setting, wanted and found. */
export async function readBack(command) {
  await waitForText(command, "Written and read back");
  const rows = await command.locator("tbody tr").allInnerTexts();
  return rows.map((row) => row.trim().split("\t"));
}

export function saveCard(page, title) {
  return waitForSave(page, () => press(card(page, title), "Save"));
}

/** Waits for the device's answer, since the page's toast disappears after three seconds. */
export async function waitForSave(page, action) {
  await Promise.all([
    page.waitForResponse((response) => response.request().method() === "PATCH" && !response.url().includes("dryRun")),
    action(),
  ]);
}

/** Every view, as it is with the five devices on the list, and the request that it cannot do without. */
export const VIEWS = {
  "/meters": "/api/meters?*",
  "/meters/2/history": "/api/meters/2/consumption?*",
  "/meters/1/values": "/api/meters/1",
  "/meters/3/configure": "/api/meters/3/commands",
  "/meters/7/settings": "/api/meter-fields",
  "/find": "/api/scan?*",
  "/reports": "/api/report?*",
  "/console": "/api/bus/trace?*",
  "/settings/system": "/api/events",
  "/settings/network": "/api/settings/network",
  "/settings/clock": "/api/settings/time",
  "/settings/outputs": "/api/settings/mqtt",
  "/settings/access": "/api/settings/access",
};

export const TEN_METERS = Array.from({ length: 10 }, (_, index) => ({ address: index + 1, name: `Flat ${index + 1}` }));

/** A page that is logged in to the device, with the device's time. */
export async function openAsAdmin(open, device, { url = device.url, ...options } = {}) {
  const page = await open(url, { now: device.clock.utc(), ...options });
  await logIn(page);
  return page;
}
