import { existsSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

/** Keeps the time of an unchanged file, so that nothing is rebuilt from it. Resolves to whether it wrote. */
export async function writeIfChanged(path: string, content: string | Uint8Array): Promise<boolean> {
  if (existsSync(path) && (await readFile(path)).equals(Buffer.from(content))) return false;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, content);
  return true;
}
