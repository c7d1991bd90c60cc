import { describe } from "../../../modules/devices/describe.js";
import { integer, manufacturerCode } from "../../../simulator/coding.js";
import { answer, hexOf, joined } from "../../mbus/telegrams.js";

/** Builds readouts of one kind of meter. Each string is the records of one telegram. */
export function maker(manufacturer, version, medium) {
  const header = `72 78 56 34 12 ${hexOf(integer(manufacturerCode(manufacturer), 2))} ${version} ${medium} 2A 00 00 00`;
  const readout = (...telegrams) => joined(...telegrams.map((records) => answer(`${header} ${records}`)));
  const read = (...telegrams) => describe(readout(...telegrams));
  const records = (...telegrams) => [...read(...telegrams).records()];
  return {
    readout,
    read,
    records,
    /** Such as "Energy, export: 1.5 kWh". */
    lines: (...telegrams) => records(...telegrams).map(line),
    headlines: (...telegrams) =>
      read(...telegrams)
        .headlines()
        .map(line),
  };
}

function line({ name, value, unit }) {
  return `${name}: ${value}${unit ? ` ${unit}` : ""}`;
}
