import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { OUTPUT } from "./tools.js";

/** Two makes in one folder would overwrite each other's files, as when tests run in two terminals. */
export async function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  const lock = join(OUTPUT, `${name}.lock`);
  await mkdir(OUTPUT, { recursive: true });
  while (!(await acquire(lock))) await sleep(200);
  try {
    return await work();
  } finally {
    await rm(lock, { force: true });
  }
}

async function acquire(lock: string): Promise<boolean> {
  // Linked into place, so that the lock is never seen without its owner's id.
  const temporary = `${lock}.${process.pid}`;
  await writeFile(temporary, String(process.pid));
  try {
    await link(temporary, lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const owner = Number(await readFile(lock, "utf8").catch(() => process.pid));
    if (!isRunning(owner)) await rm(lock, { force: true });
    return false;
  } finally {
    await rm(temporary, { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
