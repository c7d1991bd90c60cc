import assert from "node:assert/strict";
import { MINUTE } from "../../../modules/base/time.js";
import { OutputsRig, ScriptedMeter, VOLUME } from "../rig.js";

const GATEWAY = 'gateway="a1b2c3"';
const METER = `${GATEWAY},meter="ABC-10000001-07"`;

/** The values by series. Holds the text against the format: one head for a family, then its series, each once. */
function parse(pieces) {
  const series = new Map();
  const families = [];
  for (const line of [...pieces].join("").split("\n").slice(0, -1)) {
    if (line.startsWith("# TYPE ")) families.push(line.split(" ")[2]);
    if (line.startsWith("#")) continue;
    const [, name, labels, value] = /^(\w+)(\{.*\}) (\S+)$/.exec(line);
    assert.equal(name, families.at(-1));
    assert.ok(labels.startsWith(`{${GATEWAY}`) && !series.has(name + labels), line);
    series.set(name + labels, Number(value));
  }
  assert.equal(new Set(families).size, families.length);
  return series;
}

describe("the metrics", () => {
  let rig;
  const value = (name, labels) => parse(rig.scrape()).get(`tallybus_${name}{${labels}}`);

  beforeEach(() => {
    rig = new OutputsRig();
  });

  for (const [records, key, family, expected] of [
    [VOLUME, "volume", "volume_cubic_meters_total", 1234.567],
    ["01 06 02", "energy", "energy_joules_total", 7_200_000],
    ["01 0E 02", "energy", "energy_joules_total", 2_000_000],
    ["01 3E 24", "volume_flow", "flow_cubic_meters_per_second", 0.01],
    ["02 5A 8A 02", "flow_temperature", "temperature_celsius", 65],
    ["02 FB 5B D4 00", "flow_temperature", "temperature_celsius", 100],
    ["01 62 C8", "temperature_difference", "temperature_difference_celsius", -5.6],
    ["01 6B 03", "pressure", "pressure_pascals", 300_000],
    ["41 13 05", "volume_storage_1", "stored_volume_cubic_meters", 0.005],
    ["01 6E 07", "hca_units", "units_total", 7],
  ]) {
    it(`give ${records} as ${expected} ${family}`, async () => {
      await rig.list(1, records, { logged: [key] });
      assert.equal(value(family, `${METER},key="${key}"`), expected);
    });
  }

  // By the OpenMetrics specification, a counter starts from 0 and never falls.
  for (const [what, records] of [
    ["a negative total", "01 06 FE"],
    ["a negative total in BCD", "0A 06 02 F0"],
  ]) {
    it(`give ${what} as a gauge`, async () => {
      await rig.list(1, records);
      assert.equal(value("energy_joules_total", `${METER},key="energy"`), undefined);
      assert.equal(value("stored_energy_joules", `${METER},key="energy"`), -7_200_000);
    });
  }

  it("have no sample for an invalid value", async () => {
    await rig.list(1, "04 13 00 00 00 80");
    assert.equal(value("volume_cubic_meters_total", `${METER},key="volume"`), undefined);
  });

  it("escape a meter's name", async () => {
    await rig.list(1, VOLUME, { name: 'a\\b "c"} 1 ü' });
    const described = 'name="a\\\\b \\"c\\"} 1 ü",address="1",id="10000001",manufacturer="ABC",medium="water"';
    assert.equal(value("meter_info", `${METER},number="1",${described}`), 1);
  });

  it("escape a unit that the meter spells", async () => {
    await rig.list(1, "01 7C 03 5C 22 61 07");
    const { key } = rig.logger.latest(rig.logger.meters.get(1)).reading.records().next().value;
    rig.logger.meters.update(1, { logged: [key] });
    assert.equal(value("value", `${METER},key="${key}",unit="a\\"\\\\"`), 7);
  });

  it("count a silent meter's errors, and drop its readings", async () => {
    const meter = await rig.list(1);
    assert.equal(value("meter_up", `${METER},number="1"`), 1);
    rig.wire.remove(meter);
    let unanswered = 0;
    rig.wire.onRequest = () => unanswered++;
    await rig.read(1);
    const errors = value("meter_errors_total", `${METER},number="1",kind="no_answer"`);
    assert.ok(errors >= 1 && errors <= unanswered);
    assert.equal(value("meter_up", `${METER},number="1"`), 0);
    assert.equal(value("meter_reads_total", `${METER},number="1"`), 1);
    assert.equal(value("volume_cubic_meters_total", `${METER},key="volume"`), undefined);
  });

  it("show a meter that has never answered by its number", async () => {
    rig.logger.meters.add({ address: 9 });
    await rig.pass(MINUTE);
    assert.equal(value("meter_up", `${GATEWAY},number="1"`), 0);
  });

  it("tell the device's health", async () => {
    await rig.configure("mqtt", { enabled: true, host: "broker" });
    const names = ["uptime_seconds", "memory_free_bytes", "bus_up", "mqtt_up", "meters"];
    assert.deepEqual(
      names.map((name) => value(name, GATEWAY)),
      [1, 50_000, 1, 1, 0],
    );
  });

  describe("of 250 meters with six values each", () => {
    const readings = (series) => [...series].filter(([name]) => name.includes("key="));
    let site;

    before(async () => {
      site = new OutputsRig();
      for (let primary = 1; primary <= 250; primary++) {
        const records = ["06", "13", "2B", "3B", "5B", "5F"].map(
          (vif) => `02 ${vif} ${Buffer.of(primary, 0).toString("hex")}`,
        );
        site.wire.add(new ScriptedMeter(records.join(" "), { id: primary, primary, medium: 0x04 }));
        site.logger.meters.add({ address: primary });
      }
      await site.pass(5 * MINUTE);
    });

    it("keep each family in one piece, and each value with its meter", () => {
      const series = parse(site.scrape());
      assert.equal(readings(series).length, 1500);
      for (const [name, watts] of readings(series).filter(([name]) => name.includes("watts"))) {
        assert.equal(Number.parseInt(/ABC-(\w+)-/.exec(name)[1], 16), watts);
      }
    });

    it("are the same for a scrape that overlaps another", () => {
      const first = site.scrape();
      while (!first.next().value.includes("key="));
      const overlapping = parse(site.scrape());
      first.return();
      assert.deepEqual(overlapping, parse(site.scrape()));
    });

    it("stay well formed when a meter is deleted during the scrape", () => {
      const pieces = [];
      for (const piece of site.scrape()) {
        pieces.push(piece);
        if (piece.includes("# TYPE tallybus_energy")) site.logger.meters.remove(200);
      }
      assert.equal(readings(parse(pieces)).length, 1500 - 5);
    });
  });
});
