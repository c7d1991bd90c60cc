// Home Assistant's rules, from home-assistant.io/integrations/mqtt and developers.home-assistant.io/docs/core/entity/sensor.
import assert from "node:assert/strict";

/** Classes that 2024.11 knows, the oldest release with device discovery. */
const UNITS_BY_CLASS = {
  apparent_power: "mVA VA kVA",
  current: "A mA",
  duration: "d h min s ms",
  energy: "J kJ MJ GJ mWh Wh kWh MWh GWh TWh cal kcal Mcal Gcal",
  frequency: "Hz kHz MHz GHz",
  gas: "L m³ ft³ CCF",
  humidity: "%",
  power: "mW W kW MW GW TW",
  pressure: "cbar bar hPa mmHg inHg kPa mbar Pa psi",
  reactive_power: "var kvar",
  signal_strength: "dB dBm",
  temperature: "°C °F K",
  voltage: "V mV kV MV",
  volume: "L mL gal m³ ft³ CCF",
  volume_flow_rate: "m³/h ft³/min L/h L/min gal/min",
  water: "L gal m³ ft³ CCF",
  weight: "kg g mg oz lb",
};
const NEVER_MEASURED = ["energy", "gas", "timestamp", "volume", "water"];
const AMOUNTS = ["energy", "gas", "volume", "water", "weight", "duration"];
const SHARED_OPTIONS = ["dev", "o", "cmps", "avty", "avty_mode", "stat_t"];

/** `values` are those of the state that goes with the message. */
export function assertAcceptable(topic, config, values = {}) {
  assert.match(topic, /^homeassistant\/device\/[\w-]+\/config$/);
  assert.ok(config.dev.ids.length && config.dev.name && config.o.name);
  assert.ok(Object.keys(config).every((option) => SHARED_OPTIONS.includes(option)));
  if (config.avty?.length > 1) assert.equal(config.avty_mode, "all");
  const components = Object.entries(config.cmps);
  assert.equal(new Set(components.map(([, { uniq_id }]) => uniq_id)).size, components.length);
  for (const [key, component] of components) {
    assert.match(`${key} ${component.uniq_id} ${component.p}`, /^[\w-]+ [\w-]+ (sensor|binary_sensor|button)$/);
    assert.ok(component.p === "button" ? component.cmd_t : (component.stat_t ?? config.stat_t));
    if (component.p === "sensor") assertSensor(`${topic} ${key}`, component, values[key]?.value);
  }
}

function assertSensor(where, { dev_cla, unit_of_meas, stat_cla }, value) {
  if (dev_cla === "timestamp") assert.equal(unit_of_meas, undefined, where);
  else if (dev_cla) assert.ok(UNITS_BY_CLASS[dev_cla]?.split(" ").includes(unit_of_meas), where);
  if (stat_cla === "measurement") assert.ok(!NEVER_MEASURED.includes(dev_cla), where);
  else if (stat_cla && dev_cla) assert.ok(AMOUNTS.includes(dev_cla), where);
  if (unit_of_meas || stat_cla) assert.notEqual(typeof value, "string", where);
}
