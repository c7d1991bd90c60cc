import type { VNode } from "preact";
import { Button } from "../ui/button.js";
import { text } from "./text.js";

export function ReloadButton(): VNode {
  return (
    <Button icon="refresh" onClick={() => location.reload()}>
      {text.reload}
    </Button>
  );
}
