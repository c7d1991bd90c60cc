import assert from "node:assert/strict";
import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { meterListCsv } from "../../../modules/logger/meters/csv-export.js";
import { CsvImport } from "../../../modules/logger/meters/csv-import.js";
import { PowerCut } from "../../../simulator/flash.js";
import { Random } from "../../../simulator/random.js";
import { Rig } from "../rig.js";

const LIST = "name,id,baud\r\nKüche – 5 €,00112345,2400\r\nCellar,0500023E,9600\r\n";
const LISTED = [
  ["Küche – 5 €", "00112345", 2400],
  ["Cellar", "0500023E", 9600],
];

const LONGEST_KEYS = Array.from("abcdefghijklmnop", (letter) => letter.repeat(120));

function load({ logger }, file, { replace = false, pieceLength = 7 } = {}) {
  const bytes = Buffer.from(file);
  const loader = new CsvImport(logger.meters, replace);
  try {
    for (let at = 0; at < bytes.length; at += pieceLength) loader.push(bytes.subarray(at, at + pieceLength));
    return loader.finish();
  } finally {
    loader.close();
  }
}

function listed({ logger }) {
  return Array.from(logger.meters.entries(), ({ name, address, baud }) => [name, address, baud]);
}

describe("loading a meter list from CSV", () => {
  const utf16 = Buffer.from(`\uFEFF${LIST.replaceAll(",", "\t")}`, "utf16le");
  const asSaved = {
    "with commas": LIST,
    "with semicolons": LIST.replaceAll(",", ";"),
    "with a byte-order mark": `\uFEFF${LIST}`,
    "in Windows-1252": Buffer.from(LIST.replace("–", "\x96").replace("€", "\x80"), "latin1"),
    "as Excel's Unicode text": utf16,
    "in UTF-16 with the high byte first": Buffer.from(utf16).swap16(),
    "in UTF-16 without a mark": utf16.subarray(2),
    "with a title and empty rows": `Meters, building 4\n\n${LIST.replaceAll("\r\n", "\n,,\n\n")}`,
    "with Excel's separator line": `sep=;\r\n${LIST.replaceAll(",", ";")}`,
    "with old Mac line ends and none at the end": LIST.replaceAll("\r\n", "\r").trimEnd(),
    "in any letter case": LIST.replace("name,id,baud", "NAME, Id ,Baud Rate").replace("23E", "23e"),
    "with German headings": LIST.replace("name,id,baud", "Bezeichnung,Sekundäradresse,Baudrate"),
    "with an id that lost its leading zeros": LIST.replace("00112345", "112345"),
    "with numbers as floats and in groups": LIST.replace("00112345", "112345.0").replace("9600", '"9,600"'),
    "with a line break in a name": LIST.replace("Küche – 5 €", '"Küche –\r\n5 €"'),
    "with a property manager's headings": LIST.replace("name,id", "Wohnung,Zählernummer"),
    "with both a meter number and an id":
      "Wohnung;Zähler-Nr.;Identnummer;Baud\nKüche – 5 €;7;112345;2400\nCellar;8;0500023E;9600",
    "with streets under Adresse":
      "Adresse;Name;Id;Baud\nHauptstraße 5;Küche – 5 €;112345;2400\n12;Cellar;0500023E;9600",
    "with the ids in the 200th column": LIST.replace(/^([^,]+),/gm, `$1${",".repeat(199)}`),
    "with 10,000 empty rows at the end": LIST + ",,\r\n".repeat(10_000),
    "with every cell quoted": LIST.replace(/[^,\r\n]+/g, '"$&"'),
  };
  for (const [how, file] of Object.entries(asSaved)) {
    it(`reads it ${how}, in pieces of any length`, () => {
      for (const pieceLength of [1, 2, 7, 4096]) {
        const rig = new Rig();
        load(rig, file, { pieceLength });
        assert.deepEqual(listed(rig), LISTED);
      }
    });
  }

  const refused = [
    [
      "a value out of range",
      "id,baud\n11111111,2400\n\n22222222,2500\n",
      "invalid-field",
      /^Row 4: "baud" must be one of 300/,
    ],
    ["one meter twice", "id\n11111111\n22222222\n11111111\n", "duplicate-row", /^Row 4: .* row 2/],
    ["an id that the spreadsheet rounded", "id\n11111111\n7.01123E+15\n", "rounded-id", /^Row 3: /],
    ["a secondary address that Excel cut to 15 digits", "id\n7011234593150200\n", "rounded-id", /^Row 2: /],
    ["an id of nine digits", "Zählernummer\n170112345\n", "invalid-id", /^Row 2: 170112345 is neither/],
    ["a street where no other column locates the meter", "Adresse\nHauptstraße 5\n", "invalid-address", /^Row 2: /],
    ["a column beyond the 256th", `id${",".repeat(256)}name\n`, "invalid-csv", /^Row 1: .*more than 256 columns/],
    ["an old Excel workbook", Buffer.from("D0CF11E0A1B11AE10000", "hex"), "invalid-csv", /workbook.*Save As/],
    ["a row without an address", "name,id\nA,11111111\nB,\n", "missing-address", /^Row 3: /],
    ["an unquoted separator", "id,name\n11111111,Flat 1, left\n", "too-many-cells", /^Row 2: /],
    ["an open quotation mark", 'id,name\n11111111,A\n22222222,"B\n', "invalid-csv", /^Row 3 /],
    [
      "a row in two encodings",
      Buffer.from("id,name\n11111111,K\xC3\xBCche S\xFCd\n", "latin1"),
      "mixed-encoding",
      /^Row 2 .*UTF-8/,
    ],
    ["a workbook", "PK\x03\x04\x14\0\x06\0", "invalid-csv", /Save As/],
    ["a file without a header", "11111111,Kitchen\n", "no-header", /"address"/],
    ["an empty file", "", "no-header", /header/],
    ["a header alone", "name,id\n", "empty-list", /no meter/],
  ];
  for (const [what, file, code, message] of refused) {
    it(`refuses ${what}, and changes nothing`, () => {
      const rig = new Rig();
      load(rig, LIST);
      assert.throws(() => load(rig, file, { replace: true }), { code, message });
      assert.deepEqual(listed(rig), LISTED);
      rig.restart();
      assert.deepEqual(listed(rig), LISTED);
    });
  }

  it("names the columns that it ignored", () => {
    assert.deepEqual(load(new Rig(), "id;Tenant\n11111111;Flat 1\n").ignoredColumns, ["Tenant"]);
  });

  it("takes a secondary address that ends in 0 if it is marked as text", () => {
    const rig = new Rig();
    load(rig, "id\n'7011234593150200\n");
    assert.equal(rig.logger.meters.get(1).address, "7011234593150200");
  });

  it("prefers a primary address to the number printed on a meter", () => {
    const rig = new Rig();
    assert.deepEqual(load(rig, "Primäradresse;Zählernummer\n5;1ESY1160123456\n").ignoredColumns, ["Zählernummer"]);
    assert.equal(rig.logger.meters.get(1).address, "5");
  });

  it("changes a listed meter in its place, and keeps what the file does not give", () => {
    const rig = new Rig();
    const key = "00112233445566778899AABBCCDDEEFF";
    rig.logger.meters.add({ number: 7, address: "00112345", name: "Old", key, interval: 900 });
    assert.deepEqual(load(rig, LIST), { added: 1, changed: 1, removed: 0, ignoredColumns: [] });
    const entry = rig.logger.meters.get(7);
    assert.deepEqual([entry.name, entry.key, entry.interval], ["Küche – 5 €", key, 900]);
  });

  it("removes the other meters only when asked to replace the list", () => {
    const rig = new Rig();
    rig.logger.meters.add({ address: "5" });
    assert.equal(load(rig, LIST).removed, 0);
    assert.equal(load(rig, LIST, { replace: true }).removed, 1);
    assert.deepEqual(listed(rig), LISTED);
  });

  it("replaces a full list by another full list", () => {
    const rig = new Rig();
    const full = (first) => `id\n${Array.from({ length: 250 }, (_, index) => first + index).join("\n")}`;
    load(rig, full(10_000_000), { pieceLength: 512 });
    assert.throws(() => load(rig, "id\n30000000\n"), { code: "list-full" });
    assert.deepEqual(load(rig, full(20_000_000), { replace: true, pieceLength: 512 }), {
      added: 250,
      changed: 0,
      removed: 250,
      ignoredColumns: [],
    });
    assert.equal(rig.logger.meters.find("20000249").address, "20000249");
    // Making room for the first row would move each of the others by one place, and its Modbus registers with it.
    assert.throws(() => load(rig, full(19_999_999), { replace: true, pieceLength: 512 }), { code: "list-full" });
  });

  it("loads what it saved, in each dialect, even after a spreadsheet dropped the zeros", () => {
    const meters = [
      { number: 3, address: "5", name: '=HYPERLINK("x"); 3/4"', baud: 300, interval: 60, timeout: 2000, wakeUp: true },
      {
        number: 9,
        name: "Süd \uFFFD",
        address: "00000005",
        extraRequest: "50 10",
        logged: ["volume", "flow_temperature"],
      },
      { number: 10, address: "7011234593150207", fabricationNumber: "00004711", msbFirst: true },
      { number: 12, address: "7011234693150200", name: '"'.repeat(48), logged: LONGEST_KEYS },
      { number: 11, address: "8", channels: [{ channel: 1, name: "Garden", medium: "water", unit: "L" }] },
    ];
    const saved = new Rig();
    for (const meter of meters) saved.logger.meters.add(meter);
    for (const dialect of ["en", "de", "plain"]) {
      const file = [...meterListCsv(saved.logger.meters, saved.logger.history, new CsvWriter(dialect))].join("");
      for (const version of [file, file.replace(/"=""0+(\d+)"""/g, "$1")]) {
        const rig = new Rig();
        load(rig, version);
        assert.deepEqual([...rig.logger.meters.entries()], [...saved.logger.meters.entries()]);
      }
    }
  });

  it("leaves the old list or the new one, wherever the power fails", () => {
    const outcomes = new Set();
    for (let operations = 0, cut = true; cut; operations++) {
      const rig = new Rig();
      rig.logger.meters.add({ address: "5", name: "Old" });
      rig.flash.cutPowerAfter(operations, new Random(operations));
      try {
        load(rig, LIST, { replace: true });
        cut = false;
      } catch (error) {
        assert.ok(!rig.flash.powered || error instanceof PowerCut, error);
      }
      rig.flash.powerOn();
      rig.start();
      outcomes.add(JSON.stringify(listed(rig)));
    }
    assert.deepEqual([...outcomes], [JSON.stringify([["Old", "5", 2400]]), JSON.stringify(LISTED)]);
  });
});
