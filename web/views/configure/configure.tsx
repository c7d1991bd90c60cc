import type { VNode } from "preact";
import type { CommandInfo, Meter } from "../../api/types.js";
import { german } from "../../locale/language.js";
import { useOperations } from "../../state/operations.js";
import { useGet, useReloadOnChange } from "../../state/resource.js";
import { COMMANDS } from "../../text/german/commands.js";
import { Card, Disclosure } from "../../ui/layout.js";
import { Loaded } from "../../ui/states.js";
import { CommandForm } from "./command-form.js";
import { text } from "./text.js";

/** Plain requests and the custom telegram, which the console offers. */
const IN_THE_CONSOLE = ["reset-link", "request-alarm", "request-data", "custom"];

export function Configure({ meter, reload }: { meter: Meter; reload(): void }): VNode {
  return (
    <Card title={text.title} subtitle={text.advice}>
      <Commands meter={meter} onDone={reload} />
    </Card>
  );
}

interface Props {
  /** Without one, the commands for the whole bus. */
  meter?: Meter;
  onDone(): void;
}

/** A form for each command that the device describes. */
export function Commands({ meter, onDone }: Props): VNode {
  const path = meter ? `/api/meters/${meter.number}/commands` : "/api/bus/commands";
  const commands = useGet<CommandInfo[]>(path);
  // The forms' present values may change with every reading.
  useReloadOnChange(commands, meter?.revision);
  const { list, follow } = useOperations(
    ({ kind, number }) => kind === "bus" || (kind === "meter" && number === meter?.number),
  );
  return (
    <Loaded from={commands}>
      {(all) => (
        <div class="flush accordion">
          {all
            .filter(({ name }) => !IN_THE_CONSOLE.includes(name))
            .map((command) => {
              const title = german(COMMANDS, command.label) ?? command.label;
              const operation = list.find(({ name }) => name === command.name);
              return (
                <Disclosure key={command.name} title={title} reveal={Boolean(operation)}>
                  <CommandForm {...{ command, title, operation, follow, onDone }} path={`${path}/${command.name}`} />
                </Disclosure>
              );
            })}
        </div>
      )}
    </Loaded>
  );
}
