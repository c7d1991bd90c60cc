import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../modules/base/failure.js";
import type { Chip } from "./boards.js";
import { ESP_IDF, hasEspIdfSource, isOnPath, type RunOptions, run } from "./tools.js";

/** The version that the SDK is made for. Its patch releases will do. */
const ESP_IDF_VERSION = "6.0";

/** The submodules of ESP-IDF that go into an image. */
const LIBRARIES = ["esp_phy/lib", "esp_wifi/lib", "heap/tlsf", "lwip/lwip", "mbedtls/mbedtls"];

/** ESP-IDF with its tools on the path. */
export class EspIdf {
  readonly #env: Record<string, string>;

  private constructor(env: Record<string, string>) {
    // The project downloads no component.
    this.#env = { ...env, IDF_COMPONENT_MANAGER: "0" };
  }

  /** Uses the shell's environment if export.sh was run in it, and otherwise runs export.sh. */
  static async find(): Promise<EspIdf> {
    requireSource();
    if (process.env.IDF_PATH && isOnPath("idf.py")) return new EspIdf({});
    const script = '. "$1" >/dev/null 2>&1; command -v idf.py >/dev/null && "$2" -p "JSON.stringify(process.env)"';
    const exported = await run("bash", ["-c", script, "bash", join(ESP_IDF, "export.sh"), process.execPath]).catch(
      () => {
        const step = `Run ./install.sh in ${ESP_IDF}, and check that ". ./export.sh" works there.`;
        throw new Failure("idf-tools-missing", `ESP-IDF's tools are not installed. ${step}`);
      },
    );
    return new EspIdf(JSON.parse(exported));
  }

  run(program: string, args: readonly string[], options: RunOptions = {}): Promise<string> {
    return run(program, args, { ...options, env: { ...this.#env, ...options.env } });
  }

  hasCompiler(chip: Chip): boolean {
    return isOnPath(`${toolchainOf(chip)}-gcc`, this.#env.PATH);
  }

  requireCompiler(chip: Chip): void {
    if (this.hasCompiler(chip)) return;
    const step = `Run ./install.sh ${chip} in ${ESP_IDF}.`;
    throw new Failure("compiler-missing", `${toolchainOf(chip)}-gcc is not installed. ${step}`);
  }

  /** The parts that are not the ones which this release of ESP-IDF names, or that cannot be shown to be. */
  async standIns(chip: Chip): Promise<string[]> {
    const toolchain = toolchainOf(chip);
    const { tools } = JSON.parse(readFileSync(join(ESP_IDF, "tools", "tools.json"), "utf8"));
    const released: { name: string }[] = tools.find(({ name }: { name: string }) => name === toolchain).versions;
    const compiler = (await this.run(`${toolchain}-gcc`, ["--version"])).split("\n")[0]!;
    const standIns = released.some(({ name }) => compiler.includes(name)) ? [] : [compiler];
    const submodules = existsSync(join(ESP_IDF, ".git"))
      ? await run("git", ["submodule", "status"], { cwd: ESP_IDF })
      : "";
    // Git marks a submodule that is absent or at another commit in the first column.
    const isPinned = (path: string): boolean => new RegExp(`^ \\w+ components/${path}( |$)`, "m").test(submodules);
    return [...standIns, ...LIBRARIES.filter((path) => !isPinned(path))];
  }
}

function toolchainOf(chip: Chip): string {
  return chip === "esp32c3" ? "riscv32-esp-elf" : "xtensa-esp-elf";
}

function requireSource(): void {
  const step = `Install version ${ESP_IDF_VERSION} and set IDF_PATH to its folder.`;
  if (!hasEspIdfSource()) throw new Failure("idf-missing", `ESP-IDF is not in ${ESP_IDF}. ${step}`);
  const text = readFileSync(join(ESP_IDF, "tools", "cmake", "version.cmake"), "utf8");
  const version = text.match(/(?<=IDF_VERSION_(MAJOR|MINOR) )\d+/g)?.join(".");
  if (version !== ESP_IDF_VERSION)
    throw new Failure("idf-version", `ESP-IDF in ${ESP_IDF} is version ${version}. ${step}`);
}
