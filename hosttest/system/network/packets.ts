// DNS as in RFC 1035 section 4.1, and NTP as in RFC 4330 section 4.

export const A = "0001";
export const AAAA = "001c";

const SECONDS_1900_TO_1970 = (70 * 365 + 17) * 86400;

export function wire(name) {
  const labels = name.split(".").map((label) => Buffer.from([label.length, ...Buffer.from(label)]));
  return `${Buffer.concat(labels).toString("hex")}00`;
}

export function hex(text) {
  return Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));
}

export function query(name, type, questionClass = "0001") {
  return hex(`1234 0100 0001 0000 0000 0000 ${wire(name)} ${type} ${questionClass}`);
}

export function ntpAnswer(request, utc) {
  const time = utc / 1000 + SECONDS_1900_TO_1970;
  const answer = Buffer.alloc(48);
  answer.set([0b00_100_100, 2]);
  answer.set(request.subarray(40, 48), 24);
  for (const at of [32, 40]) {
    answer.writeUInt32BE(Math.floor(time) % 2 ** 32, at);
    answer.writeUInt32BE(Math.floor((time % 1) * 2 ** 32), at + 4);
  }
  return answer;
}
