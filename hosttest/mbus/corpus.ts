// The real telegrams, which lie beside the repository and are no part of it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { bytes } from "./telegrams.js";

const FOLDER = new URL("../../../shared/telegrams/", import.meta.url);
const present = existsSync(FOLDER);

/** Without the telegrams, the suite shows as pending. */
export function describeWithCorpus(name, suite) {
  if (present) describe(name, suite);
  else describe(name, () => it("needs ../shared/telegrams"));
}

/** The telegrams of libmbus's test suite, each with libmbus's output. */
export function publicTelegrams() {
  const names = readdirSync(new URL("public/", FOLDER)).filter((file) => file.endsWith(".hex"));
  return names.map((file) => {
    const name = file.slice(0, -".hex".length);
    const read = (ending) => readFileSync(new URL(`public/${name}${ending}`, FOLDER), "utf8");
    const digits = read(".hex").trim().split(/\s+/);
    return { name, frame: bytes(digits.map((byte) => byte.padStart(2, "0")).join("")), xml: read(".norm.xml") };
  });
}

/** Telegrams behind public bug reports, with the right values. */
export function fieldTelegrams() {
  const entries = JSON.parse(readFileSync(new URL("field.json", FOLDER), "utf8"));
  return entries.map(({ kind, hex, expect }) => ({ name: kind, frame: bytes(hex), expect }));
}

/** Telegrams of makers who give records a meaning of their own, with the right values. */
export function vendorTelegrams() {
  const entries = JSON.parse(readFileSync(new URL("vendors.json", FOLDER), "utf8"));
  return entries.map(({ maker, model, hex, expect }) => ({ name: `${maker} ${model}`, frame: bytes(hex), expect }));
}
