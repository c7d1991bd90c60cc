import * as fs from "node:fs";
import { Failure } from "../../modules/base/failure.js";

/**
 * Writes this process's id beside an image, and returns the way to remove it. The file of a dead process is taken over.
 * It guards where the system's lock cannot be had, and against version 0.1.0, which knows no other.
 */
export function claimPidFile(path: string): () => void {
  const lock = `${path}.lock`;
  const release = (): void => fs.rmSync(lock, { force: true });
  if (claim(lock)) return release;
  if (!runningHolder(lock)) release();
  if (claim(lock)) return release;
  throw storeInUse(path);
}

/** The holder's id is unknown if it runs in another container. */
export function storeInUse(path: string): Failure {
  const pid = runningHolder(`${path}.lock`);
  const holder = pid ? `process ${pid}` : "another process";
  const message = `${path} is in use by ${holder}. Stop it, or choose another data directory.`;
  return new Failure("store-in-use", message, pid ? { path, pid } : { path });
}

function runningHolder(lock: string): number | undefined {
  const holder = fs.existsSync(lock) ? fs.readFileSync(lock, "utf8") : "";
  const pid = Number.parseInt(holder, 10);
  return isRunning(pid) && holder === signature(pid) ? pid : undefined;
}

function claim(lock: string): boolean {
  try {
    fs.writeFileSync(lock, signature(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // The image never grows, so a full disk is no reason to stop logging.
    if (code === "ENOSPC" || code === "EDQUOT") return true;
    if (code === "EEXIST") return false;
    throw error;
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Process ids come round again after a reboot or in a container. On Linux the start time (proc(5), field 22) does not. */
function signature(pid: number): string {
  const stat = `/proc/${pid}/stat`;
  const startTime = fs.existsSync(stat) ? fs.readFileSync(stat, "utf8").split(") ").at(-1)!.split(" ")[19] : "";
  return `${pid} ${startTime}\n`;
}
