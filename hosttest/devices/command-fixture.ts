// Simulated devices on the real logger's list, with the command runner, in virtual time.
import assert from "node:assert/strict";
import { json } from "../../modules/base/json.js";
import { describe } from "../../modules/devices/describe.js";
import { CommandRunner } from "../../modules/logger/configure/command-runner.js";
import { readingJson } from "../../modules/mbus/records/reading.js";
import { Rig } from "../logger/rig.js";
import { bytes } from "../mbus/telegrams.js";

/** A meter that stands still, so that a test can name its counter. */
export const STILL = { perDay: 0 };

/** A reading as a client parses it, with `values` by key beside its records. */
export function parsed(reading) {
  const result = JSON.parse(`{${[...readingJson(reading, "all")].join("")}}`);
  return { ...result, values: Object.fromEntries(result.records.map(({ key, value }) => [key, value])) };
}

export const decoded = (hex, options) => parsed(describe(bytes(hex), options));

export class CommandFixture extends Rig {
  /** Every frame on the bus, but selections, with its baud rate. */
  heard = [];

  constructor(options) {
    super(options);
    this.commandRunner = new CommandRunner(this);
    this.wire.onRequest = ({ kind, selection, baud }, frame) => {
      const hex = Buffer.from(frame).toString("hex").toUpperCase().match(/../g).join(" ");
      if (!selection) this.heard.push({ kind, hex, baud });
    };
  }

  /** The SND_UD telegrams since the last command began. */
  get written() {
    return this.heard.filter(({ kind }) => kind === "SND_UD").map(({ hex }) => hex);
  }

  /** Connects, lists and reads a meter, by default at its primary address. Resolves to its number. */
  async install(meter, entry = {}) {
    if (!this.wire.meters.includes(meter)) this.wire.add(meter);
    const { number } = this.logger.meters.add({ address: String(meter.primary), baud: meter.baud, ...entry });
    await this.read(number);
    await this.pass(5000);
    return number;
  }

  async read(number) {
    await this.run(this.logger.readNow(number));
    return parsed(this.logger.latest(this.entry(number)).reading);
  }

  entry(number) {
    return this.logger.meters.require(number);
  }

  lastSample(number) {
    return [...this.logger.history.searchLatest(this.entry(number).source)].at(-1);
  }

  /** Confirmed, unless the switches say otherwise. Resolves to the result as a client parses it. */
  async command(number, name, parameters = {}, switches = {}) {
    this.heard = [];
    const order = { name, parameters, confirm: true, ...switches };
    return JSON.parse(json(await this.run(this.commandRunner.run(number, order))));
  }

  async busCommand(name, parameters = {}, switches = {}, neighbours = []) {
    this.heard = [];
    const { run: call, done } = this.commandRunner.start({ name, parameters, confirm: true, ...switches }, neighbours);
    if (done) await this.run(done);
    return JSON.parse(json({ ...call.result(), meters: [...call.outcomes.all()] }));
  }

  /** The dry run shows these bytes and sends nothing; the command sends them and succeeds. Resolves to the next reading. */
  async sends(number, name, parameters, telegram, { verified = true } = {}) {
    const dry = await this.command(number, name, parameters, { dryRun: true });
    assert.deepEqual([dry.telegrams.at(-1), this.heard], [telegram, []]);
    const result = await this.command(number, name, parameters);
    assert.deepEqual(this.written, [telegram]);
    assert.deepEqual([result.problem, result.ok, result.verified], [undefined, true, verified]);
    return this.read(number);
  }

  /** The command throws, and writes nothing. */
  async refuses(work, code, message = /./) {
    await assert.rejects(work, { code, message });
    assert.deepEqual(this.written, []);
  }
}
