import assert from "node:assert/strict";
import { Decimal } from "../../../modules/base/decimal.js";
import { maxDecimals, Numbers } from "../../../web/locale/numbers.js";

const english = new Numbers("en-GB");
const german = new Numbers("de-DE");

describe("numbers on the page", () => {
  it("writes every digit, in the locale's manner", () => {
    const value = new Decimal(12345678901234567891n, -5);
    assert.equal(english.exact(value), "123,456,789,012,345.67891");
    assert.equal(german.exact(value), "123.456.789.012.345,67891");
    assert.equal(german.exact(-0.0000005), "−0,0000005");
  });

  it("gives the values of one counter the same decimals, and never drops one", () => {
    const decimals = maxDecimals([3097, 3087.4, null, new Decimal(310692n, -2)]);
    assert.equal(german.exact(3097, decimals), "3.097,00");
    assert.equal(german.exact(0.125, decimals), "0,125");
  });

  it("reads a comma and a point as the decimal mark in either locale", () => {
    for (const numbers of [english, german]) {
      for (const typed of ["2,5", "2.5", " 2,50 "]) assert.equal(String(numbers.parse(typed)), "2.5");
      for (const typed of ["1.234,5", "1,234.5", "1 234,5", "1'234.5"]) {
        assert.equal(String(numbers.parse(typed)), "1234.5");
      }
      assert.equal(String(numbers.parse("0,001")), "0.001");
    }
  });

  it("refuses a number that could be a thousand times another", () => {
    assert.equal(german.parse("1.234"), undefined);
    assert.equal(english.parse("1,234"), undefined);
    assert.equal(String(german.parse("1,234")), "1.234");
    assert.equal(String(german.parse("1.234.567")), "1234567");
  });

  it("refuses what is no number", () => {
    for (const typed of ["", "abc", "1,2,3", "1e3", "--1"]) assert.equal(german.parse(typed), undefined, typed);
  });
});
