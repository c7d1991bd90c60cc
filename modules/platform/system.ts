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

/** Two firmware slots, and a boot loader that tries a new image once and returns to the old unless it is confirmed. */
export interface UpdateSlots {
  /** As in the header of an ESP image. */
  readonly chipId: number;
  /** In bytes. */
  readonly size: number;
  /** The name of the slot that is running. */
  readonly running: string;
  /** True while the running image has not been confirmed. */
  pendingVerify(): boolean;
  confirm(): void;
  /** Marks the running image as bad and resets. Throws if the other slot holds none that could run. */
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
