// A resource's time away, hires and periods of another capacity.
import { useState } from "preact/hooks";
import { Form, Input, type Option, Select, type Values } from "../../../components/preact/form.tsx";
import { Button } from "../../../components/preact/layout.tsx";
import { readableDates, sentence } from "../../../components/wording.ts";
import type { PeriodCorrection } from "../../correction.ts";
import { describePeriod } from "../../correction-text.ts";
import { periodsIn } from "../../decisions.ts";
import { correct } from "../actions.ts";
import type { Entry } from "./entries.ts";

const KINDS = [
  ["away", "Time away"],
  ["hires", "A hire"],
  ["exceptions", "Another capacity"],
] as const;

/** `money` names the currency, if there is one. */
export function Periods({ entry, hasDates, money }: { entry: Entry; hasDates: boolean; money: string }) {
  const { subject, decided, units, capacity, periods, dayRate } = entry;
  const [kind, setKind] = useState("away");
  const add = (valueAt: Values) => {
    const numberAt = (name: string) => (valueAt(name) === "" ? undefined : Number(valueAt(name)));
    const last = numberAt("to");
    const times = hasDates
      ? { from: valueAt("from"), to: valueAt("to") || undefined }
      : { from: numberAt("from"), to: last === undefined ? undefined : last + 1 };
    const [period, amount] = [{ ...subject, ...times }, Number(valueAt("amount"))];
    if (kind === "away") return correct({ of: "away", ...period, unit: valueAt("unit") || undefined });
    if (kind === "hires") return correct({ of: "hires", ...period, units: amount, dayRate: numberAt("dayRate") });
    return correct({ of: "exceptions", ...period, capacity: amount });
  };
  const item = (period: PeriodCorrection) => (
    <li>
      <span>{sentence(describePeriod(period))}</span>
      <Button
        kind="quiet"
        label={`Remove: ${describePeriod(period)}`}
        onClick={() => correct({ ...period, isUndone: true })}
      >
        Remove
      </Button>
    </li>
  );
  const own = decided.flatMap(periodsIn);
  const [timeType, time] = hasDates ? (["date", "day"] as const) : (["number", "period"] as const);
  return (
    <>
      <h3>Time away and hires</h3>
      <p>
        The capacity is {capacity}
        {periods.length === 0 ? " throughout" : `, but ${readableDates(periods.join(", "))}`}.
      </p>
      {own.length > 0 && <ul class="changes">{own.map(item)}</ul>}
      <div class="form-row">
        <Select name="kind" label="Add" options={KINDS} onChange={setKind} />
        <Form key={kind} class="form-row" submit="Add period" clears send={add}>
          {kind === "away" && units.length > 1 && (
            <Select name="unit" label="Unit" options={[["", "All"], ...units.map((name): Option => [name, name])]} />
          )}
          {kind === "hires" && <Input name="amount" label="How many more" type="number" usual={1} required />}
          {kind === "exceptions" && <Input name="amount" label="Capacity then" type="number" required />}
          <Input name="from" label={`First ${time}`} type={timeType} required />
          <Input name="to" label={`Last ${time}`} type={timeType} />
          {kind === "hires" && (
            <Input name="dayRate" label={`Hire price per day${money}`} type="number" usual={dayRate} />
          )}
        </Form>
      </div>
      <p class="footnote">
        Without a last {time}, it holds for good.
        {kind === "away" &&
          capacity > 1 &&
          units.length < 2 &&
          " If only some of its units are away, choose “Another capacity”."}
      </p>
    </>
  );
}
