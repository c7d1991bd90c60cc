import { spawnSync } from "node:child_process";
import * as fs from "node:fs";

/** Flags of open(2) on macOS and the BSDs, and of libuv on Windows. Node.js passes them on, but has no name for them. */
const O_EXLOCK = 0x20;
const UV_FS_O_EXLOCK = 0x10000000;
/** What flock(1) ends with when another holds the lock. */
const HELD_ELSEWHERE = 1;

/**
 * Opens a file under a lock that the system holds until the file is closed or the process ends. It needs no room on the
 * disk, and holds across containers. Undefined if another has the lock.
 */
export function openLocked(path: string, flags: number, mode?: number): number | undefined {
  if (process.platform !== "linux") return openExclusively(path, flags, mode);
  const file = fs.openSync(path, flags, mode);
  // Node.js has no flock(2). The lock belongs to the open file, so it stays when the program that took it has ended.
  // Without that program, or on a file system without locks, the PID file is the only guard.
  const { status, stderr } = spawnSync("flock", ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", file] });
  if (status !== HELD_ELSEWHERE || stderr.length) return file;
  fs.closeSync(file);
  return undefined;
}

function openExclusively(path: string, flags: number, mode: number | undefined): number | undefined {
  const lock = process.platform === "win32" ? UV_FS_O_EXLOCK : O_EXLOCK | fs.constants.O_NONBLOCK;
  try {
    return fs.openSync(path, flags | lock, mode);
  } catch (error) {
    if (["EAGAIN", "EBUSY"].includes((error as NodeJS.ErrnoException).code!)) return undefined;
    throw error;
  }
}
