// The Prometheus text format, version 0.0.4.
import { includesAny } from "../../base/text.js";

export const METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

/** By convention a counter's name ends in _total, and nothing else's does. */
export function familyHead(name: string, help: string): string {
  return `# HELP tallybus_${name} ${help}\n# TYPE tallybus_${name} ${name.endsWith("_total") ? "counter" : "gauge"}\n`;
}

/** What is not known has no sample. */
export function sample(name: string, labels: string, value: number | boolean | null | undefined): string {
  if (value === null || value === undefined) return "";
  return `tallybus_${name}${labels && `{${labels}}`} ${numberText(Number(value))}\n`;
}

export function numberText(value: number): string {
  return Number.isFinite(value) ? `${value}` : `${value}`.replace("Infinity", "Inf");
}

/** A label that follows another. One without a value is left out, which Prometheus treats alike. */
export function label(name: string, text: string | null | undefined): string {
  if (!text) return "";
  const plain = !includesAny(text, '\\"\n');
  return `,${name}="${plain ? text : text.replaceAll("\\", "\\\\").replaceAll('"', '\\"').replaceAll("\n", "\\n")}"`;
}
