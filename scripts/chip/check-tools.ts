// For .ci/run. Says which tool of the chip suite is missing, and exits with 3; any other failure is a fault.
import { Failure } from "../../modules/base/failure.js";
import { requireTools } from "./run.js";

await requireTools().catch((error) => {
  if (!(error instanceof Failure)) throw error;
  console.log(`The chip suite did NOT run. ${error.message}`);
  process.exitCode = 3;
});
