import type { VNode } from "preact";
import type { BusCommandResult, Check, CommandInfo, CommandResult } from "../../api/types.js";
import { isExact } from "../../locale/numbers.js";
import { common } from "../../text/common.js";
import { failureText } from "../../text/failures.js";
import { fieldLabel } from "../../text/fields.js";
import { joinWithDots } from "../../text/meters.js";
import { problemText } from "../../text/problems.js";
import { amountText } from "../../text/records.js";
import { settingText } from "../../text/settings.js";
import { Disclosure, Table } from "../../ui/layout.js";
import { Badge, Notice } from "../../ui/notice.js";
import { text } from "./text.js";

export function Result({ command, result }: { command: CommandInfo; result: CommandResult | BusCommandResult }): VNode {
  const { checks, telegrams, answer } = result;
  return (
    <>
      <ResultNotice command={command.name} result={result} />
      {checks.length > 0 && <Checks command={command.name} checks={checks} />}
      {"meters" in result && <MeterResults result={result} />}
      {telegrams.length > 0 && (
        <Disclosure title={text.telegrams}>
          <code class="hex">
            {[...telegrams.map((hex) => `→ ${hex}`), answer && `← ${answer}`].filter(Boolean).join("\n")}
          </code>
        </Disclosure>
      )}
    </>
  );
}

function ResultNotice({
  command,
  result,
}: {
  command: string;
  result: CommandResult | BusCommandResult;
}): VNode | null {
  if ("running" in result && result.running) return null;
  if (result.problem)
    return <Notice tone="bad">{failureText(result.problem, (name) => fieldLabel(name, command, "device"))}</Notice>;
  if ("meters" in result && !result.meters.length) return <Notice tone="info">{text.noMeters}</Notice>;
  if (result.verified) return <Notice tone="good" title={text.verified} />;
  return (
    <Notice tone="info" title={text.sent}>
      {result.checks.length > 0 && text.unverified}
    </Notice>
  );
}

function Checks({ command, checks }: { command: string; checks: readonly Check[] }): VNode {
  return (
    <Table label={text.readBack}>
      <thead>
        <tr>
          <th>{text.setting}</th>
          <th>{text.wanted}</th>
          <th>{text.found}</th>
        </tr>
      </thead>
      <tbody>
        {checks.map(({ field, wanted, found, ok }) => (
          <tr key={field}>
            <th scope="row">{fieldLabel(field, command, "device")}</th>
            <td>{settingText(field, wanted)}</td>
            <td>
              {settingText(field, found)} {ok === false && <Badge tone="bad">{text.differs}</Badge>}
            </td>
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

function MeterResults({ result: { meters } }: { result: BusCommandResult }): VNode {
  return (
    <ul class="list flush">
      {meters.map(({ name, secondary, primary, problem, frozen }, index) => (
        <li key={index}>
          <span class="grow">
            {name || `${common.meter} ${secondary?.slice(0, 8) ?? ""}`}
            <small>
              {joinWithDots(
                primary !== null && `${common.address} ${primary}`,
                isExact(frozen?.value) && amountText(frozen.value, frozen.unit),
                problem && problemText(problem).title,
              )}
            </small>
          </span>
          <Badge tone={problem ? "bad" : "good"}>{problem ? text.failed : text.done}</Badge>
        </li>
      ))}
    </ul>
  );
}
