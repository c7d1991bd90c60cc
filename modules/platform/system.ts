import type { Flash } from "./flash.js";
import type { Closable, Udp, Wifi } from "./network.js";

/** "restart" is any reset by software, which is also how the JavaScript engine ends after a fatal error. */
export type ResetCause = "power-on" | "reset-pin" | "restart" | "watchdog" | "crash" | "brownout" | "unknown";

export interface Watchdog {
  /** From the first call on, the device resets unless the next one follows within this many milliseconds. */
  feed(timeout: number): void;
}

/** Writes an image into the slot that is not running. Either call may throw if the flash fails. */
export interface SlotWriter {
  write(bytes: Uint8Array): void;
  /** Checks what is in the flash, and makes it the image that the next reset tries. */
  activate(): void;
  /** Without `activate`, the running image stays the one to boot. */
  close(): void;
}

/** What otadata says of the slot: reset before its image was confirmed, given up by `rollBack`, or neither. */
export type SlotState = "aborted" | "invalid" | "other";

/** What a board has in place of a second slot: a recovery application, which alone can write the one slot. */
export interface RecoveryPartitions {
  /** Two sectors, in which the application leaves what the recovery application needs. */
  readonly data: Flash;
  slotState(): SlotState;
  /** Makes the next reset start the recovery application. Throws if its image is damaged. */
  selectRecovery(): void;
  /** Makes the next reset try the slot's image as a new one. False if the slot holds no whole image. */
  selectApplication(): boolean;
}

/** The firmware slots, and a boot loader that tries a new image once and leaves it unless it is confirmed. */
export interface UpdateSlots {
  /** As in the header of an ESP image. */
  readonly chipId: number;
  /** In bytes. */
  readonly size: number;
  /** The name of the slot that is running. */
  readonly running: string;
  /** Tells the running image from other builds. */
  readonly imageId: string;
  /** Only on a board with one slot. */
  readonly recovery?: RecoveryPartitions | undefined;
  /** True while the running image has not been confirmed. */
  pendingVerify(): boolean;
  confirm(): void;
  /** Marks the running image as bad and resets. Throws if there is no other image that could run. */
  rollBack(): void;
  open(): SlotWriter;
}

/** What a GPIO pin can do, or what the board uses it for. "flash" includes PSRAM. */
export type PinUse = "free" | "input-only" | "missing" | "flash" | "led" | "button";

/** The registers of a chip on an I²C bus. `read` and `write` throw if it does not answer. */
export interface I2cDevice extends Closable {
  read(register: number, count: number): Uint8Array;
  write(register: number, bytes: Uint8Array): void;
}

/** What the application runs on. A platform leaves out the parts that it lacks. */
export interface Machine {
  readonly resetCause: ResetCause;
  /** In bytes. */
  freeMemory(): number;
  /** Six bytes, from which the device takes its name. */
  readonly macAddress?: Uint8Array;
  /** Names that an operating system has given the machine. */
  readonly hostNames?: readonly string[];
  /** The NTP server to ask unless the settings name one. */
  readonly timeServer?: string;
  readonly wifi?: Wifi;
  readonly udp?: Udp;
  readonly watchdog?: Watchdog;
  readonly slots?: UpdateSlots;
  restart?(): void;
  setLed?(lit: boolean): void;
  buttonPressed?(): boolean;
  pinUse?(pin: number): PinUse;
  /** Throws if a pin cannot be used. */
  openI2c?(sdaPin: number, sclPin: number, address: number): I2cDevice;
}
