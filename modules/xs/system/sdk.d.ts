// The parts of the SDK that only the system's adapters use.

declare module "embedded:io/digital" {
  export default class Digital {
    static readonly InputPullUp: number;
    static readonly Output: number;
    constructor(options: { pin: number; mode: number });
    read(): 0 | 1;
    write(value: 0 | 1): void;
  }
}

declare module "embedded:io/smbus" {
  export default class SMBus {
    constructor(options: { data: number; clock: number; address: number; hz: number; timeout: number });
    readBuffer(register: number, into: Uint8Array): number;
    writeBuffer(register: number, bytes: Uint8Array): void;
    close(): void;
  }
}

declare module "embedded:update" {
  import type { Partition } from "embedded:storage/flash";

  const update: {
    open(options: { partition: Partition; mode: "a" }): {
      write(bytes: Uint8Array): void;
      complete(): void;
      close(): void;
    };
  };
  export default update;
}
