import type { Clock, Timer } from "../../modules/platform/clock.js";
import type { I2cDevice, Machine, PinUse, ResetCause } from "../../modules/platform/system.js";
import type { SimulatedClockChip } from "./clock-chip.js";
import { SimulatedSingleSlot } from "./single-slot.js";
import { SimulatedSlots } from "./slots.js";
import { SimulatedUdp } from "./udp.js";
import { SimulatedWifi } from "./wifi.js";

/** An ESP32 board with all its parts. It outlives resets: each start of the application gets `boot()`. */
export class SimulatedBoard {
  readonly wifi: SimulatedWifi;
  readonly udp: SimulatedUdp;
  readonly slots: SimulatedSlots | SimulatedSingleSlot;
  clockChip: SimulatedClockChip | undefined;
  button = false;
  led = false;
  /** Called when the board resets itself. Whoever runs the application then stops it and starts it again. */
  onReset: ((cause: ResetCause) => void) | undefined;
  readonly #clock: Clock;
  #watchdog: Timer | undefined;

  constructor(clock: Clock, { singleSlot = false } = {}) {
    this.slots = new (singleSlot ? SimulatedSingleSlot : SimulatedSlots)(() => this.#reset("restart"));
    this.#clock = clock;
    this.wifi = new SimulatedWifi(clock);
    this.udp = new SimulatedUdp(clock);
  }

  boot(resetCause: ResetCause = "power-on"): Machine {
    this.powerOff();
    this.slots.boot();
    return {
      resetCause,
      // From the range that RFC 7042 sets aside for documentation.
      macAddress: Uint8Array.of(0x00, 0x00, 0x5e, 0x00, 0x53, 0xa1),
      wifi: this.wifi,
      udp: this.udp,
      slots: this.slots,
      watchdog: { feed: (timeout) => this.#feed(timeout) },
      freeMemory: () => 65536,
      restart: () => this.#reset("restart"),
      setLed: (lit) => {
        this.led = lit;
      },
      buttonPressed: () => this.button,
      pinUse,
      openI2c: (_sdaPin, _sclPin, address) => this.#openI2c(address),
    };
  }

  /** Also stops the watchdog, whose timer would keep a process alive. */
  powerOff(): void {
    this.#watchdog?.cancel();
    this.wifi.leave();
    this.wifi.closeAccessPoint();
    this.udp.closeAll();
  }

  #feed(timeout: number): void {
    this.#watchdog?.cancel();
    this.#watchdog = this.#clock.after(timeout, () => this.#reset("watchdog"));
  }

  #reset(cause: ResetCause): void {
    this.powerOff();
    this.onReset?.(cause);
  }

  #openI2c(address: number): I2cDevice {
    if (this.clockChip?.address !== address) throw new Error("writeRead failed");
    return this.clockChip;
  }
}

/** As on an ESP32 DevKit. */
function pinUse(pin: number): PinUse {
  if (pin > 39 || [20, 24, 28, 29, 30, 31].includes(pin)) return "missing";
  if (pin >= 34) return "input-only";
  if (pin >= 6 && pin <= 11) return "flash";
  if (pin === 0) return "button";
  return pin === 2 ? "led" : "free";
}
