import assert from "node:assert/strict";
import { pbkdf2Sync } from "node:crypto";
import { hostCrypto } from "../../host/adapters/crypto.js";
import { pbkdf2 } from "../../modules/auth/pbkdf2.js";
import { DAY, HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";
import {
  ADMIN,
  basic,
  cookieOf,
  freshDevice,
  HOME,
  NO_LED_OR_BUTTON,
  PASSWORD,
  runningDevice,
} from "../system/device.js";

function attempt(device, headers, from = undefined) {
  return device.request("GET", "/api/status", { headers, from });
}

async function statusWith(device, headers, from = undefined) {
  return (await attempt(device, headers, from)).status;
}

function logIn(device, password = PASSWORD) {
  return device.request("POST", "/api/session", { headers: {}, body: { password } });
}

function countingCrypto() {
  const crypto = { ...hostCrypto, hashes: 0 };
  crypto.sha256 = () => {
    crypto.hashes++;
    return hostCrypto.sha256();
  };
  return crypto;
}

function storedHashes({ flash }) {
  const records = Buffer.from(flash.bytes)
    .toString("latin1")
    .matchAll(/\{"salt":[^}]*\}/g);
  return Array.from(records, (record) => ({ ...JSON.parse(record[0]), at: record.index }));
}

describe("The stored password", () => {
  it("is a PBKDF2 hash with a salt of its own", async () => {
    const [[one], [other]] = [storedHashes(await runningDevice()), storedHashes(await runningDevice())];
    assert.notEqual(one.salt, other.salt);
    const expected = pbkdf2Sync(PASSWORD, Buffer.from(one.salt, "hex"), 2048, 32, "sha256");
    assert.equal(one.hash, expected.toString("hex").toUpperCase());
  });

  it("is hashed as Node.js does it, at any length", async () => {
    const clock = new VirtualClock();
    for (const length of [0, 8, 63, 64, 65, 512]) {
      const [password, salt] = [hostCrypto.randomBytes(length), hostCrypto.randomBytes(16)];
      const hash = await clock.run(pbkdf2({ clock, crypto: hostCrypto }, password, salt, 50));
      assert.deepEqual(Buffer.from(hash), pbkdf2Sync(password, salt, 50, 32, "sha256"));
    }
  });

  it("is hashed in slices, between which the timers of the bus run", async () => {
    const [clock, crypto] = [new VirtualClock(), countingCrypto()];
    const slices = [];
    const turn = () => {
      slices.push(crypto.hashes);
      crypto.hashes = 0;
      clock.after(0, turn);
    };
    clock.after(0, turn);
    await clock.run(pbkdf2({ clock, crypto }, Uint8Array.of(1), new Uint8Array(16), 2048));
    assert.deepEqual([slices.length, Math.max(...slices)], [128, 32]);
  });

  it("is not hashed again for a script that repeats it, right or wrong", async () => {
    for (const headers of [ADMIN, basic("last year's password")]) {
      const crypto = countingCrypto();
      const device = await runningDevice({ crypto });
      await device.powerCycle();
      await attempt(device, headers);
      crypto.hashes = 0;
      for (let request = 0; request < 10; request++) await attempt(device, headers);
      assert.equal(crypto.hashes, 10);
    }
  });

  it("survives damage to one of its two copies", async () => {
    const device = await runningDevice();
    device.flash.bytes[storedHashes(device).at(-1).at + 12] ^= 1;
    await device.powerCycle();
    assert.deepEqual([await statusWith(device, ADMIN), await statusWith(device, {})], [200, 401]);
  });

  it("does not open set-up when both are damaged, until the button is held", async () => {
    const device = await runningDevice();
    for (const { at } of storedHashes(device)) device.flash.bytes[at + 12] ^= 1;
    await device.powerCycle();
    assert.equal(device.board.wifi.accessPoint, undefined);
    assert.equal((await attempt(device, ADMIN)).code, "password-damaged");
    await device.holdButton(6 * SECOND);
    await device.setUp(undefined);
    assert.equal(await statusWith(device, ADMIN), 200);
  });
});

describe("HTTP Basic", () => {
  it("takes any password in UTF-8, from user admin only", async () => {
    for (const password of ["a:b:c:d:", " Grüße 💧 ", "nine char", "ü".repeat(128)]) {
      const device = await freshDevice();
      await device.setUp(HOME, password);
      await device.powerCycle();
      assert.equal(await statusWith(device, basic(password)), 200);
      assert.equal(await statusWith(device, basic(password, "root")), 401);
    }
  });

  it("knows no default password, and takes malformed credentials for wrong ones", async () => {
    const device = await runningDevice();
    const malformed = ["Basic", "Basic !!!!", "Basic YWRtaW4=", "Bearer ", "Digest x"].map((authorization) => ({
      authorization,
    }));
    for (const headers of [basic(""), basic("admin"), basic("tallybus"), ...malformed]) {
      assert.equal(await statusWith(device, headers), 401, headers.authorization);
    }
  });

  it("challenges scripts, but not the page, which has its own form", async () => {
    const device = await runningDevice();
    assert.match((await attempt(device, {})).headers["www-authenticate"], /^Basic /);
    assert.doesNotMatch(
      (await attempt(device, { "x-requested-with": "tallybus" })).headers["www-authenticate"],
      /Basic/,
    );
  });
});

