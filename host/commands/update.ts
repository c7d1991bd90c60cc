import { parseArgs } from "node:util";
import type { StatusResponse } from "../../modules/api/status.js";
import { Failure } from "../../modules/base/failure.js";
import { type Command, FLAG, UsageError } from "../command.js";
import { install, waitUntilConfirmed } from "../remote/firmware-update.js";
import { LoggerClient } from "../remote/logger-client.js";
import { LOGGER_HELP, PASSWORD_HELP, readInput } from "../remote/transfer.js";

export const updateCommand: Command = {
  summary: "Update a running logger's firmware",
  usage: `Usage: tallybus update LOGGER IMAGE [--no-wait]

${LOGGER_HELP}
  IMAGE      the application image for its board
  --no-wait  end once the image is installed, without waiting a minute for it to pass its trial

${PASSWORD_HELP}`,

  async run(args) {
    const { values, positionals } = parseArgs({ args, options: { "no-wait": FLAG }, allowPositionals: true });
    if (positionals.length !== 2) throw new UsageError("Give a logger and an image.");
    const logger = new LoggerClient(positionals[0]!);
    const image = await readInput(positionals[1]!);
    const before = await logger.getJson<StatusResponse>("api/status").catch((error) => {
      // An earlier update has left it in its recovery application, which takes the image at once.
      if (Failure.from(error).code === "in-recovery") return undefined;
      throw error;
    });
    const { version } = await install(logger, image);
    if (!values["no-wait"]) await waitUntilConfirmed(logger, before);
    console.log(`${logger.host}: version ${version} is ${values["no-wait"] ? "installed and on trial" : "running"}.`);
    return 0;
  },
};
