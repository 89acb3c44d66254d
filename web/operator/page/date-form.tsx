import { parseSlot } from "../../../model/time/slots/slot-parsing.ts";
import type { Plan } from "../../../monitor/live/sections.ts";
import { Form, Input, type Values } from "../../components/preact/form.tsx";
import { Section } from "../../components/preact/layout.tsx";
import { notify } from "../../components/preact/notices.tsx";
import { readableDates } from "../../components/wording.ts";
import { axis, calendar, format, request, TIME_INPUT, timeValueOf } from "./market.ts";

/** In working days. A longer step may be a typing error. */
const LONGEST_USUAL_STEP = 23;

export function DateForm({ plan, followsDate }: { plan: Plan; followsDate: boolean }) {
  const slotsPerDay = axis.hasDates ? (calendar?.slotsPerDay ?? 1) : 1;
  const move = (valueAt: Values) => {
    let to: number;
    try {
      to = parseSlot(valueAt("to"), "start", calendar);
    } catch (error) {
      return notify(readableDates((error as Error).message));
    }
    const [back, force] = [to < plan.now, to - plan.now > LONGEST_USUAL_STEP * slotsPerDay];
    const question = back
      ? `Go back to ${axis.opening(to)}? Work after that then counts as not begun.`
      : `Move on by ${axis.length(to - plan.now)}, to ${axis.opening(to)}? All work planned until then counts as done.`;
    if ((back || force) && !confirm(question)) return;
    return request("clock", { to, back: back || undefined, force: force || undefined });
  };
  const lead = followsDate
    ? "It follows the calendar by itself, as the policy says."
    : "Work that is planned before the new date counts as done, unless its site reports otherwise.";
  return (
    <Section id="date" title={axis.hasDates ? "Date" : "Clock"} lead={lead}>
      <Form key={plan.now} class="form-row" submit="Move the date" send={move} isPrimary>
        <Input
          name="to"
          label={axis.hasDates ? "New date" : "New slot"}
          type={TIME_INPUT}
          usual={timeValueOf(format.start(plan.now + slotsPerDay))}
          required
        />
      </Form>
    </Section>
  );
}
