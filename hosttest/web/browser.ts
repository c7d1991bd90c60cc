import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import axe from "axe-core";
import { CHROMIUM, launchChromium } from "../../scripts/chromium.js";
import { reportMissing } from "../missing-programs.js";

export const PHONE = { width: 360, height: 740 };
export const LARGE_PHONE = { width: 390, height: 844 };
export const DESKTOP = { width: 1280, height: 800 };

/** A suite with a browser of its own. Its body gets the function that opens a page in it. */
export function describeInBrowser(title, body) {
  if (!CHROMIUM) {
    reportMissing("Chromium", title);
    return describe.skip(title, () => body());
  }
  return describe(title, function () {
    this.timeout(300_000);
    let browser;
    before(async () => {
      browser = await launchChromium();
    });
    after(() => browser?.close());
    body((...where) => openPage(browser, ...where));
  });
}

/** `now` sets the browser's clock. The page notes its console's errors, and how many requests it had open at once. */
async function openPage(browser, url, { now, ...options } = {}) {
  const context = await browser.newContext({
    locale: "en-GB",
    timezoneId: "Europe/Berlin",
    viewport: PHONE,
    ...options,
  });
  context.setDefaultTimeout(60_000);
  if (now) await context.clock.setSystemTime(now);
  await context.addInitScript(countRequests);
  const page = Object.assign(await context.newPage(), { errors: [] });
  page.on(
    "console",
    (message) => message.type() === "error" && page.errors.push(`${message.text()} ${message.location().url}`),
  );
  page.on("pageerror", (error) => page.errors.push(error.stack));
  await page.goto(url);
  return page;
}

function countRequests() {
  const { send } = XMLHttpRequest.prototype;
  const open = new Set();
  XMLHttpRequest.prototype.send = function (body) {
    for (const other of open) {
      if (other.readyState === other.DONE || other.readyState === other.UNSENT) open.delete(other);
    }
    globalThis.maxOpenRequests = Math.max(globalThis.maxOpenRequests ?? 0, open.add(this).size);
    send.call(this, body);
  };
}

export function press(scope, name) {
  return scope.getByRole("button", { name, exact: true }).click();
}

export function fill(scope, label, text) {
  return scope.getByLabel(label, { exact: true }).fill(text);
}

export function waitForText(scope, text) {
  return scope.getByText(text).first().waitFor();
}

export function card(page, name) {
  return page.getByRole("region", { name, exact: true });
}

/** Opens a view, and waits until the earlier one has gone. */
export function visit(page, path) {
  return page.evaluate((hash) => {
    location.hash = hash;
    return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }, path);
}

/** Advances the page's clock by one polling interval, which is too short to make a request time out. */
export function skipPollInterval(page) {
  return page.clock.fastForward(5000);
}

export async function waitUntilLoaded(page) {
  await page.waitForFunction(() => document.querySelector("h1") && !document.querySelector(".spinner"));
}

/** Presses a button of the open dialog, and returns the dialog's text. */
export async function answerDialog(page, button) {
  const dialog = page.getByRole("dialog");
  const question = await dialog.innerText();
  await press(dialog, button);
  return question;
}

export async function downloaded(scope, button) {
  const page = scope.page?.() ?? scope;
  const [download] = await Promise.all([page.waitForEvent("download"), press(scope, button)]);
  return readFile(await download.path(), "utf8");
}

export function upload(scope, name, content) {
  return scope
    .locator("[type=file]")
    .first()
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

/** Nothing that axe-core calls serious or critical, and nothing wider than the screen. */
export async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    [],
    page.url(),
  );
  assert.equal(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
    0,
    `${page.url()} overflows`,
  );
}

/** Waits until all of an element is on a phone's screen, above the menu. */
export async function assertOnScreen(locator) {
  await locator.page().waitForFunction(
    (element) => {
      const { top, right, bottom, left } = element.getBoundingClientRect();
      const menu = document.querySelector(".menu").getBoundingClientRect();
      return top >= 0 && left >= 0 && right <= innerWidth && bottom <= menu.top;
    },
    await locator.elementHandle(),
  );
}
