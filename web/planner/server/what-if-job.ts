import { InputError } from "../../../base/errors.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import type { Schedule } from "../../../model/schedule/schedule.ts";
import type { WhatIfResult } from "../../../model/schedule/what-if.ts";
import { parseSlot } from "../../../model/time/slots/slot-parsing.ts";
import { Interrupted } from "../../../run/outcome.ts";
import { type Question, whatIf } from "../../../run/replans/what-if.ts";
import type { Upload } from "../../server/upload.ts";
import type { PageQuestion } from "../question.ts";
import { type Inputs, readInputs, SETTINGS_NAME } from "./inputs.ts";
import type { RunOptions } from "./negotiate-job.ts";
import { agreedBy, negotiationOf } from "./negotiation-settings.ts";

export type Asked = PageQuestion | ({ readonly kind: "project" } & Upload);

interface WhatIfInput {
  /** Those from which the standing schedule was negotiated. */
  readonly inputs: Inputs;
  readonly standing: Schedule;
  readonly asked: Asked;
}

/** Undefined if it is stopped, since a search that was cut short would understate what a change saves. */
export async function whatIfJob(
  { inputs, standing, asked }: WhatIfInput,
  options: RunOptions,
): Promise<WhatIfResult | undefined> {
  const portfolio = readInputs(inputs);
  const settings = negotiationOf({ path: SETTINGS_NAME, settings: inputs.settings });
  return whatIf(portfolio, standing, [questionOf(asked, inputs, portfolio)], {
    ...options,
    settings,
    agreed: agreedBy(inputs.settings, portfolio),
  }).catch((error: unknown) => (error instanceof Interrupted ? undefined : Promise.reject(error)));
}

function questionOf(asked: Asked, inputs: Inputs, { calendar, projects }: Portfolio): Question {
  if (asked.kind === "capacity") {
    const slotOf = (text: string | undefined, end: "start" | "finish") =>
      text ? parseSlot(text, end, calendar) : undefined;
    return { ...asked, from: slotOf(asked.from, "start"), to: slotOf(asked.to, "finish") };
  }
  if (asked.kind !== "project") return asked;
  const { name, bytes } = asked;
  if (inputs.uploads.has(name)) throw new InputError(name, undefined, "a file of this name is in the schedule already");
  const portfolio = readInputs({ ...inputs, uploads: new Map(inputs.uploads).set(name, bytes) }, { calendar });
  if (portfolio.projects.length === projects.length) throw new InputError(name, undefined, "there is no project in it");
  return { kind: "projects", portfolio };
}
