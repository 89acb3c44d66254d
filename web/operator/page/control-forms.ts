// The operator's forms.

import { messageOf } from "../../../base/text.ts";
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import type { ControlRequests } from "../../../monitor/live/controls.ts";
import type { Sections } from "../../../monitor/live/sections.ts";
import { button, el, empty, fill } from "../../components/dom.ts";
import { inputOf, submitting } from "../../components/forms.ts";
import { NoAnswer, postJson } from "../../components/server-link.ts";
import { addOptions } from "./sequence.ts";
import { nameOfSite } from "./site-names.ts";

const UNANSWERED = "The monitor did not answer. The list of revisions shows whether the request took effect.";

export class ControlForms {
  readonly element: HTMLElement;
  private readonly message = el("p", { role: "status", class: "news" });
  private readonly mechanism = el("select");
  private readonly resource = el("select", { required: true });
  private readonly waiting = el("div", { class: "fields" });
  private readonly all = el("fieldset", { class: "control-forms" });
  private isBusy = false;
  private isBlocked = true;

  constructor(mechanisms: readonly string[], objectives: readonly string[], calendar: Calendar | undefined) {
    addOptions(this.mechanism, mechanisms);
    const choice = (values: readonly string[]) =>
      el("select", {}, el("option", { value: "" }, "as before"), ...values.map((value) => el("option", {}, value)));
    const [objective, payments] = [choice(objectives), choice(["settle", "none"])];
    const [seconds, capacity] = [
      inputOf("number", { value: 10, required: true }),
      inputOf("number", { required: true }),
    ];
    const time = (placeholder: string) => {
      if (calendar?.start === undefined) return inputOf("number", { step: undefined, placeholder });
      // Where a day has several slots, a time may follow the date.
      return calendar.slotsPerDay > 1
        ? el("input", { class: "date", placeholder: "YYYY-MM-DD [HH:MM]", title: `Empty means ${placeholder}` })
        : el("input", { class: "date", type: "date", min: calendar.start, title: `Empty means ${placeholder}` });
    };
    const [from, to] = [time("now"), time("never")];
    const period: Record<string, HTMLElement> = calendar?.start
      ? { "First day": from, "Last day": to }
      : { "From slot": from, "Until slot": to };
    const form = (title: string, action: string, fields: Record<string, HTMLElement>, submit: () => void) => {
      const labels = Object.entries(fields).map(([name, field]) => el("label", {}, name, field));
      const row = el("div", { class: "fields" }, ...labels, el("button", { class: "primary" }, action));
      return submitting(el("form", {}, el("h3", {}, title), row), submit);
    };
    fill(this.all, [
      form(
        "Negotiate",
        "Start",
        { Mechanism: this.mechanism, Objective: objective, Payments: payments, Seconds: seconds },
        () =>
          this.send("negotiate", {
            mechanism: this.mechanism.value,
            seconds: Number(seconds.value),
            objective: objective.value || undefined,
            settle: payments.value ? payments.value === "settle" : undefined,
          }),
      ),
      form("Change a capacity", "Change", { Resource: this.resource, Units: capacity, ...period }, () =>
        this.send("capacity", {
          resource: this.resource.value,
          capacity: Number(capacity.value),
          from: from.value || undefined,
          to: to.value || undefined,
        }),
      ),
      el("div", {}, el("h3", {}, "Waiting projects"), this.waiting),
    ]);
    this.element = el("div", {}, this.all, this.message);
    this.showAgents([]);
  }

  showAgents(agents: Sections["agents"]): void {
    addOptions(
      this.resource,
      agents.flatMap(({ role, id }) => (role === "resource" && id !== undefined ? id : [])),
      (id) => nameOfSite(agents, "resource", id),
    );
    const buttons = agents.flatMap(({ waiting, id }) =>
      waiting && id !== undefined ? button(`Admit ${id}`, () => this.send("admit", { project: id })) : [],
    );
    fill(this.waiting, buttons.length > 0 ? buttons : [empty("No project is waiting.")]);
  }

  block(isBlocked: boolean): void {
    this.isBlocked = isBlocked;
    this.all.disabled = this.isBlocked || this.isBusy;
  }

  private async send(name: keyof ControlRequests, request: object): Promise<void> {
    const tell = (text: string, isBusy: boolean, isFault = false) => {
      Object.assign(this.message, { textContent: text, className: isFault ? "news notice" : "news" });
      this.isBusy = isBusy;
      this.block(this.isBlocked);
    };
    tell("The agents are negotiating…", true);
    try {
      tell(await postJson(name, request), false);
    } catch (error) {
      tell(error instanceof NoAnswer ? UNANSWERED : `Not done: ${messageOf(error)}`, false, true);
    }
  }
}
