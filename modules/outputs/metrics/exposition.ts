// The Prometheus text format, version 0.0.4.

export const METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

/** By convention a counter's name ends in _total, and nothing else's does. */
export function familyHead(name: string, help: string): string {
  return `# HELP tallybus_${name} ${help}\n# TYPE tallybus_${name} ${name.endsWith("_total") ? "counter" : "gauge"}\n`;
}

/** What is not known has no sample. */
export function sample(name: string, labels: string, value: number | boolean | null | undefined): string {
  if (value === null || value === undefined) return "";
  return `tallybus_${name}${labels && `{${labels}}`} ${String(Number(value)).replace("Infinity", "Inf")}\n`;
}

/** Leaves out those without a value, which Prometheus treats alike. */
export function labels(values: Readonly<Record<string, string | number | null | undefined>>): string {
  const pairs: string[] = [];
  for (const name in values) {
    const text = String(values[name] ?? "");
    if (text) pairs.push(`${name}="${text.replaceAll("\\", "\\\\").replaceAll('"', '\\"').replaceAll("\n", "\\n")}"`);
  }
  return pairs.join(",");
}
