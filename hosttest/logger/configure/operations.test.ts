import assert from "node:assert/strict";
import { HOUR } from "../../../modules/base/time.js";
import { CommandFixture } from "../../devices/command-fixture.js";

describe("the list of operations", () => {
  let fixture;
  beforeEach(async () => {
    fixture = new CommandFixture();
    await fixture.install(fixture.connect({ id: 0x11111111, primary: 1 }));
  });

  const operations = () => fixture.commandRunner.operations.all();
  const statuses = () => operations().map((operation) => fixture.commandRunner.operations.status(operation));
  const events = () => Array.from(fixture.store.events.recent(), ({ code, details }) => [code, details]);

  it("shows a command's progress, and then its result for half an hour", async () => {
    const done = fixture.commandRunner.run(1, { name: "set-address", parameters: { address: 7 }, confirm: true });
    await fixture.pass(100);
    const [{ running, progress, number }] = statuses();
    assert.deepEqual([running, progress.step, number], [true, "reading", 1]);
    await fixture.run(done);
    await fixture.pass(HOUR / 3);
    assert.deepEqual([statuses()[0].running, statuses()[0].age], [false, 1200]);
    assert.equal(JSON.parse(operations()[0].result.json).verified, true);
    assert.deepEqual(events(), [["command-run", { name: "set-address", number: 1, outcome: "ok" }]]);
    await fixture.pass(HOUR / 5);
    assert.deepEqual(statuses(), []);
  });

  it("leaves out a dry run, and a command that is refused before it reaches the bus", async () => {
    await fixture.command(1, "set-address", { address: 7 }, { dryRun: true });
    await assert.rejects(fixture.command(1, "set-address", { address: 999 }), { code: "invalid-field" });
    assert.deepEqual([statuses(), events()], [[], []]);
  });

  it("keeps the last request with its error, and logs only those that can change a meter", async () => {
    await fixture.run(fixture.commandRunner.request({ address: "1" }));
    const write = { request: "send", address: "77", hex: "51 01 7A 05" };
    await assert.rejects(fixture.run(fixture.commandRunner.request(write)), { code: "no-answer" });
    assert.deepEqual(
      statuses().map(({ name, error }) => [name, error.code]),
      [["send", "no-answer"]],
    );
    assert.deepEqual(events(), [["bus-request", { ...write, outcome: "no-answer" }]]);
  });
});
