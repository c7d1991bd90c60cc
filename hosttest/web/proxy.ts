// An HTTP proxy on loopback between the browser and the device, for slow answers and dropped connections.
import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { buffer } from "node:stream/consumers";

export async function startProxy(device) {
  const rules = [];
  const server = createServer((request, response) => {
    const { method, url, headers } = request;
    const index = rules.findIndex(({ pattern }) => pattern.test(`${method} ${url}`));
    const [rule] = index < 0 ? [] : rules.splice(index, 1);
    const forwarded = httpRequest(device.url + url, { method, headers, agent: false }, async (answer) => {
      const body = await buffer(answer).catch(() => response.destroy());
      if (response.destroyed) return;
      // Chromium repeats a request that fails on a connection which it has used before.
      response.writeHead(answer.statusCode, { ...answer.headers, connection: "close" });
      if (!rule) return response.end(body);
      const sent = Math.floor(body.length * rule.share);
      if (sent) response.write(body.subarray(0, sent));
      rule.resolve({ release: () => response.end(body.subarray(sent)), drop: () => response.destroy() });
    });
    forwarded.on("error", () => response.destroy());
    request.pipe(forwarded);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /**
     * Holds back the answer to the next request whose "METHOD /path" matches, after `share` of its body. Resolves
     * when the device has answered, to `release` and `drop`.
     */
    hold: (pattern, share = 0) => new Promise((resolve) => rules.push({ pattern, share, resolve })),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
