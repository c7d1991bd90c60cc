import assert from "node:assert/strict";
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

  it("answers a fault of its own with 500", async () => {
    const { status, json } = await ask("GET", "/broken");
    assert.deepEqual([status, json.error.code], [500, "internal"]);
  });
});
