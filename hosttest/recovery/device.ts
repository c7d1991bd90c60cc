import assert from "node:assert/strict";
import { SECOND } from "../../modules/base/time.js";
import { NO_LED_OR_BUTTON, runningDevice } from "../system/device.js";
import { upload } from "../system/update/upload.js";

/** A board with one slot that logs a meter every minute. The meter is `device.meter`. */
export async function logger(options = { machine: NO_LED_OR_BUTTON }) {
  const device = await runningDevice({ singleSlot: true, ...options });
  await device.json("PUT", "/api/clock", { time: device.world.utc() });
  device.meter = await device.addMeter({ interval: 60 });
  return device;
}

/** Uploads a good image to the application, and waits as long as the answer says. */
export async function enterRecovery(device) {
  const { status, code, headers } = await upload(device);
  assert.deepEqual([status, code], [503, "update-needs-recovery"]);
  await device.wait(Number(headers["retry-after"]) * SECOND);
  assert.ok(device.inRecovery);
  return device;
}

export function recoveryStatus(device) {
  return device.json("GET", "/api/recovery", undefined, {});
}

export async function assertReason(device, code, returnsIn) {
  const status = await recoveryStatus(device);
  assert.deepEqual([status.reason.code, status.returnsIn], [code, returnsIn]);
}

export async function assertLogs(device) {
  const before = device.bus.statistics.requests;
  await device.wait(70 * SECOND);
  assert.ok(device.bus.statistics.requests > before);
}

export function contentsOf(flash) {
  const bytes = Buffer.alloc(flash.sectorCount * flash.sectorSize);
  flash.read(0, bytes);
  return bytes;
}
