import { request, send, withQuery } from "../../api/client.js";
import type { EditPreview, Meter } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { failureText, type Message } from "../../text/failures.js";
import { valueName } from "../../text/records.js";
import { confirmed } from "../../ui/confirm.js";
import { text } from "./text.js";
import { undoExchange } from "./undo-exchange.js";

/** The fields whose change can affect the history. */
const CHECKED_FIELDS = ["address", "baud", "logged"];

/** Saves changes of a meter's settings once the device's warnings are accepted. Undefined if they are not. */
export async function saveMeter(meter: Meter, changes: Values): Promise<Meter | undefined> {
  const path = `/api/meters/${meter.number}`;
  const { warnings } = CHECKED_FIELDS.some((name) => name in changes)
    ? await request<EditPreview>("PATCH", withQuery(path, { dryRun: true }), { body: changes })
    : { warnings: [] };
  const undoes = warnings.some(({ code }) => code === "would-undo-exchange");
  const question = {
    title: undoes ? text.undoQuestion : text.saveQuestion,
    consequence: warnings.map((warning) => <p key={warning.code}>{warningText(meter, warning)}</p>),
    confirmLabel: undoes ? text.undo : text.saveAnyway,
  };
  if (warnings.length && !(await confirmed(question))) return undefined;
  if (undoes) await undoExchange(meter, changes.address ?? meter.address);
  return send<Meter>("PATCH", path, changes);
}

/** With the values' names in place of their keys. */
function warningText(meter: Meter, warning: Message): string {
  const { message, details } = warning;
  if (!details?.keys) return failureText(warning);
  const names = String(details.keys)
    .split(", ")
    .map((key) => valueName(meter, key))
    .join("; ");
  return failureText({
    ...warning,
    message: message.replace(`: ${details.keys}`, () => `: ${names}`),
    details: { keys: names },
  });
}
