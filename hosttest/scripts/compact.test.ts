import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { compact } from "../../scripts/firmware/compact.js";

/** Compacts code in esbuild's form, and returns what its `main` does. */
async function resultOf(code) {
  const compacted = await compact(`${code}\nexport { main as default };`);
  return runInNewContext(`"use strict"; ${compacted.replace("export default", "")}; main()`);
}

describe("compacting the firmware's bundle", () => {
  it("lets a table use a function that is declared after it", async () => {
    assert.equal(
      await resultOf(
        "var TABLE = [twice(4)]; function twice(n) { return 2 * n; } function main() { return TABLE[0]; }",
      ),
      8,
    );
  });

  it("writes a constant in place, but not for a local or a member of the same name", async () => {
    const code =
      "var N = 3; function inner(N) { return N; } function main() { return [N, inner(5), { N }.N, { N: 7 }.N].join(); }";
    assert.equal(await resultOf(code), "3,5,3,7");
  });

  it("keeps a subclass's private members apart from its parent's and from public ones", async () => {
    const code = `
      var A = class { #x = 1; x = 2; #m() { return this.#x; } a() { return this.#m(); } };
      var B = class extends A { #x = 3; #m() { return this.#x; } b() { return this.#m() + "#x"; } };
      function main() { const b = new B(); return [b.a(), b.x, b.b()].join(); }`;
    assert.equal(await resultOf(code), "1,2,3#x");
  });

  it("keeps generators, async functions and those that use `this` working", async () => {
    const code = `
      function* count() { yield 1; yield 2; }
      function self() { return this; }
      async function main() { return [...count(), await self.call(3)].join(); }`;
    assert.equal(await resultOf(code), "1,2,3");
  });

  it("refuses to replace a global", () =>
    assert.rejects(resultOf("function escape() {} function main() {}"), /escape is a global/));

  const UNSUPPORTED = {
    "`arguments`": ["function f() { return () => arguments[0]; }", /`arguments` is not kept/],
    "`new.target`": ["function f() { return new.target; }", /`new.target` is not kept/],
    "`new` with a function": ["function F() {} function f() { return new F(); }", /`new F\(\)` uses a function as/],
    "a function as a base class": ["function F() {} var A = class extends F {};", /uses a function as a constructor/],
    "`instanceof` with a function": ["function F() {} var b = {} instanceof F;", /uses a function as a constructor/],
    "a generator's prototype": ["function* g() {} var p = g.prototype;", /`g.prototype` uses a function as/],
    "`#x in o`": ["var A = class { #x; static is(o) { return #x in o; } };", /`#x in o` tests for a private member/],
    "a copy of `this`": ["var A = class { #x = 1; m() { return { ...this }; } };", /would include the private/],
    "`this` as a source": ["var A = class { #x = 1; m(o) { Object.assign(o, this); } };", /would include the private/],
    "the keys of `this`": ["var A = class { #x = 1; m() { for (const k in this); } };", /would include the private/],
    "freezing `this`": ["var A = class { #x = 1; m() { Object.freeze(this); } };", /would include the private/],
    "a member named with $": ["var A = class { #x = 1; $x = 2; };", /`\$x = 2;` may collide with a private member/],
    "nested private members": ["var A = class { #x; m() { return class extends A { #x; }; } };", /inside another/],
    "a variable without a value": ["var later;", /`later` is a module-level variable without a value/],
    "a second export": ["var N = 1; export { N };", /exports more than the default function/],
    "comparisons that read as type arguments": [
      "function f(a, b, c, d) {\n  return [a < b, c > (d + 1) * 2];\n}",
      /reads as type arguments/,
    ],
  };
  for (const [what, [code, message]] of Object.entries(UNSUPPORTED)) {
    it(`refuses ${what}, and names the file`, async () => {
      const bundle = `// modules/a.ts\nfunction main() {}\n// modules/b.ts\n${code}\n// modules/c.ts`;
      await assert.rejects(resultOf(bundle), { code: "not-compactable", message });
      await assert.rejects(resultOf(bundle), { message: /^modules\/b\.ts: / });
    });
  }

  it("allows `arguments` in a method, and `this` as the target of Object.assign", async () => {
    const code = `
      var A = class { #x = 1; m() { return Object.assign(this, { y: arguments[0] + this.#x }).y; } };
      function main() { return { m() { return new A().m(arguments[0]); } }.m(2); }`;
    assert.equal(await resultOf(code), 3);
  });
});
