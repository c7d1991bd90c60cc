import type { VNode } from "preact";
import type { CommandInfo, Meter } from "../../api/types.js";
import { german } from "../../locale/language.js";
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
      <Commands path={`/api/meters/${meter.number}/commands`} revision={meter.revision} onDone={reload} />
    </Card>
  );
}

interface Props {
  path: string;
  /** When it changes, the forms' present values may have. */
  revision?: number;
  onDone(): void;
}

/** A form for each command that the device describes at this path. */
export function Commands({ path, revision, onDone }: Props): VNode {
  const commands = useGet<CommandInfo[]>(path);
  useReloadOnChange(commands, revision);
  return (
    <Loaded from={commands}>
      {(all) => (
        <div class="flush accordion">
          {all
            .filter(({ name }) => !IN_THE_CONSOLE.includes(name))
            .map((command) => {
              const title = german(COMMANDS, command.label) ?? command.label;
              return (
                <Disclosure key={command.name} title={title}>
                  <CommandForm {...{ command, title, onDone }} path={`${path}/${command.name}`} />
                </Disclosure>
              );
            })}
        </div>
      )}
    </Loaded>
  );
}
