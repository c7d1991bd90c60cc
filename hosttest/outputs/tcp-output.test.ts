import assert from "node:assert/strict";
import { SECOND } from "../../modules/base/time.js";
import { OutputsRig } from "./rig.js";

for (const [name, port] of [
  ["modbus", 502],
  ["transparent", 10001],
]) {
  describe(`the port of the output "${name}"`, () => {
    let rig;
    const status = () => rig.outputs.status()[name];

    beforeEach(() => {
      rig = new OutputsRig();
    });

    it("is closed by default", async () => {
      await rig.pass(SECOND);
      assert.deepEqual([status(), rig.ports.size], [{ state: "off" }, 0]);
    });

    it("follows its settings at once, and drops its clients", async () => {
      await rig.configure(name, { enabled: true });
      const client = rig.dial(port);
      assert.deepEqual([status().state, status().clients], ["listening", 1]);
      await rig.configure(name, { port: 5020 });
      assert.deepEqual([client.open, ...rig.ports.keys()], [false, 5020]);
      await rig.configure(name, { enabled: false });
      assert.equal(rig.ports.size, 0);
    });

    it("reports that it is taken, and opens once it is free", async () => {
      rig.ports.set(port, () => undefined);
      await rig.configure(name, { enabled: true });
      assert.deepEqual([status().state, status().error.code], ["failed", "port-unavailable"]);
      rig.ports.clear();
      await rig.pass(5 * SECOND);
      assert.deepEqual([status().state, status().error], ["listening", null]);
    });

    it("admits only the listed addresses and networks, and names the last that it refused", async () => {
      await rig.configure(name, { enabled: true, allowedClients: ["10.0.0.5", "192.168.4.0/22"] });
      const addresses = ["10.0.0.5", "10.0.0.50", "192.168.3.255", "192.168.7.255", "::1", "192.168.8.0"];
      const admitted = addresses.filter((address) => rig.dial(port, address).open);
      assert.deepEqual(admitted, ["10.0.0.5", "192.168.7.255"]);
      assert.deepEqual(status().error.details, { address: "192.168.8.0" });
    });

    it("refuses an allowed client that is no address", async () => {
      for (const client of ["plc.local", "10.0.0.256", "10.0.0.0/33", ""]) {
        await assert.rejects(rig.configure(name, { allowedClients: [client] }), { code: "invalid-field" });
      }
    });
  });
}
