import type { HttpHandler, HttpRequest, HttpResponse, Piece } from "../../modules/platform/http.js";

/** A handler that shows what the HTTP server does with it. It runs on Node.js and on XS. */
export function probeHandler(): HttpHandler {
  const ended = { bodies: 0, uploads: 0 };
  return async (request) => {
    const [, name, argument] = request.target.split("/");
    const count = Number(argument);
    if (name === "lines") return ok(lines(count));
    if (name === "bytes") return ok(new Uint8Array(count).fill(0x61));
    if (name === "mixed") return ok(["ä", "", Uint8Array.of(0x62), new Uint8Array(0), "c"][Symbol.iterator]());
    if (name === "failing") return ok(failing());
    if (name === "endless") return ok(endless(() => ended.bodies++));
    if (name === "status") return { status: count, headers: { "x-peer": request.remoteAddress } };
    if (name === "sum") return ok(await sum(request).catch(() => `cut off ${++ended.uploads}`));
    return ok(JSON.stringify(ended));
  };
}

function ok(body: NonNullable<HttpResponse["body"]>): HttpResponse {
  return { status: 200, headers: {}, body };
}

function* lines(count: number): Generator<Piece> {
  for (let line = 0; line < count; line++) yield `${line} m³\n`;
}

function* failing(): Generator<Piece> {
  yield* lines(500);
  throw new Error("the flash failed");
}

function* endless(ended: () => void): Generator<Piece> {
  try {
    yield* lines(Number.POSITIVE_INFINITY);
  } finally {
    ended();
  }
}

async function sum(request: HttpRequest): Promise<string> {
  let length = 0;
  let total = 0;
  for (let piece = await request.read(); piece; piece = await request.read()) {
    length += piece.length;
    for (const byte of piece) total += byte;
  }
  return `${length} bytes, sum ${total}`;
}
