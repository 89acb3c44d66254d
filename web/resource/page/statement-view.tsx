// The statement of use and hire for each site.
import { formatNumber } from "../../components/dom.ts";
import { Section } from "../../components/preact/layout.tsx";
import { Fetched } from "../../components/preact/server-state.tsx";
import { Table } from "../../components/preact/table.tsx";
import type { StandingView, StatementRow } from "../state.ts";
import { Toolbar, usePeriod } from "./period.tsx";

export function StatementView({ name, standing }: { name: string; standing: StandingView }) {
  const { query, text, fields } = usePeriod(standing, 0, standing.end);
  const [unit, slot] = standing.calendar?.start ? ["Unit-days", "day"] : ["Unit-slots", "slot"];
  return (
    <Section id="statement" title={`Use and hire of ${name}`} lead={text}>
      <Toolbar files={{ "statement.csv": "Download CSV" }} query={query}>
        {fields}
      </Toolbar>
      <Fetched<StatementRow[]> route="statement" query={query} version={standing.revision}>
        {(rows) => <Sums {...{ rows, unit }} />}
      </Fetched>
      <p class="footnote">
        Work before the current {slot} counts as used, and the rest as booked.{" "}
        {standing.price > 0
          ? `Hire is for both, now at ${formatNumber(standing.price)} a unit and ${slot}.`
          : "The resource's file gives no price, so there is no hire."}{" "}
        Entente moves no money.
        {standing.paid !== undefined && ` Your own changes have been charged ${formatNumber(standing.paid)} in all.`}
      </p>
    </Section>
  );
}

function Sums({ rows, unit }: { rows: readonly StatementRow[]; unit: string }) {
  const hasMoves = rows.some(({ moves }) => moves > 0);
  // The last line has no row of its own, and sums the others.
  const cell = (amountOf: (row: StatementRow) => number) => (row: StatementRow | undefined) =>
    row ? (
      formatNumber(amountOf(row))
    ) : (
      <strong>{formatNumber(rows.reduce((sum, each) => sum + amountOf(each), 0))}</strong>
    );
  return (
    <Table
      items={rows.length > 0 ? [...rows, undefined] : []}
      empty="No site has it in this period."
      columns={{
        Site: (row) => row?.project ?? <strong>All sites</strong>,
        [`${unit} used#`]: cell(({ used }) => used),
        [`${unit} booked#`]: cell(({ booked }) => booked),
        "Hire#": cell(({ hire }) => hire),
        "Moves#": hasMoves && cell(({ moves }) => moves),
        "Move cost#": hasMoves && cell(({ moveCost }) => moveCost),
        "Total#": hasMoves && cell(({ hire, moveCost }) => hire + moveCost),
      }}
    />
  );
}
