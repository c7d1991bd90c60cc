import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { Failure } from "../../modules/base/failure.js";

const PROGRAM = "qemu-system-riscv32";
const BESIDE_THE_SDK = join(homedir(), ".local", "share", "qemu-esp", "bin", PROGRAM);

/** ESP-IDF's export script puts Espressif's QEMU on the path. Debian's has the same name, but not the machine. */
export function findQemu(): string {
  const program = process.env.QEMU_RISCV32 || (existsSync(BESIDE_THE_SDK) ? BESIDE_THE_SDK : PROGRAM);
  const { stdout, error } = spawnSync(program, ["-machine", "help"], { encoding: "utf8" });
  if (!error && /^esp32c3\s/m.test(stdout)) return program;
  const cause = error ? `Cannot run ${program}: ${error.message}.` : `${program} has no machine esp32c3.`;
  const step = "Install Espressif's QEMU (idf_tools.py install qemu-riscv32), or name it in QEMU_RISCV32.";
  throw new Failure("emulator-missing", `${cause} ${step}`);
}
