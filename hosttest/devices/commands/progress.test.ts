import assert from "node:assert/strict";
import { CommandLineContext } from "../../../host/command-line-context.js";
import { BusCommandRun } from "../../../modules/devices/commands/bus-command-run.js";
import { runMeterCommand } from "../../../modules/devices/commands/meter-command.js";
import { siteOf } from "../../mbus/bus-fixture.js";

describe("a command's progress", () => {
  const METER = { target: { address: 1, baud: 2400 }, secondary: null, primary: 1 };

  for (const [request, expected] of [
    [{ name: "set-address", parameters: { address: 2 } }, ["queued", "reading", "writing", "verifying"]],
    [{ name: "reset-link" }, ["queued", "writing"]],
  ]) {
    it(`names each step of ${request.name}`, async () => {
      const { bus, clock } = siteOf([{ id: 0x11, primary: 1 }]);
      const steps = [];
      const onProgress = ({ step }) => steps.push(step);
      await clock.run(runMeterCommand(new CommandLineContext(bus), METER, request, { onProgress }));
      assert.deepEqual(steps, expected);
    });
  }

  it("rises within each step while addresses are assigned", async () => {
    const { bus, clock } = siteOf([0x11, 0x22, 0x33, 0x44]);
    const run = new BusCommandRun(new CommandLineContext(bus), { name: "assign-addresses", confirm: true });
    const seen = {};
    for (void run.run(); run.running; await clock.advance(100)) {
      seen[run.progress.step] ??= new Set();
      seen[run.progress.step].add(run.progress.done);
    }
    const scanning = [...seen.scanning];
    assert.ok(scanning.length > 4);
    assert.deepEqual(
      scanning,
      scanning.toSorted((one, other) => one - other),
    );
    assert.deepEqual([...seen.writing], [0, 0.25, 0.5, 0.75]);
  });
});
