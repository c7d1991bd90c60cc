import assert from "node:assert/strict";
import { HeapBudget } from "../../modules/http/heap-cost.js";
import { HttpError, jsonResponse } from "../../modules/http/response.js";
import { router } from "../../modules/http/router.js";

const QUERY = { name: { type: "text", maxLength: 20, optional: true } };
const ROUTES = [
  {
    method: "GET",
    path: "/things/{id}",
    access: "read",
    handle: (request) => jsonResponse([request.parameter("id"), request.query(QUERY).name]),
  },
  {
    method: "PUT",
    path: "/things/{id}",
    access: "admin",
    handle: async (request) => jsonResponse(await request.json()),
  },
  { method: "GET", path: "/broken", access: "read", handle: () => undefined.length },
];

async function ask(method, target, { pieces = [], admin = true } = {}) {
  const admit = (_, access) => {
    if (access === "admin" && !admin) throw new HttpError(403, "forbidden", "Only the admin may.");
  };
  const read = async () => (pieces.length ? Buffer.from(pieces.shift()) : undefined);
  const response = await router(ROUTES, { access: { admit } })({ method, target, header: () => undefined, read });
  return { ...response, json: JSON.parse(response.body) };
}

describe("the router", () => {
  it("decodes a path's parameter and the query", async () => {
    assert.deepEqual((await ask("GET", "/things/K%C3%BCche?name=a+b%2B")).json, ["Küche", "a b+"]);
  });

  it("tells an unknown path from a wrong method", async () => {
    assert.equal((await ask("GET", "/things/1/more")).status, 404);
    const { status, headers } = await ask("DELETE", "/things/1");
    assert.deepEqual([status, headers.allow], [405, "GET, PUT"]);
  });

  it("refuses a mistyped parameter and a broken escape", async () => {
    assert.equal((await ask("GET", "/things/1?nmae=a")).json.error.code, "unknown-field");
    assert.equal((await ask("GET", "/things/1?name=100%")).json.error.code, "invalid-url");
  });

  it("refuses a parameter that is given twice, and sees one that hides behind empty ones", async () => {
    assert.equal((await ask("GET", "/things/1?name=a&name=b")).json.error.code, "repeated-field");
    assert.equal((await ask("GET", "/things/1?&&&name=a")).json[1], "a");
  });

  it("refuses a query on a change that would not look at it", async () => {
    assert.equal((await ask("PUT", "/things/1?dryRun=true")).json.error.code, "unexpected-query");
    assert.equal((await ask("PUT", "/things/1?")).status, 200);
  });

  it("asks for admission before it reads the body", async () => {
    const pieces = ["{}"];
    assert.equal((await ask("PUT", "/things/1", { pieces, admin: false })).status, 403);
    assert.equal(pieces.length, 1);
  });

  it("joins a body's pieces, up to its limit", async () => {
    assert.deepEqual((await ask("PUT", "/things/1", { pieces: ['{"a"', ":1}"] })).json, { a: 1 });
    assert.equal((await ask("PUT", "/things/1", { pieces: Array(5).fill(" ".repeat(1000)) })).status, 413);
  });

  describe("with costly routes", () => {
    /** `send` resolves once the router has done all it can, to an object that gets the response when there is one. */
    function start(freeBytes = 100_000, scanning = false) {
      const started = [];
      const route = (path, cost, body) => ({
        method: "GET",
        path,
        access: "public",
        cost,
        handle() {
          started.push(path);
          return { status: 200, headers: {}, body: body() };
        },
      });
      function* pieces() {
        yield "piece";
      }
      function* failing() {
        yield undefined.length;
      }
      const routes = [
        route("/small", undefined, pieces),
        route("/medium", "medium", pieces),
        route("/large", "large", pieces),
        route("/whole", "large", () => "text"),
        route("/throws", "large", () => undefined.length),
        route("/failing", "large", failing),
      ];
      const budget = new HeapBudget(
        () => freeBytes,
        () => scanning,
      );
      const handle = router(routes, { access: { admit() {} } }, undefined, budget);
      const settle = () => new Promise(setImmediate);
      const send = async (target) => {
        const response = {};
        handle({ method: "GET", target }).then((given) => Object.assign(response, given));
        await settle();
        return response;
      };
      return { started, send, settle, budget };
    }

    it("runs two medium requests at once, and lets a small one pass the third", async () => {
      const { started, send, settle } = start();
      const first = await send("/medium");
      for (const path of ["/medium", "/medium", "/small"]) await send(path);
      assert.deepEqual(started, ["/medium", "/medium", "/small"]);
      assert.deepEqual([...first.body], ["piece"]);
      await settle();
      assert.equal(started.length, 4);
    });

    it("runs one medium request at a time when little of the heap is free", async () => {
      const { started, send } = start(60_000);
      for (const path of ["/medium", "/medium", "/small"]) await send(path);
      assert.deepEqual(started, ["/medium", "/small"]);
    });

    it("runs a large request alone, and before those that came after it", async () => {
      const { started, send, settle } = start();
      const first = await send("/medium");
      for (const path of ["/large", "/medium"]) await send(path);
      assert.deepEqual(started, ["/medium"]);
      first.body.return();
      first.body.return();
      await settle();
      assert.deepEqual(started, ["/medium", "/large"]);
    });

    it("lets a large request and a background job take turns", async () => {
      const { started, send, settle, budget } = start();
      assert.ok(budget.tryReserveBackground());
      const large = await send("/large");
      assert.deepEqual(started, []);
      budget.releaseBackground();
      await settle();
      assert.deepEqual([started, budget.tryReserveBackground()], [["/large"], false]);
      large.body.return();
      assert.ok(budget.tryReserveBackground());
    });

    it("lets a medium request and a background job take turns only during a scan with little of the heap free", async () => {
      const overlaps = async (freeBytes, scanning) => {
        const { send, budget } = start(freeBytes, scanning);
        await send("/medium");
        return budget.tryReserveBackground();
      };
      assert.equal(await overlaps(60_000, true), false);
      assert.equal(await overlaps(60_000, false), true);
      assert.equal(await overlaps(200_000, true), true);
    });

    it("lets a large request and a poll take turns during a scan with little of the heap free", async () => {
      const { started, send, settle, budget } = start(60_000, true);
      const endPoll = budget.tryReservePoll();
      const large = await send("/large");
      assert.deepEqual(started, []);
      endPoll();
      await settle();
      assert.deepEqual([started, budget.tryReservePoll()], [["/large"], undefined]);
      large.body.return();
      assert.ok(budget.tryReservePoll());
    });

    it("holds no poll back without a scan", async () => {
      const { send, budget } = start(60_000);
      await send("/large");
      assert.ok(budget.tryReservePoll());
    });

    it("goes on after a whole body, a route that throws and a body that throws", async () => {
      const { started, send } = start();
      for (const path of ["/whole", "/throws"]) await send(path);
      const { body } = await send("/failing");
      assert.throws(() => body.next(), TypeError);
      await send("/large");
      assert.deepEqual(started, ["/whole", "/throws", "/failing", "/large"]);
    });
  });

  it("answers a fault of its own with 500", async () => {
    const { status, json } = await ask("GET", "/broken");
    assert.deepEqual([status, json.error.code], [500, "internal"]);
  });
});
