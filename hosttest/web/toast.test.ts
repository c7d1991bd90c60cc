import assert from "node:assert/strict";
import { describeInBrowser, press, visit, waitUntilLoaded } from "./browser.js";
import { startDevice } from "./device.js";
import { openAsAdmin } from "./steps.js";

describeInBrowser("a toast", (open) => {
  let device;
  after(() => device?.stop());

  it("stays for three seconds, even if the previous one was about to expire", async () => {
    device = await startDevice({ listed: [{ address: 1 }] });
    const page = await openAsAdmin(open, device);
    await visit(page, "/meters/1/values");
    await waitUntilLoaded(page);
    await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 5000);
    const isShown = () => page.getByText("The meter has been read.").isVisible();
    const read = async () => {
      await Promise.all([page.waitForResponse("**/read"), press(page, "Read now")]);
      await page.getByRole("button", { name: "Read now", disabled: false }).waitFor();
    };

    await read();
    await page.clock.runFor(2999);
    await read();
    await page.clock.runFor(2900);
    assert.equal(await isShown(), true);
    await page.clock.runFor(200);
    assert.equal(await isShown(), false);
  });
});
