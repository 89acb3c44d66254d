// Why activities are not where they were: in the submitted plan, or in the revision before.

import type { ReportedActivity, ReportedProject } from "../../../monitor/report/data.ts";
import { datesOf } from "../../../monitor/report/own-calendar.ts";
import type { Context } from "../context.ts";
import { type Before, MoveSteps, type Step } from "./move-steps.ts";
import type { Work } from "./shortages.ts";

export function causesSinceSubmission(context: Context): MoveCauses {
  return new MoveCauses(context, ({ activity: { submitted } }) => submitted && datesOf(submitted));
}

export function causesSinceRevision(context: Context): MoveCauses {
  return new MoveCauses(context, ({ project, activity }) => {
    const move = context.moveOf(project, activity.id);
    return move && (move.before ?? "new");
  });
}

export class MoveCauses {
  private readonly steps: MoveSteps;
  private readonly origins = new Map<ReportedActivity, Work | undefined>();

  constructor(
    private readonly context: Context,
    private readonly before: Before,
  ) {
    this.steps = new MoveSteps(context, before);
  }

  /** Its own causes, the moved work that it follows, and the nearest cause behind that. */
  of(work: Work): string[] {
    const { causes, driver, follows } = this.steps.of(work);
    const sentences = causes.map((cause) => `It ${cause}.`);
    if (driver === undefined || !follows) return sentences;
    const origin = this.originOf(driver);
    const name = this.nameOf(driver, work.project);
    if (origin?.activity === driver.activity)
      return [...sentences, `It follows ${name}, which ${this.textOf(origin)}.`];
    const behind = origin
      ? ` That goes back to ${this.nameOf(origin, work.project)}, which ${this.textOf(origin)}.`
      : "";
    return [...sentences, `It follows ${name}.${behind}`];
  }

  /** The causes along all the moved work that leads to it, the first in time first. */
  chainTo(work: Work): string[] {
    const [seen, sentences] = [new Set<ReportedActivity>(), [] as string[]];
    for (let each = this.originOf(work); each && !seen.has(each.activity); ) {
      seen.add(each.activity);
      sentences.push(`${this.nameOf(each, work.project)} ${this.textOf(each)}.`);
      const { driver } = this.steps.of(each);
      each = driver && this.originOf(driver);
    }
    return sentences.reverse();
  }

  /** Those of the moved work that ends the project, or else of the work that used to. */
  ofProject(project: ReportedProject): string[] {
    const all = project.activities.map((activity) => ({ project, activity }));
    const calendar = this.context.calendarOf(project);
    const oldEndOf = (work: Work) => {
      const before = this.before(work);
      return before === undefined || before === "new"
        ? -Infinity
        : calendar.slotOf(before.finish ?? before.start, "finish");
    };
    const last =
      this.steps.lastOf(all.filter(({ activity }) => activity.finish === project.finish)) ??
      all.filter((work) => oldEndOf(work) > (project.finish ?? Infinity)).sort((a, b) => oldEndOf(b) - oldEndOf(a))[0];
    return last ? this.chainTo(last) : [];
  }

  private readonly textOf = (work: Work) => this.steps.of(work).causes.join(", and ");

  private nameOf({ project, activity }: Work, within: ReportedProject): string {
    const name = this.context.wordingOf(project).activity(activity.id);
    return project.id === within.id ? name : `${name} of ${this.context.projectName(project.id)}`;
  }

  /** The nearest work on the way back that has a cause of its own. Maximum lags can lead in a circle. */
  private originOf(work: Work): Work | undefined {
    const passed = new Set<ReportedActivity>();
    let each: Work | undefined = work;
    while (each && !this.origins.has(each.activity) && this.steps.of(each).causes.length === 0) {
      passed.add(each.activity);
      const { driver }: Step = this.steps.of(each);
      each = driver && !passed.has(driver.activity) ? driver : undefined;
    }
    const origin = each && this.origins.has(each.activity) ? this.origins.get(each.activity) : each;
    for (const activity of passed) this.origins.set(activity, origin);
    return origin;
  }
}
