import { toHex } from "../../base/hex.js";
import type { Machine } from "../../platform/system.js";
import { readBootState, tryUpdateBootState } from "../boot-state.js";
import type { SystemContext } from "../context.js";
import { NETWORK_SECTION } from "./settings.js";

/** The first three bytes of a MAC address only name the chip's maker. */
export function factoryName({ macAddress }: Machine): string {
  return macAddress ? nameFrom(macAddress.subarray(3)) : "tallybus";
}

export function deviceName({ settings, machine }: SystemContext): string {
  return settings.field(NETWORK_SECTION, "hostName")?.toLowerCase() ?? factoryName(machine);
}

/** A PC gets a random one, kept in its store, so that two can share an MQTT broker. */
export function deviceId({ machine, store, crypto }: SystemContext): string {
  if (machine.macAddress) return factoryName(machine);
  const id = readBootState(store.documents).id ?? nameFrom(crypto.randomBytes(3));
  tryUpdateBootState(store, { id });
  return id;
}

function nameFrom(bytes: Uint8Array): string {
  return `tallybus-${toHex(bytes).toLowerCase()}`;
}
