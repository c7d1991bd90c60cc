import { rename, writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import type { StatusResponse } from "../../modules/api/status.js";
import { Failure } from "../../modules/base/failure.js";
import { type Command, FLAG, UsageError } from "../command.js";
import { LoggerClient } from "../remote/logger-client.js";
import { LOGGER_HELP, PASSWORD_HELP, withProgress } from "../remote/transfer.js";

/** For the progress bar only. */
const BYTES_PER_METER = 400;

export const backupCommand: Command = {
  summary: "Fetch a running logger's backup or archive",
  usage: `Usage: tallybus backup LOGGER FILE|- [--archive] [--secrets]

${LOGGER_HELP}
  FILE, -    where to write it: a file, which is replaced only by a whole download, or standard output
  --archive  with all history, and not only the settings and the meter list
  --secrets  with passphrases, passwords and the meters' keys

${PASSWORD_HELP}`,

  async run(args) {
    const options = { archive: FLAG, secrets: FLAG };
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (positionals.length !== 2) throw new UsageError("Give a logger and a file.");
    const logger = new LoggerClient(positionals[0]!);
    const { meters, store } = await logger.getJson<StatusResponse>("api/status");
    const expected = values.archive ? store.size - store.free : (meters.count + 2) * BYTES_PER_METER;
    const path = `api/${values.archive ? "archive" : "backup"}?secrets=${values.secrets ?? false}`;
    const content = await withProgress(logger.host, (onProgress) => logger.get(path, onProgress), expected);
    if (positionals[1] === "-") process.stdout.write(content);
    else await replaceFile(positionals[1]!, content);
    return 0;
  },
};

/** Only its owner may read the file, since it may hold secrets. */
async function replaceFile(path: string, content: Uint8Array): Promise<void> {
  try {
    await writeFile(`${path}.part`, content, { mode: 0o600, flush: true });
    await rename(`${path}.part`, path);
  } catch (error) {
    throw new Failure("file-unwritable", `Cannot write ${path} (${Failure.from(error).message}).`);
  }
}
