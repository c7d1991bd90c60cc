import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import type { MqttFault } from "../../platform/mqtt.js";

/** What happened, and what to do about it. */
const EXPLANATIONS: Readonly<Record<MqttFault, readonly [string, string]>> = frozen({
  unreachable: ["cannot be reached", "Check its name and port, and that it is running."],
  login: ["refused the login", "Check the user name and the password."],
  refused: ["did not accept the connection", "Check the port, and whether it expects TLS."],
  certificate: [
    "has a certificate that cannot be trusted",
    "Enter its authority's certificate, name the broker as its certificate does, and check the gateway's clock.",
  ],
  tls: ["did not complete the TLS handshake", "Check that the port is one for TLS and allows TLS 1.2."],
  memory: ["was not tried", "If this lasts, switch another output off, or reach the broker without TLS."],
  lost: ["was lost", "If this repeats, check that no other gateway has the same gateway id."],
});

export function brokerFailure(broker: string, fault: MqttFault, reason: string): Failure {
  const [happened, advice] = EXPLANATIONS[fault];
  return new Failure(`mqtt-${fault}`, `The broker at ${broker} ${happened} (${reason}). ${advice}`, { broker, reason });
}
