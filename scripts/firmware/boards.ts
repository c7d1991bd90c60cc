import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../modules/base/failure.js";
import { VERSION } from "../../modules/version.js";
import { ROOT } from "./tools.js";

const BOARDS = join(ROOT, "boards");

export type Chip = "esp32" | "esp32s2" | "esp32s3" | "esp32c3";

export interface Board {
  /** Its folder in boards/. */
  readonly name: string;
  readonly description: string;
  /** The SDK's platform, as `mcconfig -p` takes it. */
  readonly target: string;
  /** As ESP-IDF names it. The simulator has none. */
  readonly chip: Chip;
  /** The module that makes its adapters, relative to the repository. */
  readonly hardware: string;
  /** The names of those in modules/features.ts that its image has. */
  readonly features: readonly string[];
  readonly manifest: string;
}

export interface Partition {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
}

export const SIMULATOR = readBoard("linux");

export function esp32Boards(): Board[] {
  return readdirSync(BOARDS)
    .filter((name) => name !== SIMULATOR.name && existsSync(join(BOARDS, name, "manifest.json")))
    .map(readBoard);
}

/** What all boards share, the board's own, and the version for the image's header. */
export function sdkconfigOf(board: Board): string {
  const version = `CONFIG_APP_PROJECT_VER_FROM_CONFIG=y\nCONFIG_APP_PROJECT_VER="${VERSION}"\n`;
  return [readText("sdkconfig.defaults"), readText(board.name, "sdkconfig.defaults"), version].join("\n");
}

/** The last value of an option counts. */
export function optionsIn(sdkconfig: string): Map<string, string> {
  return new Map([...sdkconfig.matchAll(/^CONFIG_(\w+)=(.*)$/gm)].map(([, name, value]) => [name!, value!]));
}

export function partitionFileOf(board: Board): string {
  return join(BOARDS, board.name, "partitions.csv");
}

export function partitionsOf(board: Board): Partition[] {
  const rows = readFileSync(partitionFileOf(board), "utf8").match(/^\w.*/gm) ?? [];
  return rows
    .map((row) => row.split(","))
    .map(([name, , , offset, size]) => ({ name: name!, offset: Number(offset), size: Number(size) }));
}

export function hasRecovery(board: Board): boolean {
  return partitionsOf(board).some(({ name }) => name === "factory");
}

export function partitionOf(board: Board, wanted: string): Partition {
  const partition = partitionsOf(board).find(({ name }) => name === wanted);
  if (partition) return partition;
  throw new Failure("no-partition", `The partitions of ${board.name} lack ${wanted}. Add it to partitions.csv.`);
}

function readBoard(name: string): Board {
  const {
    description,
    target,
    chip,
    features,
    hardware = "modules/xs/esp32/hardware.ts",
  } = JSON.parse(readText(name, "manifest.json")).config;
  return { name, description, target, chip, hardware, features, manifest: join(BOARDS, name, "manifest.json") };
}

function readText(...path: string[]): string {
  return readFileSync(join(BOARDS, ...path), "utf8");
}
