import config from "mc/config";
import Timer from "timer";
import { XsClock } from "../clock.js";
import { print } from "../engine.js";
import type { Hardware } from "../hardware.js";
import { createMachine } from "../system/linux.js";
import { FileFlash } from "./flash.js";
import { addChunkBytes, environment } from "./os.js";
import { sampleMemory } from "./sample.js";
import { SocketUart } from "./uart.js";

/** As the store partition of the 4 MB boards. */
const STORE_SECTORS = 144;
/** Milliseconds. The bus is another process, which a busy machine may keep waiting. */
const BUS_LATENCY = 100;

/** Configured by the environment; docs/firmware.md lists the variables. */
export function createHardware(): Hardware {
  // The SDK's simulator makes a screen of some 90 slots, which no board has.
  Reflect.set(globalThis, "screen", undefined);
  const clock = new XsClock(environment("TALLYBUS_CLOCK") === "unknown" ? 0 : Date.now());
  const extraChunkBytes = numberFrom("TALLYBUS_EXTRA_CHUNK_BYTES", 0);
  if (extraChunkBytes) addChunkBytes(extraChunkBytes);
  reportMemory(numberFrom("TALLYBUS_MEMORY_INTERVAL", 0));
  return {
    clock,
    machine: createMachine(clock, extraChunkBytes),
    wiring: config.wiring,
    httpPort: numberFrom("TALLYBUS_HTTP_PORT", 0),
    openFlash: () =>
      new FileFlash(environment("TALLYBUS_FLASH") ?? "store.img", numberFrom("TALLYBUS_SECTORS", STORE_SECTORS)),
    openUart: () => new SocketUart(numberFrom("TALLYBUS_BUS_PORT", 0), numberFrom("TALLYBUS_BUS_LATENCY", BUS_LATENCY)),
  };
}

function numberFrom(variable: string, otherwise: number): number {
  return Number(environment(variable) ?? otherwise);
}

function reportMemory(interval: number): void {
  if (!interval) return;
  sampleMemory();
  Timer.repeat(() => print(`memory ${JSON.stringify(sampleMemory())}`), interval);
}
