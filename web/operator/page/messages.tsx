// The latest messages as a sequence diagram, with a column for each kind of agent.
import { useState } from "preact/hooks";
import { passes } from "../../../monitor/log/filter.ts";
import type { Line } from "../../../monitor/log/line.ts";
import { Select } from "../../components/preact/form.tsx";
import { Button, Section } from "../../components/preact/layout.tsx";
import { nameAtAddress, type StateProps } from "./market.ts";

const LANES = ["monitor", "director", "mediator", "project", "resource"];
const MOST_SHOWN = 100;
const NO_FILTER = { agents: [] as string[], performatives: [] as string[], conversations: [] as string[] };

export function Messages({ state, lines: latest }: StateProps & { lines: readonly Line[] }) {
  const [filter, setFilter] = useState(NO_FILTER);
  const [paused, setPaused] = useState<readonly Line[]>();
  const lines = paused ?? latest;
  const shown = lines.filter((line) => passes(line, filter)).slice(-MOST_SHOWN);
  const choice = (name: keyof typeof filter, label: string, values: string[], textOf = (value: string) => value) => (
    <Select
      name={name}
      label={label}
      options={[
        ["", "all"],
        ...[...new Set([...values, ...filter[name]])].map((each) => [each, textOf(each)] as const),
      ]}
      onChange={(value) => setFilter({ ...filter, [name]: value ? [value] : [] })}
    />
  );
  const nameAt = (address: string) => nameAtAddress(state, address);
  const addresses = lines.flatMap(({ sender, receiver }) => [sender, receiver]);
  const performatives = lines.map(({ performative }) => performative);
  const conversations = lines.flatMap(({ conversationId: id }) =>
    id.startsWith("register-") ? [] : id.replace(/\.\d+$/, ""),
  );
  return (
    <Section id="messages" title="Messages" lead="The latest first, without the tentative rounds of a search.">
      <div class="form-row">
        {choice("agents", "Agent", addresses, nameAt)}
        {choice("performatives", "Performative", performatives)}
        {choice("conversations", "Conversation", conversations)}
        <Button onClick={() => setPaused(paused ? undefined : lines)}>{paused ? "Resume" : "Pause"}</Button>
      </div>
      <div class="message head">
        <span>Time</span>
        <div class="lanes">
          {LANES.map((lane) => (
            <span>{lane}</span>
          ))}
        </div>
        <span>Message</span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="sequence" tabIndex={0} role="log" aria-live="off" aria-label="Messages, the latest first">
        {shown.length === 0 && <p class="empty">There is no such message.</p>}
        {shown.reverse().map((line) => (
          <Row key={line} line={line} nameAt={nameAt} />
        ))}
      </div>
    </Section>
  );
}

function Row({ line, nameAt }: { line: Line; nameAt: (address: string) => string }) {
  const { time, sender, receiver, performative, ontology, gist } = line;
  const [from = 0, to = 0] = [sender, receiver].map((address) => LANES.findIndex((lane) => address.startsWith(lane)));
  const width = 100 / LANES.length;
  return (
    <div class="message">
      <time>{new Date(time).toTimeString().slice(0, 8)}</time>
      <div class="lanes">
        <i
          class={to < from ? "arrow back" : "arrow"}
          style={{ left: `${(Math.min(from, to) + 0.5) * width}%`, width: `${Math.abs(to - from) * width}%` }}
        />
      </div>
      <span title={gist}>
        <b>{`${performative} ${ontology}`}</b> {nameAt(sender)} → {nameAt(receiver)} <small>{gist}</small>
      </span>
    </div>
  );
}
