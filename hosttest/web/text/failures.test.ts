import assert from "node:assert/strict";
import { validate } from "../../../modules/base/fields.js";
import { METER_FIELDS } from "../../../modules/logger/meters/entry.js";
import { failureText } from "../../../web/text/failures.js";

function refusalOf(input) {
  try {
    validate(METER_FIELDS, { address: "1", ...input });
  } catch (error) {
    return error;
  }
  assert.fail("The input was accepted.");
}

describe("a failure's text", () => {
  it("names a field by its label, also for an item of a list", () => {
    assert.match(failureText(refusalOf({ fabricationNumber: "x" })), /^“Fabrication number” must be /);
    assert.match(failureText(refusalOf({ logged: ["volume", 5] })), /^“Logged values” must be /);
  });

  it("prefers the label that the form shows", () => {
    assert.match(
      failureText(refusalOf({ timeout: 1 }), () => "Wait"),
      /^“Wait” must be /,
    );
  });

  it("names every field of a list", () => {
    const details = { fields: "nextDueDate, weight1" };
    const text = failureText({ code: "not-taken", message: `The meter did not take: ${details.fields}.`, details });
    assert.equal(text, "The meter did not take: “Next due date, Pulse weight 1”.");
  });

  it("quotes an unknown field as it was written", () => {
    assert.match(failureText(refusalOf({ ssid: "x" })), /no field "ssid"/);
  });
});
