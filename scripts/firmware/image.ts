import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { VERSION } from "../../modules/version.js";
import { type Board, partitionOf, partitionTableOf, sdkconfigOf } from "./boards.js";
import { link } from "./build.js";
import type { Program } from "./bundle.js";
import type { EspIdf } from "./esp-idf.js";
import { writeIfChanged } from "./files.js";
import { exclusively } from "./lock.js";
import { writeNativeSources } from "./native.js";
import { OUTPUT, ROOT } from "./tools.js";

const PROJECT = join(ROOT, "scripts", "firmware", "esp-idf");

export interface Programs {
  readonly main: Program;
}

export interface ImageOptions {
  /** Shows the compilers' progress. */
  readonly visible?: boolean;
}

/**
 * Builds a board's boot loader, partition table and applications, and merges them into merged.bin for offset 0.
 * Resolves to the folder that holds them, with each application's .elf and .map, and build.json.
 */
export function buildImage(idf: EspIdf, board: Board, programs: Programs, options: ImageOptions = {}): Promise<string> {
  idf.requireCompiler(board.chip);
  return exclusively(`${board.name}-image`, async () => {
    const folder = join(OUTPUT, "images", board.name);
    await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true });
    const build = async (program: Program, name: string): Promise<void> => {
      await buildApplication(idf, board, program, options);
      for (const type of ["bin", "elf", "map"]) {
        await copyFile(join(buildFolderOf(board), `xs_esp32.${type}`), join(folder, `${name}.${type}`));
      }
    };
    await build(programs.main, "xs_esp32");
    await merge(board, folder);
    const standIns = await idf.standIns(board.chip);
    const record = { board: board.name, chip: board.chip, version: VERSION, genuine: !standIns.length, standIns };
    await writeFile(join(folder, "build.json"), `${JSON.stringify(record, null, 2)}\n`);
    return folder;
  });
}

export function buildFolderOf(board: Board): string {
  return join(OUTPUT, "esp-idf", board.name);
}

/** The arguments that point idf.py at a board's build. */
export function projectArguments(board: Board): string[] {
  return ["--project-dir", PROJECT, "--build-dir", buildFolderOf(board), "--no-hints"];
}

async function buildApplication(idf: EspIdf, board: Board, program: Program, options: ImageOptions): Promise<void> {
  const folder = buildFolderOf(board);
  const defaults = join(folder, "sdkconfig.defaults");
  const sdkconfig = join(folder, "sdkconfig");
  const partitions = join(folder, "partitions.csv");
  await writeNativeSources(board, (await link(board, program)).folder, join(folder, "program"));
  await writeIfChanged(partitions, partitionTableOf(board));
  const wanted = `${sdkconfigOf(board)}CONFIG_PARTITION_TABLE_CUSTOM_FILENAME="${partitions}"\n`;
  // ESP-IDF reads the defaults only for options that its sdkconfig lacks.
  if (await writeIfChanged(defaults, wanted)) await rm(sdkconfig, { force: true });
  const variables = [`-DIDF_TARGET=${board.chip}`, `-DSDKCONFIG=${sdkconfig}`, `-DSDKCONFIG_DEFAULTS=${defaults}`];
  await idf.run("idf.py", [...projectArguments(board), ...variables, "build"], options);
}

/** The file ends before the store, so writing it keeps the history. */
async function merge(board: Board, folder: string): Promise<void> {
  const build = buildFolderOf(board);
  const flashed = JSON.parse(await readFile(join(build, "flasher_args.json"), "utf8"));
  const parts: [offset: number, content: Uint8Array][] = [];
  for (const name of ["bootloader", "partition-table"]) {
    await copyFile(join(build, flashed[name].file), join(folder, `${name}.bin`));
    parts.push([Number(flashed[name].offset), await readFile(join(folder, `${name}.bin`))]);
  }
  parts.push([partitionOf(board, "otadata").offset, firstSlotSelected()]);
  parts.push([partitionOf(board, "ota_0").offset, await readFile(join(folder, "xs_esp32.bin"))]);
  const merged = Buffer.alloc(Math.max(...parts.map(([offset, { length }]) => offset + length)), 0xff);
  for (const [offset, content] of parts) merged.set(content, offset);
  await writeFile(join(folder, "merged.bin"), merged);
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
