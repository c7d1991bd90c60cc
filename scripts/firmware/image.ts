import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { crc32 } from "node:zlib";
import { Failure } from "../../modules/base/failure.js";
import { VERSION } from "../../modules/version.js";
import { type Board, hasRecovery, type Partition, partitionFileOf, partitionOf, sdkconfigOf } from "./boards.js";
import { link, recovery } from "./build.js";
import type { Program } from "./bundle.js";
import type { EspIdf } from "./esp-idf.js";
import { writeIfChanged } from "./files.js";
import { withLock } from "./lock.js";
import { writeNativeSources } from "./native.js";
import { OUTPUT, ROOT } from "./tools.js";

const PROJECT = join(ROOT, "scripts", "firmware", "esp-idf");

/** The names of their files, and the project names in their headers. An update refuses the second by its name. */
export const MAIN = "xs_esp32";
export const RECOVERY = "tallybus_recovery";
export type Application = typeof MAIN | typeof RECOVERY;

export const PARTITION_OF = { [MAIN]: "ota_0", [RECOVERY]: "factory" } as const;

export interface Programs {
  readonly main: Program;
}

export interface ImageOptions {
  /** Shows the compilers' progress. */
  readonly visible?: boolean;
}

/** The content of build.json. */
export interface BuildRecord {
  readonly board: string;
  readonly chip: string;
  readonly version: string;
  /** Built with Espressif's own toolchain and libraries. Any other image is for tests only. */
  readonly genuine: boolean;
  readonly standIns: string[];
}

export function applicationsOf(board: Board): Application[] {
  return hasRecovery(board) ? [MAIN, RECOVERY] : [MAIN];
}

/**
 * Builds a board's boot loader, partition table and applications, and merges them into merged.bin for offset 0.
 * Resolves to the folder that holds them, with each application's .elf and .map, and build.json.
 */
export function buildImage(idf: EspIdf, board: Board, programs: Programs, options: ImageOptions = {}): Promise<string> {
  idf.requireCompiler(board.chip);
  return withLock(`${board.name}-image`, async () => {
    const folder = join(OUTPUT, "images", board.name);
    await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true });
    for (const application of applicationsOf(board)) {
      await prepareBuild(board, application, application === MAIN ? programs.main : await recovery());
      await idf.run("idf.py", [...projectArguments(board, application), "build"], options);
      for (const name of ["bin", "elf", "map"].map((type) => `${application}.${type}`)) {
        await copyFile(join(buildFolderOf(board, application), name), join(folder, name));
      }
    }
    await merge(board, folder);
    const standIns = await idf.standIns(board.chip);
    const { name, chip } = board;
    const record: BuildRecord = { board: name, chip, version: VERSION, genuine: !standIns.length, standIns };
    await writeFile(join(folder, "build.json"), `${JSON.stringify(record, null, 2)}\n`);
    return folder;
  });
}

export async function readBuildRecord(folder: string): Promise<BuildRecord> {
  return JSON.parse(await readFile(join(folder, "build.json"), "utf8"));
}

export function buildFolderOf(board: Board, application: Application): string {
  return join(OUTPUT, "esp-idf", application === MAIN ? board.name : `${board.name}-recovery`);
}

/** The arguments that point idf.py at an application's build. */
export function projectArguments(board: Board, application: Application): string[] {
  const folder = buildFolderOf(board, application);
  return [
    ...["--project-dir", PROJECT, "--build-dir", folder, "--no-hints"],
    `-DAPPLICATION=${application}`,
    `-DIDF_TARGET=${board.chip}`,
    `-DSDKCONFIG=${join(folder, "sdkconfig")}`,
    `-DSDKCONFIG_DEFAULTS=${join(folder, "sdkconfig.defaults")}`,
  ];
}

async function prepareBuild(board: Board, application: Application, program: Program): Promise<void> {
  const folder = buildFolderOf(board, application);
  await writeNativeSources(board, (await link(board, program)).folder, join(folder, "program"));
  // Relative, so that sdkconfig.h is the same in every folder and a compiler cache can serve them all.
  const partitions = relative(PROJECT, partitionFileOf(board));
  const defaults = `${sdkconfigOf(board)}CONFIG_PARTITION_TABLE_CUSTOM_FILENAME="${partitions}"\n`;
  // ESP-IDF reads the defaults only for options that its sdkconfig lacks.
  const changed = await writeIfChanged(join(folder, "sdkconfig.defaults"), defaults);
  if (changed) await rm(join(folder, "sdkconfig"), { force: true });
}

/** The file ends before the store, so writing it keeps the history. */
async function merge(board: Board, folder: string): Promise<void> {
  const build = buildFolderOf(board, MAIN);
  const flashed = JSON.parse(await readFile(join(build, "flasher_args.json"), "utf8"));
  const parts: [offset: number, content: Uint8Array][] = [[partitionOf(board, "otadata").offset, firstSlotSelected()]];
  for (const name of ["bootloader", "partition-table"]) {
    await copyFile(join(build, flashed[name].file), join(folder, `${name}.bin`));
    parts.push([Number(flashed[name].offset), await readFile(join(folder, `${name}.bin`))]);
  }
  for (const application of applicationsOf(board)) {
    const content = await readFile(join(folder, `${application}.bin`));
    requireFit(content.length, partitionOf(board, PARTITION_OF[application]));
    parts.push([partitionOf(board, PARTITION_OF[application]).offset, content]);
  }
  const merged = Buffer.alloc(Math.max(...parts.map(([offset, { length }]) => offset + length)), 0xff);
  for (const [offset, content] of parts) merged.set(content, offset);
  await writeFile(join(folder, "merged.bin"), merged);
}

/** ESP-IDF checks only that an application fits the largest partition. */
export function requireFit(bytes: number, { name, size }: Partition): void {
  if (bytes <= size) return;
  const step = "Leave a feature out of the board's manifest.";
  throw new Failure("image-too-large", `The application is ${bytes - size} bytes too large for ${name}. ${step}`);
}

/** ESP-IDF's esp_ota_select_entry_t for a confirmed ota_0. With no entry the boot loader would start `factory`. */
function firstSlotSelected(): Uint8Array {
  const ESP_OTA_IMG_VALID = 2;
  const entry = Buffer.alloc(32, 0xff);
  entry.writeUInt32LE(1, 0);
  entry.writeUInt32LE(ESP_OTA_IMG_VALID, 24);
  entry.writeUInt32LE(crc32(entry.subarray(0, 4), 0xffffffff), 28);
  return entry;
}
