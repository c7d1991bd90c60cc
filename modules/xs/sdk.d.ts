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

declare module "crypt" {
  export class Digest {
    constructor(type: "SHA256");
    write(bytes: Uint8Array | ArrayBuffer): void;
    close(): ArrayBuffer;
  }
  export class BlockCipher {
    constructor(cipher: "AES", key: ArrayBuffer);
    encrypt(block: ArrayBuffer): ArrayBuffer;
  }
  export class Mode {
    constructor(mode: "CBC", cipher: BlockCipher, iv: ArrayBuffer);
    decrypt(data: ArrayBuffer): ArrayBuffer;
  }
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

declare module "embedded:io/socket/tcp" {
  export default class TCP {
    constructor(
      options: ({ from: TCP } | { address: string; port: number }) & {
        target?: unknown;
        nodelay?: boolean;
        onReadable?(this: TCP, count: number): void;
        onWritable?(this: TCP, count: number): void;
        onError?(this: TCP): void;
      },
    );
    readonly target: unknown;
    readonly remoteAddress: string;
    format: "number" | "buffer";
    /** Throws if fewer bytes are waiting than are asked for. */
    read(into: Uint8Array): number | undefined;
    read(count?: number): ArrayBuffer | undefined;
    write(bytes: Uint8Array | ArrayBuffer): number | undefined;
    close(): void;
  }
}

declare module "embedded:io/socket/listener" {
  import type TCP from "embedded:io/socket/tcp";

  export default class Listener {
    constructor(options: { port: number; onReadable(this: Listener, count: number): void });
    readonly port: number;
    read(): TCP | undefined;
    close(): void;
  }
}
