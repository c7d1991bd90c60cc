// chip.c has the bodies. Each throws the number of ESP-IDF's error if it fails.

import type { PinUse, ResetCause, SlotState } from "../../platform/system.js";

export function resetCause(this: unknown): ResetCause {
  return native("xs_chip_reset_cause").call(this) as ResetCause;
}

export function id(this: unknown): number {
  return native("xs_chip_id").call(this) as number;
}

export function macAddress(this: unknown): ArrayBuffer {
  return native("xs_chip_mac_address").call(this) as ArrayBuffer;
}

export function restart(this: unknown): void {
  native("xs_chip_restart").call(this);
}

export function pinIsFree(this: unknown, pin: number): boolean {
  return native("xs_chip_pin_is_free").call(this, pin) as boolean;
}

export function pinUse(this: unknown, pin: number): PinUse {
  return native("xs_chip_pin_use").call(this, pin) as PinUse;
}

export function reservePin(this: unknown, pin: number): void {
  native("xs_chip_reserve_pin").call(this, pin);
}

export function feedWatchdog(this: unknown, timeout: number): void {
  native("xs_chip_feed_watchdog").call(this, timeout);
}

export function runningSlot(this: unknown): string {
  return native("xs_chip_running_slot").call(this) as string;
}

export function pendingVerify(this: unknown): boolean {
  return native("xs_chip_pending_verify").call(this) as boolean;
}

export function confirmImage(this: unknown): void {
  native("xs_chip_confirm_image").call(this);
}

export function imageId(this: unknown): ArrayBuffer {
  return native("xs_chip_image_id").call(this) as ArrayBuffer;
}

export function hasRecovery(this: unknown): boolean {
  return native("xs_chip_has_recovery").call(this) as boolean;
}

export function slotState(this: unknown): SlotState {
  return native("xs_chip_slot_state").call(this) as SlotState;
}

export function selectRecovery(this: unknown): void {
  native("xs_chip_select_recovery").call(this);
}

export function selectApplication(this: unknown): boolean {
  return native("xs_chip_select_application").call(this) as boolean;
}

export function rollBack(this: unknown): void {
  native("xs_chip_roll_back").call(this);
}
