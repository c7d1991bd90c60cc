import type { CsvWriter } from "../../base/csv/writer.js";
import type { Logger } from "../../logger/logger.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import {
  BLOCK_SIZE,
  FIRST_VALUE,
  GATEWAY_MEMBERS,
  METER_MEMBERS,
  REGISTERS_BY_TYPE,
  type RegisterLayout,
  VALUE_MEMBERS,
  VALUE_SIZE,
} from "./layout.js";
import { keyOf, unitOf } from "./register-allocator.js";
import type { MeterRegisters } from "./registers.js";

/** Every register in use, with addresses as they stand in a request, counted from 0. */
export function* registerMap(logger: Logger, registers: MeterRegisters, csv: CsvWriter): Generator<string, void> {
  yield csv.header(["address", "registers", "type", "field", "meter", "identity", "name", "key", "unit"]);
  yield* rows(csv, 0, GATEWAY_MEMBERS, ["", "", "", "", ""]);
  for (const number of logger.meters.numbers()) {
    const { cells, ids, units } = describe(logger.meters.require(number), registers, csv);
    yield* rows(csv, number * BLOCK_SIZE, METER_MEMBERS, [...cells, "", ""]);
    for (let index = 0; index < ids.length; index++) {
      const address = number * BLOCK_SIZE + FIRST_VALUE + index * VALUE_SIZE;
      yield* rows(csv, address, VALUE_MEMBERS, [...cells, keyOf(ids[index]!), csv.text(units[index])]);
    }
  }
}

/** Keeps the entry and the records out of the heap while the client is waited for. */
function describe(entry: MeterEntry, registers: MeterRegisters, csv: CsvWriter) {
  const values = registers.allocatedValues(entry);
  return {
    cells: [String(entry.number), csv.text(entry.identity), csv.text(entry.name)],
    ids: values.map(({ id }) => id),
    units: values.map(({ id, unit }) => unit ?? unitOf(id)),
  };
}

function* rows(csv: CsvWriter, first: number, members: RegisterLayout, cells: string[]): Generator<string, void> {
  let address = first;
  for (const name in members) {
    const type = members[name]!;
    yield csv.row([String(address), String(REGISTERS_BY_TYPE[type]), type, name, ...cells]);
    address += REGISTERS_BY_TYPE[type];
  }
}
