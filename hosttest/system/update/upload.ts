import assert from "node:assert/strict";
import { delay } from "../../../modules/base/time.js";
import { espImage } from "./esp-image.js";

export const SEGMENT = 1436;

/** The body of a request, a TCP segment each 10 ms. */
export function piecesOf(device, bytes, atEnd = () => undefined) {
  let at = 0;
  return async () => {
    await delay(device.world, 10);
    at += SEGMENT;
    return at - SEGMENT < bytes.length ? bytes.subarray(at - SEGMENT, at) : atEnd();
  };
}

export function upload(device, bytes = good) {
  return device.request("PUT", "/api/update", { body: piecesOf(device, bytes) });
}

export async function assertSlot(device, slot, onTrial = false) {
  const { update } = await device.status();
  assert.deepEqual([update.slot, update.onTrial], [slot, onTrial]);
}

export const good = espImage();

export function badImages(slotSize) {
  return [
    ["is cut off", "image-cut-off", good.subarray(0, -1)],
    ["is empty", "image-cut-off", Buffer.alloc(0)],
    ["is damaged", "image-damaged", Buffer.from(good).fill(0, 2000, 2016)],
    ["has something appended", "image-damaged", Buffer.concat([good, Buffer.from("\r\n")])],
    ["is for another chip", "wrong-chip", espImage({ chipId: 5 })],
    ["is a boot loader", "not-an-image", espImage({ described: false })],
    ["is another kind of file", "not-an-image", Buffer.from("\x7fELF".padEnd(100, "\0"))],
    ["is larger than the slot", "image-too-large", espImage({ lengths: [slotSize] })],
    ["is the recovery application", "not-an-image", espImage({ project: "tallybus_recovery" })],
  ];
}
