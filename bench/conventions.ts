// The flash that the makers' conventions take on a 32-bit chip, counted in the XS linker's output, and the heap that a
// compact profile holds while it is written as JSON.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fromHex, toHex } from "../modules/base/hex.js";
import { SLOT_BYTES } from "../modules/xs/heap-budget.js";
import { esp32Boards } from "../scripts/firmware/boards.js";
import { link } from "../scripts/firmware/build.js";
import { runOnXs } from "../scripts/firmware/program.js";
import { runScript } from "../scripts/firmware/tools.js";
import { framed } from "../simulator/coding.js";

const TABLES_LIMIT = 15_000;
/** A name's pointer and its entry in the table of property positions. */
const KEY_BYTES = 6;

const DECODER = { Reading: "mbus/records/reading" };
const WITH_TABLES = { ...DECODER, CONVENTIONS: "devices/conventions/list" };
const WITH_CODE = {
  ...WITH_TABLES,
  conventionOf: "devices/conventions/list",
  ConventionLabeller: "devices/conventions/labeller",
};

/** Slots, names, and the string literals, which hold both texts and bytecode. A compiler stores equal ones once. */
async function flashOf(imports: Record<string, string>): Promise<number> {
  const lines = Object.entries(imports).map(([name, file]) => `import { ${name} } from "./modules/${file}.js";`);
  const entry = `${lines.join("")} export default () => [${Object.keys(imports)}];`;
  const { folder } = await link(esp32Boards()[0]!, { entry, page: new Uint8Array(1) });
  const source = await readFile(join(folder, "mc.xs.c"), "utf8");
  const count = (name: string): number => Number(new RegExp(`#define ${name} (\\d+)`).exec(source)![1]);
  let bytes = SLOT_BYTES * count("mxHeapCount") + KEY_BYTES * count("mxKeysCount");
  for (const literal of new Set(source.match(/"(?:[^"\\\n]|\\.)*"/g))) {
    bytes += literal.replace(/\\x[0-9a-f]{2}|\\[0-7]{3}|\\./gi, "_").length - 1;
  }
  return bytes;
}

async function heldBytesOf(points: number): Promise<number> {
  const start = fromHex("08 05 72 78563412 4304 01 07 2A 00 0000  42 6C 01 31  41 13 64  4D 93 1F")!;
  const frame = framed([...start, points + 2, 0x71, 0xfe, ...Array(points).fill(7)]);
  const lines = await runOnXs(
    new URL("../hosttest/firmware/programs/decoder-allocation.ts", import.meta.url),
    toHex(frame),
  );
  return JSON.parse(lines.at(-1)!).heldBytes;
}

await runScript(async () => {
  const decoder = await flashOf(DECODER);
  const tables = (await flashOf(WITH_TABLES)) - decoder;
  const code = (await flashOf(WITH_CODE)) - decoder - tables;
  console.log(`All tables: ${tables} bytes, of at most ${TABLES_LIMIT}. The code that applies them: ${code} bytes.`);
  if (tables > TABLES_LIMIT) process.exitCode = 1;
  for (const points of [2, 189]) console.log(`A profile of ${points} points holds ${await heldBytesOf(points)} bytes.`);
});
