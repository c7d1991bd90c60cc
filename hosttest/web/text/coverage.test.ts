// The page falls back on the device's English for whatever it has no words for. These tests notice when it has to.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { SECTIONS } from "../../../modules/app.js";
import { busCommands } from "../../../modules/devices/commands/bus-command-run.js";
import * as Notices from "../../../modules/devices/commands/notices.js";
import { STANDARD_WRITES } from "../../../modules/devices/commands/standard.js";
import { PROFILES } from "../../../modules/devices/profiles.js";
import { METER_FIELDS } from "../../../modules/logger/meters/entry.js";
import * as Codes from "../../../modules/mbus/records/codes.js";
import { SCAN_FIELDS } from "../../../modules/mbus/scan/options.js";
import { codeText, failureText } from "../../../web/text/failures.js";
import { fieldLabel } from "../../../web/text/fields.js";
import { CHOICES, COMMANDS, RECORDS } from "../../../web/text/german/commands.js";
import { EVENTS } from "../../../web/text/german/events.js";
import { CONFIRMATIONS, FAILURES } from "../../../web/text/german/failures.js";
import { FORMATS } from "../../../web/text/german/formats.js";
import { MEDIA } from "../../../web/text/german/media.js";
import { QUALIFIERS, QUANTITIES, RECORD_PROBLEMS } from "../../../web/text/german/quantities.js";
import { fill } from "../../../web/text/template.js";

/** Only a script, the command line or the start of the program meets these. */
const NEVER_ON_THE_PAGE = `confirmation-required invalid-mqtt-url invalid-range invalid-url malformed-request
  method-not-allowed metrics-off no-result no-such-section not-an-object range-too-long repeated-field store-newer-format
  store-too-small unexpected-query unknown-method url-too-long start-aborted`.split(/\s+/);
/** The page has a screen for each of these. */
const WITH_A_SCREEN = ["in-recovery", "update-needs-recovery"];

const FAILURE = /new (?:Failure\(|HttpError\(\s*\d+,)\s*"([a-z-]+)"/g;
const EVENT = /(?:logEvent\([^,]+,|(?:events|this)\.#?(?:add(?!Error)\w*|routine)\()\s*"([a-z-]+)"/g;

const commands = [STANDARD_WRITES, busCommands(), ...PROFILES.map((profile) => profile.commands)].flatMap(
  Object.values,
);

function codesInTheSource(pattern) {
  const modules = new URL("../../../modules/", import.meta.url);
  const files = readdirSync(modules, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const source = files.map((file) => readFileSync(new URL(file, modules), "utf8")).join();
  return [...source.matchAll(pattern)].map(([, code]) => code);
}

function* flattened(fields = {}) {
  for (const [name, field] of Object.entries(fields)) {
    yield [name, field.item ?? field];
    yield* flattened((field.item ?? field).fields);
  }
}

function assertCovered(codes, table) {
  assert.ok(codes.length > 0);
  assert.deepEqual(
    [...new Set(codes)].filter((code) => !(code in table)),
    [],
  );
}

describe("the page's words", () => {
  const forms = SECTIONS.filter(({ name }) => name !== "zone").concat(
    { name: "meter", fields: METER_FIELDS },
    { name: "scan", fields: SCAN_FIELDS },
    commands.map(({ fields }) => ({ name: "device", fields })),
  );
  const fields = forms.flatMap((form) =>
    [...flattened(form.fields)].map(([name, field]) => ({ form: form.name, name, field })),
  );

  it("cover every failure in German", () => {
    const codes = [...codesInTheSource(FAILURE), ...Codes.FAULT_CODES, ...Object.keys(Notices.PROBLEMS)];
    const hasOwnWords = (code) => failureText({ code, message: "", details: { field: "name" } }) !== "";
    assertCovered(
      codes.filter((code) => ![...NEVER_ON_THE_PAGE, ...WITH_A_SCREEN].includes(code) && !hasOwnWords(code)),
      FAILURES,
    );
  });

  it("cover every event in German, and none that the device does not log", () => {
    assert.deepEqual([...new Set(codesInTheSource(EVENT))].sort(), Object.keys(EVENTS).sort());
  });

  it("say in German what will happen, from details that the device gives", () => {
    assertCovered(Object.keys(Notices.CONFIRMATIONS), CONFIRMATIONS);
    for (const [code, english] of Object.entries(Notices.CONFIRMATIONS)) {
      const details = Object.fromEntries([...english.matchAll(/\{(\w+)\}/g)].map(([, name]) => [name, 1]));
      assert.ok(fill(CONFIRMATIONS[code], details), code);
    }
  });

  it("cover every quantity, qualifier, problem and medium of a reading in German", () => {
    assertCovered(Codes.quantityCodes(), QUANTITIES);
    assertCovered(Codes.qualifierCodes(), QUALIFIERS);
    assertCovered(Codes.problemCodes(), RECORD_PROBLEMS);
    assertCovered(Codes.MEDIUM_NAMES, MEDIA);
  });

  it("cover every command and its choices in German", () => {
    assertCovered(
      commands.map(({ label }) => label),
      COMMANDS,
    );
    const choices = fields.filter(({ form }) => form === "device").flatMap(({ field }) => field.choices ?? []);
    assertCovered(
      choices.filter((choice) => /^[a-z_]+$/.test(choice)),
      { ...CHOICES, ...RECORDS, ...MEDIA },
    );
  });

  it("cover every field and what it expects", () => {
    assert.deepEqual(
      fields.filter(({ form, name }) => fieldLabel(name, form) === name).map(({ name }) => name),
      [],
    );
    assertCovered(
      fields.filter(({ name }) => name !== "logged").flatMap(({ field }) => field.expected ?? []),
      FORMATS,
    );
  });

  it("leave out an optional part whose detail is missing, and take braces in a detail as text", () => {
    assert.equal(fill("No answer[ from {address}].", {}), "No answer.");
    assert.equal(fill("{name} at {address}", { name: "{address}", address: 5 }), "{address} at 5");
  });

  it("fall back on the device's for an unknown code", () => {
    assert.equal(failureText({ code: "constructor", message: "Something new." }), "Something new.");
    assert.match(codeText("wrong-passphrase"), /refused the passphrase/);
  });
});
