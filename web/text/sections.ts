import { lookUp, translated } from "../locale/language.js";

const SECTIONS = translated({
  zone: ["Time zone", "Zeitzone"],
  time: ["Time sources", "Zeitquellen"],
  bus: ["Wiring of the bus", "Busanschluss"],
  network: ["Network", "Netzwerk"],
  access: ["Access", "Zugang"],
  billing: ["Key dates", "Stichtage"],
  mqtt: ["MQTT", "MQTT"],
  modbus: ["Modbus TCP", "Modbus TCP"],
  metrics: ["Prometheus", "Prometheus"],
  transparent: ["Transparent port", "Transparenter Port"],
});

/** The title of a section of the settings. */
export function sectionTitle(name: string): string {
  return lookUp(SECTIONS, name) ?? name;
}
