// The latest messages as a sequence diagram, with a column for each kind of agent.
import { passes } from "../../../monitor/log/filter.ts";
import type { Line } from "../../../monitor/log/line.ts";
import { button, el, empty } from "../../components/dom.ts";

const COLUMNS = ["monitor", "director", "mediator", "project", "resource"];
const [KEPT, SHOWN] = [2000, 100];

export class Sequence {
  readonly element: HTMLElement;
  private lines: Line[] = [];
  private paused = false;
  private nameAt = (address: string) => address;
  private readonly rows = new WeakMap<Line, HTMLElement>();
  private readonly list = el("div", {
    class: "sequence",
    tabindex: 0,
    role: "group",
    "aria-label": "Messages, the latest first",
  });
  private readonly filters = { Agent: el("select"), Performative: el("select"), Conversation: el("select") };

  constructor() {
    const pause = button("Pause", () => {
      this.paused = !this.paused;
      pause.textContent = this.paused ? "Resume" : "Pause";
      this.draw();
    });
    const fields = Object.entries(this.filters).map(([name, select]) => {
      select.append(new Option("all", ""));
      select.addEventListener("change", () => this.draw());
      return el("label", {}, name, select);
    });
    const lanes = el(
      "div",
      { class: "message head" },
      el("span", {}, "Time"),
      el("div", { class: "lanes" }, ...COLUMNS.map((lane) => el("span", {}, lane))),
      el("span", {}, "Message"),
    );
    this.element = el("div", {}, el("div", { class: "fields" }, ...fields, pause), lanes, this.list);
    this.draw();
  }

  clear(): void {
    this.lines = [];
  }

  add(lines: readonly Line[], nameAt: (address: string) => string): void {
    this.nameAt = nameAt;
    this.lines = [...this.lines, ...lines].slice(-KEPT);
    const { Agent, Performative, Conversation } = this.filters;
    const agents = lines.flatMap(({ sender, receiver }) => [sender, receiver]);
    const performatives = lines.map(({ performative }) => performative);
    const conversations = lines.flatMap(({ conversationId: id }) =>
      id.startsWith("register-") ? [] : id.replace(/\.\d+$/, ""),
    );
    addOptions(Agent, agents, nameAt);
    addOptions(Performative, performatives);
    addOptions(Conversation, conversations);
    if (!this.paused) this.draw();
  }

  private draw(): void {
    const [agents = [], performatives = [], conversations = []] = Object.values(this.filters).map(({ value }) =>
      value ? [value] : [],
    );
    const shown = this.lines
      .filter((line) => passes(line, { agents, performatives, conversations }))
      .slice(-SHOWN)
      .reverse();
    const none = this.lines.length === 0 ? "No message has passed yet." : "No recent message matches these filters.";
    const rows = shown.length > 0 ? shown.map((line) => this.rows.get(line) ?? this.rowOf(line)) : [empty(none)];
    // Rows that stay are left alone, which spares the browser their layout.
    for (const child of [...this.list.children]) if (!rows.includes(child as HTMLElement)) child.remove();
    for (const [index, row] of rows.entries())
      if (this.list.children[index] !== row) this.list.insertBefore(row, this.list.children[index] ?? null);
  }

  private rowOf(line: Line): HTMLElement {
    const { time, sender, receiver, performative, ontology, gist } = line;
    const [from = 0, to = 0] = [sender, receiver].map((address) =>
      COLUMNS.findIndex((lane) => address.startsWith(lane)),
    );
    const width = 100 / COLUMNS.length;
    const arrow = el("i", {
      class: to < from ? "arrow back" : "arrow",
      style: `left:${(Math.min(from, to) + 0.5) * width}%;width:${Math.abs(to - from) * width}%`,
    });
    const words = el(
      "span",
      { title: gist },
      el("b", {}, `${performative} ${ontology}`),
      ` ${this.nameAt(sender)} → ${this.nameAt(receiver)} `,
      el("small", {}, gist),
    );
    const row = el(
      "div",
      { class: "message" },
      el("time", {}, new Date(time).toTimeString().slice(0, 8)),
      el("div", { class: "lanes" }, arrow),
      words,
    );
    this.rows.set(line, row);
    return row;
  }
}

export function addOptions(
  select: HTMLSelectElement,
  values: readonly string[],
  textOf = (value: string) => value,
): void {
  const known = new Set([...select.options].map(({ value }) => value));
  for (const value of new Set(values)) if (!known.has(value)) select.append(new Option(textOf(value), value));
}
