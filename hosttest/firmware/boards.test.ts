import assert from "node:assert/strict";
import { join } from "node:path";
import { SLOT_BYTES } from "../../modules/xs/heap-budget.js";
import { esp32Boards, partitionsOf, sdkconfigOf } from "../../scripts/firmware/boards.js";
import { creationOf, firmware, link } from "../../scripts/firmware/build.js";
import { ESP_IDF, hasEspIdfSource, ROOT, run } from "../../scripts/firmware/tools.js";

/** The SDK's default for the ESP32: 4,928 slots and 78,848 bytes of chunks, beside a stack of 512 slots. */
const HEAP_BUDGET = 157_696;
const STACK_SLOTS = 512;

function skipBecause(test, reason) {
  console.log(`      Skipped: ${reason}.`);
  test.skip();
}

for (const board of esp32Boards()) {
  describe(`the board ${board.name}`, () => {
    let program;
    let linked;
    before(async () => {
      program = await firmware();
      linked = await link(board, program);
    });

    it("links with no warning from our modules", () => {
      // Ours are bundled into the one module main.
      assert.deepEqual(
        linked.warnings.filter((warning) => /\bmain\b/.test(warning) || warning.includes(ROOT)),
        [],
      );
    });

    it("has a heap within the budget that cannot grow", async () => {
      const creation = await creationOf(board);
      const { heap, chunk, stack } = creation;
      assert.deepEqual([creation.static, heap.incremental, chunk.incremental], [0, 0, 0]);
      assert.ok((heap.initial + stack - STACK_SLOTS) * SLOT_BYTES + chunk.initial <= HEAP_BUDGET);
    });

    it("fills its flash with aligned applications and the store", () => {
      const partitions = partitionsOf(board);
      const end = partitions.reduce((free, { name, offset, size }) => {
        assert.equal(offset, free, name);
        return offset + size;
      }, 0x9000);
      assert.equal(end, /FLASHSIZE_(\d+)MB=y/.exec(sdkconfigOf(board))[1] * 0x100000);
      const applications = partitions.filter(({ name }) => /^(factory|ota_\d)$/.test(name));
      assert.deepEqual(
        applications.map(({ offset }) => offset % 0x10000),
        [0, 0],
      );
      assert.equal(partitions.at(-1).name, "store");
    });

    it("sets only options that ESP-IDF has", async function () {
      if (!hasEspIdfSource()) skipBecause(this, `ESP-IDF's source is not in ${ESP_IDF}`);
      const places = ["Kconfig", "components"].map((name) => join(ESP_IDF, name));
      const declared = await run("grep", ["-rhoE", "--include=Kconfig*", "config \\w+$", ...places]);
      const options = sdkconfigOf(board).match(/(?<=^CONFIG_)\w+/gm);
      assert.deepEqual(
        options.filter((option) => !declared.includes(`config ${option}\n`)),
        [],
      );
    });
  });
}
