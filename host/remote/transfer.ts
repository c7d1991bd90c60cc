// What the commands that talk to a running logger have in common.
import { readFile } from "node:fs/promises";
import { Failure } from "../../modules/base/failure.js";
import { ProgressBar } from "../progress-bar.js";
import type { OnProgress } from "./logger-client.js";

export const LOGGER_HELP = `  LOGGER     its host name or address, with or without :PORT, or its URL`;
export const PASSWORD_HELP = `The password of user "admin" comes from TALLYBUS_PASSWORD, or from the file that TALLYBUS_PASSWORD_FILE names.`;

export async function readInput(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    throw new Failure("file-unreadable", `Cannot read ${path} (${Failure.from(error).message}).`);
  }
}

/** Shows the transfer's progress on standard error. `expected` stands in for a download's length. */
export async function withProgress<Result>(
  label: string,
  transfer: (onProgress: OnProgress) => Promise<Result>,
  expected = Infinity,
): Promise<Result> {
  const bar = new ProgressBar(process.stderr);
  try {
    return await transfer((bytes, total = expected) =>
      bar.show(Math.min(1, bytes / total), `${label}: ${Math.ceil(bytes / 1024)} KB`),
    );
  } finally {
    bar.clear();
  }
}
