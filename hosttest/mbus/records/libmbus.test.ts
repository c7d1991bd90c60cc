import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { Decimal, Reading, RecordCursor } from "../../../modules/mbus/index.js";
import { describeWithCorpus, publicTelegrams } from "../corpus.js";
import { shown } from "../telegrams.js";
import { LIBMBUS_ERRORS } from "./libmbus-errors.js";

/** Our unit for libmbus's, and the power of ten that leads there. */
const UNITS = {
  Wh: ["kWh", -3],
  J: ["MJ", -6],
  l: ["m³", -3],
  "m^3": ["m³", 0],
  "m^3/h": ["m³/h", 0],
  "Units for H.C.A.": [null, 0],
  "-": [null, 0],
  "": [null, 0],
};

const FUNCTIONS = { "Maximum value": "maximum", "Minimum value": "minimum", "Value during error state": "error" };

/** The others are libmbus's words in snake case. */
const QUANTITIES = {
  "(Enhanced) Identification": "identification",
  "Fabrication No": "fabrication_number",
  "H.C.A.": "hca_units",
  "Model / Version": "model_version",
  "Parameter set identification": "parameter_set",
  "Special supplier information": "supplier_information",
  "Time point (date &amp; time)": "date_time",
  "Time point (date)": "date",
  "": "manufacturer_data",
};

const MEDIA = {
  "Heat / Cooling load meter": "heat_cooling",
  "Heat: Outlet": "heat",
  "Warm water (30-90°C)": "warm_water",
};

const snakeCase = (words) => words.toLowerCase().replace(/\W+/g, "_");

function elementsOf(xml) {
  return Object.fromEntries([...xml.matchAll(/<(\w+)>([^<]*)<\/\1>/g)].map(([, name, text]) => [name, text]));
}

function agrees(record, { Function: role, Quantity, Unit, Value, StorageNumber = 0, Tariff = 0, Device = 0 }) {
  if (Value === undefined) return false;
  // libmbus gives a plain-text unit as the quantity, and a fixed structure's counters none.
  const isText = record.unitText !== undefined && record.unitText === Quantity;
  const [unit, exponent] = UNITS[Unit] ?? [Unit, 0];
  const quantity = Quantity === undefined ? record.quantity : (QUANTITIES[Quantity] ?? snakeCase(Quantity));
  return (
    (isText || (record.quantity === quantity && record.unit === unit)) &&
    record.function === (FUNCTIONS[role] ?? "instantaneous") &&
    isDeepStrictEqual([record.storage, record.tariff, record.subunit], [StorageNumber, Tariff, Device].map(Number)) &&
    sameValue(record, Value, exponent)
  );
}

function sameValue({ value, quantity, isFloat }, text, exponent) {
  if (value instanceof Decimal) {
    const ours = new Decimal(value.coefficient, value.exponent - exponent).toNumber();
    // libmbus prints a float to six places, whether it holds that many or not.
    return Math.abs(ours - Number(text)) <= (isFloat ? 0.5e-6 + Math.abs(ours) * 2 ** -24 : 0);
  }
  if (quantity === "date_time") return `${value}${value?.length === 16 ? ":00" : ""}Z` === text;
  return value === text || value === text.replaceAll(" ", "");
}

describeWithCorpus("the telegrams of libmbus's test suite", () => {
  const telegrams = publicTelegrams();

  it("holds every telegram that is listed with an error", () => {
    const names = telegrams.map(({ name }) => name);
    for (const name in LIBMBUS_ERRORS) assert.ok(names.includes(name), name);
  });

  for (const { name, frame, xml } of telegrams) {
    it(`reads ${name} as libmbus does, but for its listed errors`, () => {
      const reading = new Reading(frame).toJSON();
      const [head, ...theirs] = xml.split("<DataRecord ").map(elementsOf);
      assert.equal(reading.error, undefined);
      assert.deepEqual(
        [reading.id, reading.manufacturer, reading.version, reading.medium, reading.accessNumber, reading.status],
        [
          head.Id.padStart(8, "0"),
          head.Manufacturer ?? null,
          head.Version ? Number(head.Version) : null,
          MEDIA[head.Medium] ?? snakeCase(head.Medium),
          Number(head.AccessNumber),
          Number.parseInt(head.Status, 16),
        ],
      );
      assert.equal(reading.records.length, theirs.length);
      assert.equal(new Set(reading.records.map(({ key }) => key)).size, theirs.length);

      const errors = LIBMBUS_ERRORS[name] ?? {};
      const cursor = new RecordCursor(frame);
      const differing = reading.records.flatMap((record, index) => {
        const isFloat = cursor.next() && cursor.coding === "real";
        return agrees({ ...record, isFloat }, theirs[index]) ? [] : [[`${index}`, shown(record)]];
      });
      assert.deepEqual(
        differing,
        Object.entries(errors).map(([index, [right]]) => [index, right]),
      );
    });
  }
});
