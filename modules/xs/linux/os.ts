// Each throws the system's error message if it fails. posix.c and chunks.c have the bodies.

export function environment(this: unknown, name: string): string | undefined {
  return native("xs_posix_environment").call(this, name) as string | undefined;
}

export function exit(this: unknown, status: number): void {
  native("xs_posix_exit").call(this, status);
}

/** The most slots that the JavaScript stack has held since the first call. */
export function stackPeak(this: unknown): number {
  return native("xs_posix_stack_peak").call(this) as number;
}

/** The most bytes that the C stack has held since the first call. */
export function nativeStackPeak(this: unknown): number {
  return native("xs_posix_native_stack_peak").call(this) as number;
}

/** With the garbage that has not been collected yet. */
export function slotsTaken(this: unknown): number {
  return native("xs_posix_slots_taken").call(this) as number;
}

export function chunkBytesTaken(this: unknown): number {
  return native("xs_posix_chunk_bytes_taken").call(this) as number;
}

/** How many fewer chunk bytes the chip would hold. Call it right after a collection. */
export function excessChunkBytes(this: unknown): number {
  return native("xs_chunks_excess_bytes").call(this) as number;
}

export function addChunkBytes(this: unknown, count: number): void {
  native("xs_chunks_add_block").call(this, count);
}

/** Creates the file if need be, and returns its descriptor. */
export function open(this: unknown, path: string): number {
  return native("xs_posix_open").call(this, path) as number;
}

export function readAt(this: unknown, file: number, into: Uint8Array, position: number): number {
  return native("xs_posix_read_at").call(this, file, into, position) as number;
}

/** Clears bits and sets none, as NOR flash does. */
export function programAt(this: unknown, file: number, bytes: Uint8Array, position: number): void {
  native("xs_posix_program_at").call(this, file, bytes, position);
}

/** Fills with 0xFF. */
export function eraseAt(this: unknown, file: number, count: number, position: number): void {
  native("xs_posix_erase_at").call(this, file, count, position);
}

/** To a TCP port on loopback. */
export function connect(this: unknown, port: number): number {
  return native("xs_posix_connect").call(this, port) as number;
}

/** Never waits. Undefined once the peer is gone. */
export function receive(this: unknown, socket: number, into: Uint8Array): number | undefined {
  return native("xs_posix_receive").call(this, socket, into) as number | undefined;
}

/** A failure shows in the next `receive`. */
export function send(this: unknown, socket: number, bytes: Uint8Array): void {
  native("xs_posix_send").call(this, socket, bytes);
}

export function close(this: unknown, file: number): void {
  native("xs_posix_close").call(this, file);
}
