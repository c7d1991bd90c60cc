import * as fs from "node:fs";
import { Failure } from "../../modules/base/failure.js";
import type { Flash } from "../../modules/platform/flash.js";
import { openLocked } from "./file-lock.js";
import { claimPidFile, storeInUse } from "./pid-file.js";

const SECTOR_SIZE = 4096;
/** 16 MB. */
const DEFAULT_SECTOR_COUNT = 4096;

export interface FileFlashOptions {
  /** The size of a new image. An existing one keeps its own. */
  readonly sectorCount?: number;
  /** What a new image starts with, in place of erased sectors. */
  readonly initial?: Uint8Array;
}

/** An image file under NOR rules, byte for byte what a board's partition holds. */
export class FileFlash implements Flash {
  readonly sectorSize = SECTOR_SIZE;
  readonly sectorCount: number;
  readonly #removePidFile: () => void;
  #file: number | undefined;

  /** Throws the Failure `store-in-use` if the image is open elsewhere. */
  constructor(path: string, options: FileFlashOptions = {}) {
    if (!fs.existsSync(path)) createImage(path, options);
    const file = openLocked(path, fs.constants.O_RDWR);
    if (file === undefined) throw storeInUse(path);
    try {
      this.sectorCount = countSectors(path);
      this.#removePidFile = claimPidFile(path);
    } catch (error) {
      fs.closeSync(file);
      throw error;
    }
    this.#file = file;
  }

  read(address: number, into: Uint8Array): void {
    if (fs.readSync(this.#open(), into, 0, into.length, address) === into.length) return;
    throw new RangeError(`${into.length} bytes at ${address} are outside the image.`);
  }

  write(address: number, bytes: Uint8Array): void {
    const cells = new Uint8Array(bytes.length);
    this.read(address, cells);
    this.#store(
      address,
      cells.map((cell, index) => cell & bytes[index]!),
    );
  }

  erase(sector: number): void {
    if (!(sector >= 0 && sector < this.sectorCount)) throw new RangeError(`The image has no sector ${sector}.`);
    this.#store(sector * SECTOR_SIZE, new Uint8Array(SECTOR_SIZE).fill(0xff));
  }

  close(): void {
    if (this.#file === undefined) return;
    this.#removePidFile();
    fs.closeSync(this.#file);
    this.#file = undefined;
  }

  #store(address: number, cells: Uint8Array): void {
    const file = this.#open();
    for (let done = 0; done < cells.length; ) done += fs.writeSync(file, cells, done, undefined, address + done);
    fs.fdatasyncSync(file);
  }

  #open(): number {
    if (this.#file === undefined) throw new Failure("store-unavailable", "The store has been closed.");
    return this.#file;
  }
}

/** Under another name first, so that a crash leaves no short image. Private, because it holds passwords and keys. */
function createImage(path: string, { sectorCount = DEFAULT_SECTOR_COUNT, initial }: FileFlashOptions): void {
  const image = new Uint8Array(Math.max(sectorCount * SECTOR_SIZE, initial?.length ?? 0)).fill(0xff);
  if (initial) image.set(initial);
  const draft = `${path}.new`;
  const file = openLocked(draft, fs.constants.O_RDWR | fs.constants.O_CREAT, 0o600);
  if (file === undefined) throw storeInUse(path);
  try {
    // Another process may have finished its image since this one looked.
    if (fs.existsSync(path)) return;
    fs.ftruncateSync(file);
    fs.writeFileSync(file, image);
    fs.fsyncSync(file);
    // Windows cannot rename a file that is open exclusively.
    if (process.platform !== "win32") fs.renameSync(draft, path);
  } finally {
    fs.closeSync(file);
  }
  if (process.platform === "win32") fs.renameSync(draft, path);
}

function countSectors(path: string): number {
  const { size } = fs.statSync(path);
  if (size > 0 && size % SECTOR_SIZE === 0) return size / SECTOR_SIZE;
  throw new Failure(
    "store-not-an-image",
    `${path} has ${size} bytes, which is not a whole number of ${SECTOR_SIZE}-byte sectors. ` +
      "Restore it from a copy, or move it away to start with an empty store.",
    { path, size },
  );
}
