import { readFileSync } from "node:fs";
import { Failure } from "../modules/base/failure.js";
import { UsageError } from "./command.js";

/** The admin's, from TALLYBUS_PASSWORD or the first line of the file that TALLYBUS_PASSWORD_FILE names. */
export function passwordFromEnvironment(): string | undefined {
  const { TALLYBUS_PASSWORD: password, TALLYBUS_PASSWORD_FILE: path } = process.env;
  if (!path) return password || undefined;
  if (password) throw new UsageError("Set either TALLYBUS_PASSWORD or TALLYBUS_PASSWORD_FILE.");
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (error) {
    throw new Failure("password-file", `Cannot read TALLYBUS_PASSWORD_FILE (${Failure.from(error).message}).`);
  }
  // An editor on Windows may add a byte-order mark and a carriage return.
  const line = text.replace(/^\uFEFF/, "").split(/\r?\n/, 1)[0];
  if (line && !/[\0\uFFFD]/.test(line)) return line;
  throw new Failure("password-file", `${path} must hold the password in its first line, in UTF-8.`);
}