describe("Guessing", () => {
  it("gets 5 attempts and then one every 15 s, in which even the right password has to wait", async () => {
    const device = await runningDevice();
    for (let guess = 0; guess < 5; guess++) assert.equal((await logIn(device, `guess ${guess}`)).status, 401);
    const { status, headers, body } = await attempt(device, ADMIN);
    assert.deepEqual([status, headers["retry-after"], body.error.details], [429, "15", { seconds: 15 }]);
    await device.wait(15 * SECOND);
    assert.equal(await statusWith(device, ADMIN), 200);
  });

  it("gains nothing by sending its guesses at once", async () => {
    const device = await runningDevice();
    await device.powerCycle();
    const guesses = Array.from({ length: 30 }, (_, guess) =>
      device.send("GET", "/api/status", { headers: basic(`guess ${guess}`) }),
    );
    const answers = await device.world.run(Promise.all(guesses));
    assert.equal(answers.filter(({ status }) => status === 401).length, 5);
    assert.equal(answers.filter(({ status }) => status === 429).length, 25);
  });

  it("gets one attempt every 5 s from all addresses together, and does not shut out the owner's", async () => {
    const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
    await attempt(device, ADMIN);
    let judged = 0;
    for (let second = 0; second <= 10 * (MINUTE / SECOND); second++) {
      if ((await statusWith(device, basic(`guess ${second}`), `198.51.100.${second % 250}`)) === 401) judged++;
      if (second % 60 === 1) assert.equal(await statusWith(device, ADMIN), 200);
      await device.wait(SECOND);
    }
    assert.equal(judged, 20 + 600 / 5);
  });

  it("is not what a script with an old password does", async () => {
    const device = await runningDevice();
    for (let request = 0; request < 20; request++) await attempt(device, basic("last year's password"));
    assert.equal(await statusWith(device, ADMIN), 200);
  });
});

describe("A session", () => {
  it("has a cookie that scripts cannot read and other sites cannot send, and ends at log-out", async () => {
    const device = await runningDevice();
    const login = await logIn(device);
    assert.match(login.headers["set-cookie"], /^tallybus_session=[0-9A-F]{32}; Path=\/; HttpOnly; SameSite=Strict$/);
    const { cookie } = cookieOf(login);
    assert.equal(await statusWith(device, { cookie: `a=1; ${cookie}; b=2` }), 200);
    await device.request("DELETE", "/api/session", { headers: { cookie } });
    assert.equal(await statusWith(device, { cookie }), 401);
  });

  it("cannot be made up", async () => {
    const device = await runningDevice();
    const { cookie } = cookieOf(await logIn(device));
    for (const other of [
      "tallybus_session=",
      `tallybus_session=${"0".repeat(32)}`,
      cookie.slice(0, -2),
      `x${cookie}`,
    ]) {
      assert.equal(await statusWith(device, { cookie: other }), 401, other);
    }
  });

  it("ends after a week without use", async () => {
    const device = await runningDevice({
      machine: { ...NO_LED_OR_BUTTON, wifi: undefined, watchdog: undefined },
      network: null,
    });
    const [used, idle] = [cookieOf(await logIn(device)), cookieOf(await logIn(device))];
    await device.wait(7 * DAY - HOUR);
    await attempt(device, used);
    await device.wait(2 * HOUR);
    assert.deepEqual([await statusWith(device, used), await statusWith(device, idle)], [200, 401]);
  });

  it("gives way to a ninth only if it is the one unused for longest", async () => {
    const device = await runningDevice();
    const sessions = [];
    while (sessions.length < 9) {
      sessions.push(cookieOf(await logIn(device)));
      await device.wait(SECOND);
      await attempt(device, sessions[0]);
      await device.wait(SECOND);
    }
    const statuses = [];
    for (const session of sessions) statuses.push(await statusWith(device, session));
    assert.deepEqual(statuses, [200, 401, 200, 200, 200, 200, 200, 200, 200]);
  });
});

describe("Changing the password", () => {
  it("needs the present one, ends the other sessions, and lasts", async () => {
    const device = await runningDevice();
    const [own, other] = [cookieOf(await logIn(device)), cookieOf(await logIn(device))];
    const change = (current) =>
      device.request("PUT", "/api/password", { headers: own, body: { current, password: "the new password" } });
    assert.equal((await change("a guess")).code, "wrong-password");
    const renewed = cookieOf(await change(PASSWORD));
    assert.deepEqual(
      [await statusWith(device, renewed), await statusWith(device, other), await statusWith(device, ADMIN)],
      [200, 401, 401],
    );
    await device.powerCycle();
    assert.deepEqual(
      [await statusWith(device, ADMIN), await statusWith(device, basic("the new password"))],
      [401, 200],
    );
  });

  it("is refused where it comes from the environment, which needs no set-up", async () => {
    const device = await freshDevice({ password: PASSWORD, machine: { wifi: undefined } });
    assert.equal(await statusWith(device, {}), 401);
    const body = { current: PASSWORD, password: "the new password" };
    assert.equal((await device.request("PUT", "/api/password", { body })).code, "password-fixed");
  });
});

describe("The read-only token", () => {
  it("lasts until it is replaced or revoked", async () => {
    const device = await runningDevice();
    const issue = async () => ({ authorization: `Bearer ${(await device.json("POST", "/api/token")).token}` });
    const [first, second] = [await issue(), await issue()];
    await device.powerCycle();
    assert.deepEqual([await statusWith(device, first), await statusWith(device, second)], [401, 200]);
    await device.json("DELETE", "/api/token");
    assert.equal((await attempt(device, second)).code, "invalid-token");
    assert.deepEqual(await device.json("GET", "/api/token"), { exists: false });
  });

  it("only reads, even where no password is asked for", async () => {
    const device = await freshDevice({ open: true });
    const headers = { authorization: `Bearer ${(await device.json("POST", "/api/token", undefined, {})).token}` };
    assert.equal(await statusWith(device, headers), 200);
    assert.equal((await device.request("DELETE", "/api/token", { headers })).code, "read-only");
    await device.json("DELETE", "/api/token", undefined, {});
    assert.equal((await device.request("POST", "/api/token", { headers })).code, "invalid-token");
  });
});
