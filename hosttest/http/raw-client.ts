import { once } from "node:events";
import { connect } from "node:net";

/** A socket to a port on loopback, for requests that `fetch` would not make. `answer` is all that comes back. */
export async function openRaw(port, text = "") {
  const socket = connect({ host: "127.0.0.1", port, noDelay: true });
  let received = "";
  socket.setEncoding("latin1").on("data", (piece) => {
    received += piece;
    // The server lingers after some responses, in case more of the request is on its way.
    if (isComplete(received)) socket.destroy();
  });
  // A reset is one of the ways in which a server may end a connection.
  socket.on("error", () => undefined);
  const answer = new Promise((resolve) => socket.on("close", () => resolve(received)));
  await once(socket, "connect");
  socket.write(text, "latin1");
  return { socket, answer };
}

export async function askRaw(port, text) {
  return (await openRaw(port, text)).answer;
}

export function requestHead(line, ...headers) {
  return `${[`${line} HTTP/1.1`, "Host: 127.0.0.1", ...headers].join("\r\n")}\r\n\r\n`;
}

function isComplete(response) {
  const [head, length] = /^.*?content-length: (\d+).*?\r\n\r\n/s.exec(response) ?? [];
  return head !== undefined && response.length >= head.length + Number(length);
}
