import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FileFlash } from "../../../host/adapters/flash.js";

describe("flash in an image file", () => {
  let folder;
  let path;
  beforeEach(() => {
    folder = fs.mkdtempSync(join(tmpdir(), "tallybus-"));
    path = join(folder, "store.img");
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  it("follows NOR rules, and keeps its size and contents when it is opened again", () => {
    const flash = new FileFlash(path, { sectorCount: 2 });
    flash.write(4095, Uint8Array.of(0));
    flash.write(4096, Uint8Array.of(0x3c));
    flash.write(4096, Uint8Array.of(0xf0));
    flash.erase(0);
    flash.close();
    const again = new FileFlash(path);
    const cells = new Uint8Array(3);
    again.read(4095, cells);
    assert.throws(() => again.write(8191, cells), RangeError);
    again.close();
    assert.deepEqual([again.sectorCount, ...cells], [2, 0xff, 0x30, 0xff]);
  });

  it("is for its owner's eyes only, since it holds keys", function () {
    if (process.platform === "win32") this.skip();
    new FileFlash(path, { sectorCount: 1 }).close();
    assert.equal(fs.statSync(path).mode & 0o077, 0);
  });

  it("cannot be opened twice", () => {
    const flash = new FileFlash(path, { sectorCount: 1 });
    assert.throws(() => new FileFlash(path), { code: "store-in-use" });
    flash.close();
  });

  it("takes over the lock that a crash left behind, even if the process id is in use again", () => {
    fs.writeFileSync(`${path}.lock`, `${process.pid} 1\n`);
    new FileFlash(path, { sectorCount: 1 }).close();
    assert.deepEqual(fs.readdirSync(folder), ["store.img"]);
  });

  it("refuses a file that is no image, and leaves it as it is", () => {
    fs.writeFileSync(path, "name;address");
    assert.throws(() => new FileFlash(path), { code: "store-not-an-image" });
    assert.deepEqual([fs.readdirSync(folder), fs.readFileSync(path, "utf8")], [["store.img"], "name;address"]);
  });
});

describe("an image file that containers share", () => {
  const FLASH = new URL("../../../host/adapters/flash.ts", import.meta.url).href;
  const OPEN = `
    const { FileFlash } = await import(${JSON.stringify(FLASH)});
    try {
      new FileFlash(process.argv[1], { sectorCount: 1 }).write(0, Uint8Array.of(0));
      console.log("opened");
    } catch (error) {
      console.log(error.code);
    }`;
  const NAMESPACES = ["--map-root-user", "--pid", "--fork", "--mount-proc", "--net"];
  let folder;
  /** Runs the shell commands in new namespaces, and then opens the image there. */
  const openInContainer = (before = "true") => {
    const node = [process.execPath, "--import=tsx", "--input-type=module", "-e", OPEN, join(folder, "store.img")];
    return execFileSync("unshare", [...NAMESPACES, "sh", "-c", `${before} && exec "$@"`, "sh", ...node], {
      encoding: "utf8",
    }).trim();
  };
  before(function () {
    if (spawnSync("unshare", [...NAMESPACES, "true"]).status !== 0) this.skip();
  });
  beforeEach(() => {
    folder = fs.mkdtempSync(join(tmpdir(), "tallybus-"));
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  it("is refused in another PID namespace while it is open, and free once its holder has ended without closing it", () => {
    const flash = new FileFlash(join(folder, "store.img"), { sectorCount: 1 });
    assert.equal(openInContainer(), "store-in-use");
    flash.close();
    assert.deepEqual([openInContainer(), openInContainer()], ["opened", "opened"]);
  });

  it("opens on a full disk", () => {
    const fill = `mount -t tmpfs -o size=4k tmpfs "${folder}" && head -c 4096 /dev/zero > "${folder}/store.img"`;
    assert.equal(openInContainer(fill), "opened");
  });
});
