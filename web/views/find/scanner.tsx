import type { VNode } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { MINUTE, SECOND } from "../../../modules/base/time.js";
import { SCAN_FIELDS } from "../../../modules/mbus/scan/options.js";
import { get, send, withQuery } from "../../api/client.js";
import type { Scan } from "../../api/types.js";
import { Form, useForm } from "../../forms/form.js";
import { formatPercent } from "../../locale/numbers.js";
import { formatAge, formatRoughDuration } from "../../locale/times.js";
import { useNow } from "../../state/now.js";
import { useResource } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { failureText } from "../../text/failures.js";
import { fieldTextsOf } from "../../text/fields.js";
import { joinWithDots } from "../../text/meters.js";
import { fill } from "../../text/template.js";
import { term } from "../../text/terms.js";
import { ActionButton } from "../../ui/button.js";
import { Card, Disclosure } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { ScanResults } from "./scan-results.js";
import { text } from "./text.js";

const PATH = "/api/scan";
/** Both kinds of address is what an empty choice stands for. */
const FIELDS = { ...SCAN_FIELDS, method: { ...SCAN_FIELDS.method, choices: ["secondary", "primary"] } };

/** After this long, the results are marked as old. */
const FRESH_TIME = 15 * MINUTE;

export function Scanner(): VNode {
  const { scan, refresh } = useScan();
  const age = useAge(scan.data);
  const isOld = age > FRESH_TIME;
  const form = useForm({ fields: FIELDS, fieldText: fieldTextsOf("scan") });
  return (
    <>
      <Card title={text.scan} subtitle={text.scanAdvice}>
        <Loaded from={scan}>
          {(data) => (
            <>
              {isOld && (
                <Notice tone="warn" title={text.old(formatAge(age / SECOND))}>
                  {text.oldAdvice}
                </Notice>
              )}
              <ScanNotices scan={data} isOld={isOld} />
              {data.state === "running" ? (
                <Progress scan={data} stop={() => send("DELETE", PATH).then(refresh)} />
              ) : (
                <Form
                  form={form}
                  plain={data.found > 0 && !isOld}
                  submitLabel={data.state === "idle" ? text.start : text.again}
                  onSubmit={(options) => send("POST", PATH, options).finally(refresh)}
                >
                  <Disclosure title={text.options}>{form.inputs()}</Disclosure>
                </Form>
              )}
            </>
          )}
        </Loaded>
      </Card>
      {scan.data && scan.data.found > 0 && (
        <ScanResults meters={scan.data.meters} age={isOld ? age / SECOND : undefined} onAdded={refresh} />
      )}
    </>
  );
}

/** Milliseconds since the scan ended, which go on counting while the view is open. */
function useAge(scan: Scan | undefined): number {
  const receivedAt = useMemo(() => Date.now(), [scan]);
  const now = useNow();
  return scan && scan.age !== null ? scan.age * SECOND + now - receivedAt : 0;
}

/** While a scan runs, only its new results are fetched. `refresh` fetches all of them. */
function useScan() {
  const isStale = useRef(true);
  const scan = useResource<Scan>(
    PATH,
    async (signal, previous) => {
      const known = isStale.current || !previous ? [] : previous.meters;
      const next = await get<Scan>(withQuery(PATH, { skip: known.length }), signal);
      isStale.current = next.found < known.length;
      return { ...next, meters: [...known, ...next.meters] };
    },
    ({ state }) => (state === "running" ? SECOND : undefined),
  );
  function refresh(): void {
    isStale.current = true;
    scan.reload();
  }
  return { scan, refresh };
}

function Progress({ scan, stop }: { scan: Scan; stop(): Promise<unknown> }): VNode {
  const { done, baud, method, address } = scan.progress!;
  return (
    <>
      <progress value={done} aria-label={text.progress} />
      <div class="row">
        <p class="grow">
          <b>{formatPercent(done)}</b>
          <br />
          <small>{joinWithDots(`${baud} ${common.baud}`, `${term(method)} ${address}`)}</small>
        </p>
        <ActionButton icon="stop" task={stop}>
          {text.stop}
        </ActionButton>
      </div>
    </>
  );
}

function ScanNotices({
  scan: { state, found, seconds, problems, error },
  isOld,
}: {
  scan: Scan;
  isOld: boolean;
}): VNode {
  return (
    <>
      {error && <Notice tone="bad">{failureText(error)}</Notice>}
      {state === "stopped" && <Notice tone="info">{text.stopped}</Notice>}
      {state === "done" && found > 0 && !isOld && (
        <Notice tone="good">{text.done(formatRoughDuration(seconds))}</Notice>
      )}
      {state === "done" && !found && (
        <Notice tone="warn" title={text.nothing}>
          {text.nothingAdvice}
        </Notice>
      )}
      {problems.map(({ code, address }) => (
        <Notice key={`${code} ${address}`} tone="warn">
          {fill(text[code], { address: address ?? "" })}
        </Notice>
      ))}
    </>
  );
}
