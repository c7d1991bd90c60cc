import assert from "node:assert/strict";
import { ROUTES, SECTIONS } from "../../../modules/app.js";
import { METER_FIELDS } from "../../../modules/logger/meters/entry.js";
import { REQUEST_FIELDS } from "../../../modules/mbus/master/console.js";
import { SCAN_FIELDS } from "../../../modules/mbus/scan/options.js";
import { VERSION } from "../../../modules/version.js";
import { description, operationAt, operations, queryOf, resolved, validatorOf } from "./description.js";

const { schemas } = description.components;
const nameOf = ({ method, path }) => `${method} ${path}`;
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));

function accessOf({ security = description.security }) {
  if (!security.length || security.some((way) => !Object.keys(way).length)) return "public";
  return security.some((way) => "token" in way) ? "read" : "admin";
}

/** Runs a handler among stand-ins that agree to everything, until it asks for its query or its body. */
async function queryFieldsOf(route) {
  const anything = new Proxy(() => {}, {
    get: (_, name) => (name === "then" ? undefined : anything),
    apply: () => anything,
  });
  let asked = {};
  const query = (fields) => {
    asked = fields;
    throw new Error("That is all that was wanted.");
  };
  await (async () => route.handle({ query, parameter: () => "1" }, anything))().catch(() => {});
  return asked;
}

function limitsOfField({ type, min, max, choices, maxLength, default: usual, secret = false }) {
  return { isBoolean: type === "boolean", min, max, choices, maxLength, usual, secret };
}

function limitsOfSchema(schema) {
  const { type, minimum, maximum, enum: choices, maxLength, maxItems, default: usual, writeOnly } = resolved(schema);
  return {
    isBoolean: [type].flat().includes("boolean"),
    min: minimum,
    max: maximum,
    choices: choices?.filter((choice) => choice !== null),
    maxLength: maxLength ?? maxItems,
    usual,
    secret: writeOnly ?? false,
  };
}

function assertAgree(properties, fields, what) {
  assert.deepEqual({ [what]: mapValues(properties, limitsOfSchema) }, { [what]: mapValues(fields, limitsOfField) });
}

function* objectsIn(value) {
  if (typeof value !== "object" || value === null) return;
  yield value;
  for (const member of Object.values(value)) yield* objectsIn(member);
}

describe("docs/openapi.yaml, beside the table of routes,", () => {
  it("is for this version", () => {
    assert.equal(description.info.version, VERSION);
  });

  it("has every route and no other, each with who may call it", () => {
    assert.deepEqual(
      Object.fromEntries(operations.map((operation) => [operation.name, accessOf(operation)])),
      Object.fromEntries(ROUTES.map((route) => [nameOf(route), route.access])),
    );
  });

  it("has each route's parameters, with their ranges and defaults", async () => {
    for (const route of ROUTES) {
      const operation = operationAt(route.method, route.path);
      assertAgree(queryOf(operation), await queryFieldsOf(route), nameOf(route));
      assert.deepEqual(
        operation.parameters.filter((parameter) => parameter.in === "path").map(({ name }) => `{${name}}`),
        route.path.match(/\{\w+\}/g) ?? [],
      );
    }
  });

  it("has the fields of a meter, a scan, a request and each section, with their ranges and defaults", () => {
    const forms = {
      MeterChoices: METER_FIELDS,
      Channel: METER_FIELDS.channels.item.fields,
      ScanOptions: SCAN_FIELDS,
      BusRequest: REQUEST_FIELDS,
    };
    for (const { name, fields } of SECTIONS) forms[`${name[0].toUpperCase()}${name.slice(1)}Settings`] = fields;
    for (const [name, fields] of Object.entries(forms)) assertAgree(schemas[name]?.properties ?? {}, fields, name);
    assert.deepEqual(
      schemas.SectionName.enum,
      SECTIONS.map(({ name }) => name),
    );
  });

  it("has only schemas that compile, and references that lead somewhere", () => {
    for (const object of objectsIn(description)) {
      if (object.$ref) resolved(object);
      if (object.schema) validatorOf(object.schema);
    }
  });

  it("leaves no object open to members that it does not name", () => {
    const isClosed = (schema) => "additionalProperties" in schema || schema.unevaluatedProperties === false;
    const bases = Object.values(schemas).filter((schema) => schema.properties && !isClosed(schema));
    const isBase = ({ $ref }) => bases.includes(schemas[$ref?.split("/").at(-1)]);
    const objects = [...objectsIn(description)];
    const joined = objects.filter(isClosed).flatMap(({ allOf = [] }) => allOf);
    const open = objects.filter((schema) => (schema.properties || isBase(schema)) && !isClosed(schema));
    assert.deepEqual(
      open.filter((schema) => !bases.includes(schema) && !joined.includes(schema)),
      [],
    );
  });
});
