import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";

function runWithoutChromium(ci) {
  const args = ["node_modules/mocha/bin/mocha.js", "hosttest/web/toast.test.ts"];
  return spawnSync(process.execPath, args, { env: { PATH: "", CI: ci }, encoding: "utf8" });
}

describe("a test that lacks a program", () => {
  it("is skipped on a developer's machine", () => {
    const { status, stdout } = runWithoutChromium("");
    assert.equal(status, 0);
    assert.match(stdout, /\d+ pending/);
  });

  it("fails in CI", () => {
    const { status, stderr } = runWithoutChromium("true");
    assert.notEqual(status, 0);
    assert.match(stderr, /needs Chromium/);
  });
});
