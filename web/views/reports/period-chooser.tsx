import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { get } from "../../api/client.js";
import type { Section } from "../../api/types.js";
import { spanAround } from "../../locale/spans.js";
import { today } from "../../locale/times.js";
import { useAction } from "../../state/action.js";
import { useDevice } from "../../state/device.js";
import { navigate } from "../../state/route.js";
import { Button } from "../../ui/button.js";
import { Segments } from "../../ui/choices.js";
import { SpanStepper } from "../../ui/span-stepper.js";
import { toastFailure } from "../../ui/toast.js";
import { lastBillingYear, lastDay, PERIOD_KINDS, type Period, type PeriodKind, periodAt, routeOf } from "./period.js";
import { text } from "./text.js";

/** The period is a part of the address, so that it outlasts a reload and can be bookmarked. */
export function PeriodChooser({ period }: { period: Period }): VNode {
  const { isAdmin } = useDevice();
  const action = useAction(toastFailure);
  const { kind, from, to } = period;

  async function choose(chosen: PeriodKind, signal: AbortSignal): Promise<void> {
    if (chosen === "dates") show({ kind: chosen, from, to });
    else if (chosen !== "billingYear") show(periodAt(chosen, to > today() ? today() : lastDay(period)));
    else {
      const section = isAdmin ? await get<Section>("/api/settings/billing", signal) : undefined;
      show(lastBillingYear(String(section?.values.keyDates ?? ""), today()));
    }
  }

  return (
    <div class="period screen-only">
      <Segments
        label={text.period}
        options={PERIOD_KINDS.map((each) => [each, text[each]])}
        value={kind}
        onChange={(chosen) => void action.run((signal) => choose(chosen, signal))}
      />
      {kind === "month" || kind === "year" ? (
        <SpanStepper span={{ unit: kind, from, to }} onChange={(date) => show(periodAt(kind, date))} />
      ) : (
        <DatesForm key={routeOf(period)} period={period} />
      )}
    </div>
  );
}

function show(period: Period): void {
  navigate(routeOf(period));
}

/** Waits for its button, since every key press in a date input would start another report. */
function DatesForm({ period }: { period: Period }): VNode {
  const [from, setFrom] = useState(period.from);
  const [last, setLast] = useState(lastDay(period));
  const isYear = period.kind === "billingYear";
  function submit(event: Event): void {
    event.preventDefault();
    show(isYear ? periodAt("billingYear", from) : { kind: "dates", from, to: spanAround(last, "day").to });
  }
  return (
    <form onSubmit={submit}>
      <DateInput label={text.firstDay} min="2000-01-01" value={from} onChange={setFrom} />
      {!isYear && <DateInput label={text.lastDay} min={from} value={last} onChange={setLast} />}
      <Button>{text.show}</Button>
    </form>
  );
}

function DateInput(props: { label: string; min: string; value: string; onChange(date: string): void }): VNode {
  const { label, onChange, ...input } = props;
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        {...input}
        id={id}
        type="date"
        required
        max="2099-12-31"
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}
