// What decoding one and 16 telegrams of 250 bytes allocates on XS. Fails if merely walking them allocates anything.
import { joinBytes } from "../modules/base/bytes.js";
import { fromHex, toHex } from "../modules/base/hex.js";
import { Reading } from "../modules/mbus/index.js";
import { runOnXs } from "../scripts/firmware/program.js";
import { framed } from "../simulator/coding.js";

/** A heat meter with every kind of record: BCD, integers, floats, dates, text, DIFEs, VIFEs and both extension tables. */
const TELEGRAM = framed([
  ...fromHex(`08 05 72 78563412 4304 01 04 2A 00 0000
    0C06 78563412  0C14 21436500  052E 0000C03F  0B3B 210300  025A 1C03  025E 9001  0A62 0604
    046D 3B171D32  0C78 78563412  0422 409C0000  01FD17 00  07863C 0100000000000100
    04FB8273 39300000  02FDC9FC01 E600  02FC0348522574 D411  0DFD11 05 72656CFC4D
    14AD6F 3B171D32  142D 10000000  04BB58 F4020000  8C1006 00100000  8C804014 00020000
    426C 1F2C  4C06 00000012  4C14 00006000  8201 6C 1F31  8C0106 00001012  8C0114 00006100
    C201 6C 1D32  CC0106 00002012  CC0114 00006200  02ACFF01 4F00  2F 0F 01020304050607080910111213141516171819 202122232425262728293031`)!,
]);

const MOST_TELEGRAMS = 16;
const PROGRAM = new URL("../hosttest/firmware/programs/decoder-allocation.ts", import.meta.url);

async function report(telegrams: number): Promise<void> {
  const readout = joinBytes(Array(telegrams).fill(TELEGRAM));
  const { records, error } = new Reading(readout).toJSON();
  if (error) throw error;
  console.log(
    `\n${`${readout.length} bytes, ${records.length} records`.padEnd(34)}  slots  chunk bytes  held bytes      ms`,
  );
  for (const line of await runOnXs(PROGRAM, toHex(readout))) {
    const { task, slots, chunkBytes, heldBytes, milliseconds } = JSON.parse(line);
    const cells = [`${slots}`.padStart(6), `${chunkBytes}`.padStart(12), `${heldBytes}`.padStart(11)];
    console.log(`${task.padEnd(34)} ${cells.join(" ")} ${milliseconds.toFixed(2).padStart(7)}`);
    if (task.startsWith("walk") && slots + chunkBytes > 0) process.exitCode = 1;
  }
}

console.log("On XS in the simulator. Slots and chunk bytes count garbage too; held bytes are the most that stays");
console.log("alive between two steps, beside the readout. Times are this machine's, not an ESP32's.");
await report(1);
await report(MOST_TELEGRAMS);
