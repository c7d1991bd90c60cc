// The parts of Moddable SDK 8.2.3 that are used here and that @moddable/typings lacks or has in an older form.

/** Stands for the C function of that name. */
declare function native(name: string): (...args: unknown[]) => unknown;

declare module "mc/config" {
  /** The `config` of the board's manifest. */
  const config: {
    readonly wiring: import("../platform/line.js").Wiring;
    readonly ledPin: number | null;
    readonly ledActiveLow: boolean;
    readonly buttonPin: number | null;
  };
  export default config;
}

declare module "embedded:storage/flash" {
  export interface Partition {
    status(): { blockLength: number; blocks: number };
    read(into: Uint8Array, position: number): number;
    write(bytes: Uint8Array, position: number): void;
    eraseBlock(block: number): void;
    close(): void;
  }
  const flash: { open(options: { path: string; mode?: "r" | "r+" }): Partition };
  export default flash;
}

interface Uint8ArrayConstructor {
  fromBase64(text: string): Uint8Array;
}
