import assert from "node:assert/strict";
import { HOUR } from "../../../modules/base/time.js";
import { SimulatedFlash } from "../../../simulator/flash.js";
import { Logbook, volume } from "./logbook.js";

describe("the history on a flash that fails", () => {
  let book;
  let source;
  let write;
  /** Returns how many of the readings were refused. */
  const logHours = (hours) => {
    let refused = 0;
    for (let hour = 0; hour < hours; hour++) {
      book.clock.pass(HOUR);
      try {
        book.history.append(source, [volume(book.clock.uptime() / HOUR)]);
      } catch {
        refused++;
      }
    }
    return refused;
  };

  beforeEach(() => {
    book = new Logbook({ flash: new SimulatedFlash(40, 256) });
    source = book.addPhysicalMeter();
    write = book.flash.write.bind(book.flash);
    logHours(2000);
  });

  it("is not erased in the search for a sector while no write holds", () => {
    const monthEnds = book.lines("monthly");
    book.flash.write = () => {};
    assert.equal(logHours(100), 100);
    book.flash.write = write;
    assert.equal(logHours(10), 0);
    book.restart();
    assert.deepEqual(book.lines("monthly").slice(0, monthEnds.length), monthEnds);
  });

  it("goes on in other sectors when the present one reports an error for every write", () => {
    let bad;
    book.flash.write = (address, bytes) => {
      bad ??= address >> 8;
      if (address >> 8 === bad) throw new Error("timeout");
      write(address, bytes);
    };
    // A reading is lost when that shows, one when the sector is given up, and one when it is tried again.
    assert.ok(logHours(2000) <= 3);
  });
});
