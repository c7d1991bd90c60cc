import { Failure } from "../../base/failure.js";
import { DAY, HOUR, isoTime, MINUTE, SECOND } from "../../base/time.js";
import type { Timer } from "../../platform/clock.js";
import type { I2cDevice } from "../../platform/system.js";
import { logEvent, type SystemContext } from "../context.js";
import { CLOCK_CHIPS, type ClockChip, readChip, writeChip } from "./rtc.js";
import { TIME_SECTION } from "./settings.js";
import { askTimeServer } from "./sntp.js";

/** "system" is a PC's own clock. */
export type ClockSource = "none" | "system" | "ntp" | "browser" | "rtc";

/** A clock chip with a flat battery, or a router that has not found the time yet, says 1900, 1970 or 2000. */
const EARLIEST = Date.UTC(2025, 0, 1);
const LATEST = Date.UTC(2100, 0, 1);

const SYNC_INTERVAL = HOUR;
/** RFC 4330 forbids asking more often than every 15 s. */
const FIRST_RETRY = 15 * SECOND;
const LAST_RETRY = 15 * MINUTE;
const OFFLINE_CHECK = 2 * SECOND;
/** Smaller errors are left alone: readings are stamped to the second, and a clock chip tells no more. */
const NTP_TOLERANCE = SECOND / 2;
const RTC_TOLERANCE = 2 * SECOND;
/** A larger step is logged, and is accepted from a time server only when its next answer agrees. */
const LARGE_STEP = MINUTE;

/** Sets the clock from NTP, a browser or a clock chip, and keeps the chip right. */
export class TimeSync {
  readonly #context: SystemContext;
  readonly #online: () => boolean;
  #source: ClockSource;
  #timer: Timer | undefined;
  /** Incremented by `close` and by a change of the settings, so that a late answer is ignored. */
  #generation = 0;
  #retry = FIRST_RETRY;
  #unconfirmedOffset: number | undefined;
  #rtcDueAt = 0;
  #rtcFailed = false;
  /** The clock was set but the chip was not, so the chip's time must not be used. */
  #rtcBehind = false;

  constructor(context: SystemContext, online: () => boolean) {
    this.#context = context;
    this.#online = online;
    this.#source = context.clock.utc() === undefined ? "none" : "system";
    context.settings.subscribe(TIME_SECTION, () => {
      // A chip that has just been fitted is set, if the time is known.
      this.#rtcBehind = this.#source !== "none" && this.#source !== "rtc";
      this.start();
    });
  }

  get source(): ClockSource {
    return this.#source;
  }

  start(): void {
    this.close();
    this.#retry = FIRST_RETRY;
    this.#rtcFailed = false;
    this.#syncRtc();
    const { machine } = this.#context;
    if (machine.udp || machine.openI2c) this.#after(0);
  }

  setFromBrowser(utc: number): void {
    if (!isPlausible(utc)) {
      throw new Failure("invalid-time", "The time must be in the years 2025 to 2099. Check the sender's clock.");
    }
    this.#set(utc, "browser", 0);
    this.#writeRtc();
  }

  close(): void {
    this.#timer?.cancel();
    this.#generation++;
  }

  #after(milliseconds: number): void {
    this.#timer = this.#context.clock.after(milliseconds, () => this.#tick());
  }

  #tick(): void {
    const { machine, settings, clock } = this.#context;
    if (clock.uptime() >= this.#rtcDueAt) this.#syncRtc();
    if (!this.#online()) {
      this.#after(OFFLINE_CHECK);
      return;
    }
    const { ntp, ntpServer } = settings.get(TIME_SECTION);
    const server = ntpServer ?? machine.timeServer;
    if (!ntp || !server || !machine.udp) {
      this.#after(SYNC_INTERVAL);
      return;
    }
    const generation = this.#generation;
    askTimeServer(this.#context, machine.udp, server).then((offset) => {
      if (generation === this.#generation) this.#answered(offset);
    });
  }

  #answered(offset: number | undefined): void {
    if (offset !== undefined && this.#accepts(offset)) {
      this.#set(offset + this.#context.clock.uptime(), "ntp", NTP_TOLERANCE);
      this.#writeRtc();
      this.#retry = FIRST_RETRY;
      this.#after(SYNC_INTERVAL);
    } else {
      this.#after(this.#retry);
      this.#retry = Math.min(2 * this.#retry, LAST_RETRY);
    }
  }

  #accepts(offset: number): boolean {
    const { clock } = this.#context;
    const utc = offset + clock.uptime();
    if (!isPlausible(utc)) return false;
    const confirmed = this.#unconfirmedOffset !== undefined && Math.abs(offset - this.#unconfirmedOffset) < LARGE_STEP;
    const accepted = confirmed || Math.abs(utc - (clock.utc() ?? utc)) < LARGE_STEP;
    this.#unconfirmedOffset = accepted ? undefined : offset;
    return accepted;
  }

  #set(utc: number, source: ClockSource, tolerance: number): void {
    const { clock } = this.#context;
    const step = Math.abs(utc - (clock.utc() ?? -Infinity));
    this.#source = source;
    if (step < tolerance) return;
    clock.setUtc(Math.round(utc));
    this.#context.store.events.catching("applying the new time", () => this.#context.clockChanged());
    if (step < LARGE_STEP || step === Infinity) return;
    const details = { source, seconds: Math.round(step / SECOND) };
    logEvent(
      this.#context,
      "clock-set",
      `The clock moved by ${details.seconds} s to ${isoTime(utc)} (${source}).`,
      details,
    );
  }

  #writeRtc(): void {
    this.#rtcBehind = true;
    this.#syncRtc();
  }

  /** A clock chip drifts less than the board's crystal, so it sets the clock whenever a day has passed without a better source. */
  #syncRtc(): void {
    const { machine, settings, clock } = this.#context;
    this.#rtcDueAt = clock.uptime() + DAY;
    const { rtc, sdaPin, sclPin } = settings.get(TIME_SECTION);
    if (!machine.openI2c || rtc === "none" || sdaPin === null || sclPin === null) return;
    let device: I2cDevice | undefined;
    try {
      device = machine.openI2c(sdaPin, sclPin, CLOCK_CHIPS[rtc].address);
      if (this.#rtcBehind) writeChip(CLOCK_CHIPS[rtc], device, clock.utc()!);
      else this.#readRtc(CLOCK_CHIPS[rtc], device);
      this.#rtcBehind = false;
    } catch (error) {
      if (this.#source === "none") this.#rtcDueAt = clock.uptime() + MINUTE;
      const cause = Failure.from(error).message;
      this.#reportRtc(
        `The ${rtc} does not answer on SDA ${sdaPin} and SCL ${sclPin} (${cause}). Check its wiring and the pins.`,
      );
    }
    this.#context.store.events.catching("closing the I²C bus", () => device?.close());
  }

  #readRtc(chip: ClockChip, device: I2cDevice): void {
    const utc = readChip(chip, device);
    if (utc !== undefined && isPlausible(utc)) this.#set(utc, "rtc", RTC_TOLERANCE);
    else this.#reportRtc("The clock chip has lost the time. Set the clock, and check the chip's battery.");
  }

  #reportRtc(message: string): void {
    if (!this.#rtcFailed) logEvent(this.#context, "rtc-failed", message);
    this.#rtcFailed = true;
  }
}

export function isPlausible(utc: number): boolean {
  return utc >= EARLIEST && utc < LATEST;
}
