import { stat } from "node:fs/promises";
import { join } from "node:path";
import type { EspIdf } from "./esp-idf.js";
import type { Application } from "./image.js";

/** The first pattern that matches "archive:object" names the part. */
const PARTS: readonly (readonly [string, RegExp])[] = [
  ["JavaScript: bytecode and preloaded objects", /:mc\.xs\.c/],
  ["The page", /:mc\.resources\.c/],
  // The linker merges the string constants of all files, and books them to the first file that has one.
  ["Names and other strings", /:stdio_vfs\.c/],
  ["XS", /libmain\.a:(xs|e_pow|main\.c)/],
  ["Native modules", /libmain\.a/],
  ["Wi-Fi", /esp_(wifi|phy|coex)\/|wpa_supplicant/],
  ["lwIP", /lwip|esp_netif/],
  ["Mbed TLS", /mbedtls/],
  ["ESP-IDF and the C library", /./],
];

/** Memory types of esp-idf-size that the heap shares. The ESP32's IRAM is apart from them. */
const DATA_RAM = ["DRAM", "DIRAM"];

export interface ImageSize {
  /** Of the file that goes into the partition. */
  readonly bytes: number;
  readonly parts: ReadonlyMap<string, number>;
  /** Data, bss and the code that runs from the same RAM. */
  readonly staticRam: number;
}

interface ObjectFile {
  readonly memory_types: Record<string, { sections: Record<string, { size: number }> }>;
}

/** Reads an application's linker map, in the folder that buildImage has filled. */
export async function measureSize(idf: EspIdf, folder: string, application: Application): Promise<ImageSize> {
  const map = join(folder, `${application}.map`);
  const report = async (...args: string[]) =>
    JSON.parse(await idf.run("python", ["-m", "esp_idf_size", "--format", "json2", ...args, map]));
  const { size: bytes } = await stat(join(folder, `${application}.bin`));
  const parts = new Map(PARTS.map(([name]) => [name, 0]));
  for (const [path, file] of Object.entries<ObjectFile>(await report("--files"))) {
    const [name] = PARTS.find(([, pattern]) => pattern.test(path))!;
    parts.set(name, parts.get(name)! + flashBytesOf(file));
  }
  parts.set("Headers and alignment", bytes - sum([...parts.values()]));
  const layout: { name: string; used: number }[] = (await report()).layout;
  return { bytes, parts, staticRam: sum(layout.filter(({ name }) => DATA_RAM.includes(name)).map(({ used }) => used)) };
}

function flashBytesOf(file: ObjectFile): number {
  const sections = Object.values(file.memory_types).flatMap((type) => Object.entries(type.sections));
  return sum(sections.filter(([name]) => !/bss|noinit/.test(name)).map(([, { size }]) => size));
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
