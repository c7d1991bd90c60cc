import { parseArgs } from "node:util";
import { STATUS_BY_CODE } from "../../modules/api/error-status.js";
import { REPORT_ROUTES } from "../../modules/api/report.js";
import { Failure } from "../../modules/base/failure.js";
import { router } from "../../modules/http/router.js";
import { HostClock } from "../adapters/clock.js";
import { openArchive } from "../archive.js";
import { type Command, FLAG, TEXT, UsageError } from "../command.js";
import { readInput } from "../remote/transfer.js";

const OPTIONS = { month: TEXT, from: TEXT, to: TEXT, dialect: TEXT, json: FLAG };

export const reportCommand: Command = {
  summary: "Print a report from an archive, without a logger",
  usage: `Usage: tallybus report FILE [--month MONTH | --from DATE --to DATE] [--dialect NAME | --json]

  FILE            an archive, as "tallybus backup --archive" saves it
  --month MONTH   as in 2026-01; by default the last month that is over
  --from, --to    any two dates, as in 2026-01-01; --to is not included
  --dialect NAME  of the CSV, as for GET /api/report.csv; by default plain
  --json          print it as GET /api/report gives it`,

  async run(args) {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (positionals.length !== 1) throw new UsageError("Give one archive.");
    const { json, ...query } = values;
    if (json && query.dialect) throw new UsageError("--dialect is for CSV, not for --json.");
    const clock = new HostClock();
    const logger = openArchive(await readInput(positionals[0]!), clock);
    const services = { logger, clock, access: { admit() {} } };
    const handle = router<typeof services>(REPORT_ROUTES, services, STATUS_BY_CODE);
    const parameters = new URLSearchParams(json ? query : { dialect: "plain", ...query });
    const { status, body } = await handle({
      method: "GET",
      target: `/api/report${json ? "" : ".csv"}?${parameters}`,
      remoteAddress: "127.0.0.1",
      header: () => undefined,
      read: async () => undefined,
    });
    if (status !== 200) {
      const { code, message } = JSON.parse(body as string).error;
      throw new Failure(code, message);
    }
    const pieces = body as Iterator<string, void>;
    for (let piece = pieces.next(); !piece.done; piece = pieces.next()) process.stdout.write(piece.value);
    return 0;
  },
};
