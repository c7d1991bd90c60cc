import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { esp32Boards, optionsIn, partitionOf, sdkconfigOf } from "../../scripts/firmware/boards.js";
import { creationOf, firmware } from "../../scripts/firmware/build.js";
import { EspIdf } from "../../scripts/firmware/esp-idf.js";
import {
  applicationsOf,
  buildFolderOf,
  buildImage,
  MAIN,
  PARTITION_OF,
  readBuildRecord,
} from "../../scripts/firmware/image.js";
import { ramBudget } from "../../scripts/firmware/ram-budget.js";
import { measureSize } from "../../scripts/firmware/size.js";

const KB = 1024;
const MIN_FREE_FLASH = 50 * KB;
const MIN_FREE_RAM = 20 * KB;
/** For what Espressif's own compiler and libraries may take more: about 4 % of the native code. */
const STAND_IN_ALLOWANCE = 40 * KB;
/** `npm run test:chip` builds this one, which has no radio. */
const EMULATED = "qemu-c3";

function print(rows) {
  for (const [name, bytes] of rows) console.log(`      ${bytes.toLocaleString("en").padStart(11)}  ${name}`);
}

for (const board of esp32Boards().filter(({ name }) => name !== EMULATED)) {
  describe(`the image for ${board.name}`, function () {
    this.timeout(20 * 60_000);
    let idf;
    let folder;
    let options;

    before(async function () {
      try {
        idf = await EspIdf.find();
        idf.requireCompiler(board.chip);
      } catch (error) {
        // No package manager has these.
        if (!/^(idf|idf-tools|compiler)-missing$/.test(error.code)) throw error;
        console.log(`      Skipped: ${error.message}`);
        this.skip();
      }
      folder = await buildImage(idf, board, { main: await firmware() });
      options = optionsIn(readFileSync(join(buildFolderOf(board, MAIN), "sdkconfig"), "utf8"));
    });

    it("has every option that the board asks for", () => {
      const ignored = [...optionsIn(sdkconfigOf(board))].filter(
        ([name, value]) => (options.get(name) ?? "n") !== value,
      );
      assert.deepEqual(ignored, []);
    });

    it("merges the boot loader, the table and each application at their offsets, and leaves the store alone", () => {
      const merged = readFileSync(join(folder, "merged.bin"));
      const offsets = [
        ["bootloader", Number(options.get("BOOTLOADER_OFFSET_IN_FLASH"))],
        ["partition-table", 0x8000],
        ...applicationsOf(board).map((name) => [name, partitionOf(board, PARTITION_OF[name]).offset]),
      ];
      for (const [name, offset] of offsets) {
        const part = readFileSync(join(folder, `${name}.bin`));
        assert.ok(merged.subarray(offset, offset + part.length).equals(part), name);
      }
      assert.ok(merged.length <= partitionOf(board, "store").offset);
    });

    for (const application of applicationsOf(board)) {
      const { name, size } = partitionOf(board, PARTITION_OF[application]);
      it(`leaves 50 KB of ${name} free`, async () => {
        const { bytes, parts } = await measureSize(idf, folder, application);
        const allowance = (await readBuildRecord(folder)).genuine ? 0 : STAND_IN_ALLOWANCE;
        const free = size - bytes - allowance;
        print([...parts, ["In all", bytes], ["Allowance for stand-ins", allowance], ["Free", free]]);
        assert.ok(free >= MIN_FREE_FLASH, `${free} bytes are free`);
      });
    }

    it("leaves 20 KB of RAM free at the worst moment, as computed", async () => {
      const { staticRam } = await measureSize(idf, folder, MAIN);
      const { total, uses, free } = ramBudget(board.chip, options, await creationOf(board), staticRam);
      print([["RAM", total], ...uses, ["Free", free]]);
      assert.ok(free >= MIN_FREE_RAM, `${free} bytes are free`);
    });
  });
}
