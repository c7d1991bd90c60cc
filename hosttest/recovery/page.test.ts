import assert from "node:assert/strict";
import { PASSWORD } from "../system/device.js";
import { espImage } from "../system/update/esp-image.js";
import { good } from "../system/update/upload.js";
import { assertAccessible, describeInBrowser, fill, LARGE_PHONE, press, upload, waitForText } from "../web/browser.js";
import { enterRecovery, logger } from "./device.js";
import { serve } from "./serve.js";

describeInBrowser("The page of the recovery application", (openPage) => {
  let device;
  let server;
  let page;

  async function open(options) {
    device = await enterRecovery(await logger());
    server = await serve(device);
    page = await openPage(server.url, { viewport: LARGE_PHONE, ...options });
  }

  async function install(password, file) {
    await fill(page, "Password", password);
    await upload(page, "xs_esp32.bin", file);
    await press(page, "Install");
  }

  afterEach(async () => {
    await page.close();
    await server.close();
  });

  it("names a wrong password and a wrong file, installs a good one, and gives way to the application's page", async () => {
    await open();
    await waitForText(page, "Without an upload, the present firmware starts in 10 min.");
    await assertAccessible(page);
    await install("a wrong password", good);
    await waitForText(page, "The password is wrong.");
    await install(PASSWORD, espImage({ chipId: 5, lengths: [1_900_000] }));
    await waitForText(page, "The image is for the ESP32-C3");
    await install(PASSWORD, espImage({ lengths: [1_900_000] }));
    await waitForText(page, /^The application$/);
    assert.ok(device.board.slots.pendingVerify());
  });

  it("says that the connection was lost, and takes another attempt", async () => {
    await open();
    await page.route("**/api/update", (route) => route.abort(), { times: 1 });
    await install(PASSWORD, good);
    await waitForText(page, "The connection was lost.");
    await press(page, "Install");
    await waitForText(page, /^The application$/);
  });

  it("shows progress and takes no second click on a slow connection", async () => {
    await open();
    const network = await page.context().newCDPSession(page);
    const slow = { offline: false, latency: 500, downloadThroughput: 50_000, uploadThroughput: 50_000 };
    await network.send("Network.emulateNetworkConditions", slow);
    await install(PASSWORD, espImage({ lengths: [200_000] }));
    await page.waitForFunction(() => document.querySelector("progress").position > 0);
    assert.ok(await page.getByRole("button", { name: "Install" }).isDisabled());
    await waitForText(page, /^The application$/);
  });

  it("speaks German, and starts the present firmware when asked to", async () => {
    await open({ locale: "de-DE" });
    await waitForText(page, "Das Gerät wartet auf ein Update.");
    await fill(page, "Passwort", PASSWORD);
    await press(page, "Vorhandene Firmware starten");
    await waitForText(page, /^The application$/);
    assert.equal(device.board.slots.imageId, "first");
  });
});
