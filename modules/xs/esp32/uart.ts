import type { Wiring } from "../../platform/line.js";
import type { Uart } from "../uart-line.js";

/** The chip's UART1. uart.c has the bodies. */
export class Esp32Uart implements Uart {
  readonly extraLatency: number;

  constructor({ rxPin, txPin, invertRx, invertTx, powerPin }: Wiring, extraLatency: number) {
    this.extraLatency = extraLatency;
    open(rxPin, txPin, invertRx, invertTx, powerPin);
  }

  get sending(): boolean {
    return native("xs_uart_sending").call(this) as boolean;
  }

  get takenAt(): number {
    return native("xs_uart_taken_at").call(this) as number;
  }

  configure(baud: number, evenParity: boolean): void {
    native("xs_uart_configure").call(this, baud, evenParity);
  }

  write(bytes: Uint8Array): void {
    native("xs_uart_write").call(this, bytes);
  }

  take(into: Uint8Array): number {
    return native("xs_uart_take").call(this, into) as number;
  }

  close(): void {
    native("xs_uart_close").call(this);
  }
}

function open(this: unknown, rx: number, tx: number, invertRx: boolean, invertTx: boolean, power: number | null): void {
  native("xs_uart_open").call(this, rx, tx, invertRx, invertTx, power);
}
