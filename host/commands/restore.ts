import { parseArgs } from "node:util";
import { Transcoder } from "../../modules/base/csv/transcoder.js";
import { BACKUP_FORMAT } from "../../modules/logger/backup/backup.js";
import type { RestoreResult } from "../../modules/logger/backup/restore.js";
import { type Command, UsageError } from "../command.js";
import { LoggerClient } from "../remote/logger-client.js";
import { LOGGER_HELP, PASSWORD_HELP, readInput, withProgress } from "../remote/transfer.js";

const BACKUP_START = new RegExp(`^\\s*\\[\\s*\\{[^}]*"${BACKUP_FORMAT}"`);

export const restoreCommand: Command = {
  summary: "Put a backup or an archive on a running logger",
  usage: `Usage: tallybus restore LOGGER FILE

${LOGGER_HELP}
  FILE       a backup, which replaces its settings and meter list, or an archive, which replaces its history too

${PASSWORD_HELP}`,

  async run(args) {
    const { positionals } = parseArgs({ args, allowPositionals: true });
    if (positionals.length !== 2) throw new UsageError("Give a logger and a file.");
    const logger = new LoggerClient(positionals[0]!);
    const file = await readInput(positionals[1]!);
    const start = Buffer.from(new Transcoder().push(file.subarray(0, 1024))).toString();
    const path = BACKUP_START.test(start) ? "api/backup" : "api/archive";
    const result = await withProgress(logger.host, (onProgress) => logger.put<RestoreResult>(path, file, onProgress));
    for (const line of describe(result)) console.log(`${logger.host}: ${line}`);
    return 0;
  },
};

function* describe({ added, changed, removed, skipped, missingSecrets }: RestoreResult): Generator<string, void> {
  yield `restored. Meters: ${added} added, ${changed} changed, ${removed} removed.`;
  if (skipped.length) yield `these settings were left as they are: ${skipped.join(", ")}.`;
  // A logger with an older firmware does not tell.
  if (missingSecrets?.settings.length) yield `enter these again: ${missingSecrets.settings.join(", ")}.`;
  if (missingSecrets?.meters.length)
    yield `enter the AES keys of these meters again: ${missingSecrets.meters.join(", ")}.`;
}
