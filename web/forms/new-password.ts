import { NEW_PASSWORD_FIELD } from "../../modules/auth/password.js";
import { Failure } from "../../modules/base/failure.js";
import type { Fields } from "../../modules/base/fields.js";
import type { Values } from "./draft.js";

export const NEW_PASSWORD_FIELDS: Fields = { password: NEW_PASSWORD_FIELD, repeated: NEW_PASSWORD_FIELD };

/** A mistyped password could be undone only at the device's button. */
export function repeatedPassword({ password, repeated }: Values): string {
  if (password !== repeated) throw new Failure("passwords-differ", "The two passwords differ. Type both again.");
  return String(password);
}
