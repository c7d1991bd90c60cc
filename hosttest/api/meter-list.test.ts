import assert from "node:assert/strict";
import { runningDevice } from "../system/device.js";

describe("the preview of an import", () => {
  let device;
  const put = async (query, file) => {
    const pieces = [Buffer.from(file)];
    return (await device.request("PUT", `/api/meters.csv?${query}`, { body: async () => pieces.shift() })).body;
  };
  const listed = async () => (await device.json("GET", "/api/meters")).map(({ name, address }) => [name, address]);

  beforeEach(async () => {
    device = await runningDevice();
    await device.json("POST", "/api/meters", { address: "5", name: "Old" });
  });

  it("shows the columns and the changes, and changes nothing", async () => {
    const file = "Haus 4\nWohnung;Adresse;Zählernummer\nEG links;Hauptstraße 4;112345\n";
    assert.deepEqual(await put("dryRun=true&replace=true", file), {
      added: 1,
      changed: 0,
      removed: 1,
      ignoredColumns: ["Adresse"],
      headerRow: 2,
      columns: [
        { heading: "Wohnung", column: "flat", example: "EG links" },
        { heading: "Adresse", column: null, example: "Hauptstraße 4" },
        { heading: "Zählernummer", column: "id", example: "112345" },
      ],
      meters: [{ name: "EG links", address: "00112345" }],
      error: null,
    });
    assert.deepEqual(await listed(), [["Old", "5"]]);
  });

  it("offers the likeliest row of a file with unknown headings, whose columns can then be chosen", async () => {
    const file = "Haus 4\nMieter;Etage;Gerät\nMeier;1;112345\n";
    const { error, headerRow, columns } = await put("dryRun=true", file);
    assert.deepEqual(
      [error.code, headerRow, columns.map(({ example }) => example)],
      ["no-header", 2, ["Meier", "1", "112345"]],
    );
    assert.equal((await put("headerRow=2&columns=name,,id", file)).added, 1);
    assert.deepEqual((await listed()).at(-1), ["Meier", "00112345"]);
    assert.ok((await device.json("GET", "/api/events")).some(({ code }) => code === "list-imported"));
  });

  it("names the row that would be refused", async () => {
    const { error } = await put("dryRun=true", "id\n11111111\n123456789\n");
    assert.deepEqual([error.code, error.details.row], ["invalid-id", 3]);
  });

  it("refuses a choice of columns that does not fit the file", async () => {
    for (const columns of ["id,name", "serial"]) {
      assert.equal((await put(`headerRow=1&columns=${columns}`, "id\n11111111\n")).error.code, "invalid-columns");
    }
  });
});
