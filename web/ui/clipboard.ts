import { common } from "../text/common.js";
import { toast } from "./toast.js";

/** `navigator.clipboard` exists only on HTTPS and localhost, and the device is neither. */
export function copyText(text: string): boolean {
  const focused = document.activeElement as HTMLElement | null;
  const area = Object.assign(document.createElement("textarea"), {
    value: text,
    readOnly: true,
    className: "visually-hidden",
  });
  (focused?.parentElement ?? document.body).append(area);
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  focused?.focus();
  if (copied) toast(common.copied);
  return copied;
}
