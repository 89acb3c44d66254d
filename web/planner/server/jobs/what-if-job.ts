// A what-if of the page. Each trial reads the files with the corrections that adopting it would make.
import { InputError } from "../../../../base/errors.ts";
import type { ReadOptions } from "../../../../formats/import/read-options.ts";
import type { TextFile } from "../../../../formats/text/text-file.ts";
import type { ChangeAnswer, WhatIfResult } from "../../../../model/schedule/what-if.ts";
import type { Calendar } from "../../../../model/time/calendar/calendar.ts";
import { parseSlot, parseToday } from "../../../../model/time/slots/slot-parsing.ts";
import type { Solution } from "../../../../run/local-market.ts";
import { Interrupted } from "../../../../run/outcome.ts";
import { readReplan } from "../../../../run/replans/read-replan.ts";
import { whatIf } from "../../../../run/replans/what-if.ts";
import type { Change } from "../../../../run/replans/what-if-change.ts";
import type { Upload } from "../../../server/upload.ts";
import type { Correction } from "../../correction.ts";
import type { PageQuestion } from "../../question.ts";
import { applyCorrection } from "../apply-correction.ts";
import type { RunOptions } from "../inputs.ts";
import { type Inputs, readInputs, SETTINGS_NAME } from "../inputs.ts";
import { agreedBy, negotiationOf } from "../negotiation-settings.ts";

export type Asked = PageQuestion | ({ readonly kind: "project" } & Upload);

interface WhatIfInput {
  /** Those from which the standing schedule was negotiated. */
  readonly inputs: Inputs;
  /** Its schedule.json. */
  readonly standing: TextFile;
  readonly today?: string;
  readonly asked: Asked;
}

/** With these corrections and this further file, the solution is the next revision. */
export interface Adoption {
  readonly answer: ChangeAnswer;
  readonly corrections: readonly Correction[];
  readonly upload?: Upload;
  readonly solution: Solution;
}

/** Undefined if it is stopped. */
export async function whatIfJob(
  { inputs, standing, today, asked }: WhatIfInput,
  options: RunOptions,
): Promise<{ result: WhatIfResult; adoptions: Adoption[] } | undefined> {
  const startedAt = performance.now();
  const upload = asked.kind === "project" ? { name: asked.name, bytes: asked.bytes } : undefined;
  const { portfolio, earlier, now } = readReplan((more: ReadOptions) => readInputs(inputs, more), standing, today);
  const read = (corrections: readonly Correction[], withFurther: boolean) => {
    const settings = corrections.reduce(applyCorrection, inputs.settings);
    const uploads = withFurther && upload ? new Map(inputs.uploads).set(upload.name, upload.bytes) : inputs.uploads;
    const changed =
      uploads === inputs.uploads && corrections.length === 0
        ? portfolio
        : readInputs({ uploads, settings }, { standing: earlier });
    if (withFurther && upload && changed.projects.length === portfolio.projects.length)
      throw new InputError(upload.name, undefined, "there is no project in it");
    return { portfolio: changed, agreed: agreedBy(settings, changed) };
  };
  if (upload && inputs.uploads.has(upload.name))
    throw new InputError(upload.name, undefined, "a file of this name is in the schedule already");
  const question = {
    read,
    standing: earlier,
    changes: changesOf(asked, portfolio.calendar, now),
    hasFurther: upload !== undefined,
  };
  const settings = negotiationOf({ path: SETTINGS_NAME, settings: inputs.settings });
  try {
    const { result, adoptables } = await whatIf(question, { ...options, settings, now, startedAt });
    const adoptions = adoptables.map(({ answer, decisions, withFurther, schedule }) => ({
      answer,
      corrections: decisions,
      upload: withFurther ? upload : undefined,
      solution: schedule,
    }));
    return { result, adoptions };
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}

/** A period that has begun counts from now. */
function changesOf(asked: Asked, calendar: Calendar | undefined, now: number): Change[] {
  if (asked.kind === "units" || asked.kind === "project") return [];
  if (asked.kind === "priority") return [asked];
  const from = asked.from ? Math.max(now, parseToday(asked.from, calendar)) : undefined;
  const to = asked.to ? parseSlot(asked.to, "finish", calendar) : undefined;
  const units = asked.kind === "hire" ? { change: asked.units } : { capacity: asked.capacity };
  return [{ kind: "capacity", resource: asked.resource, from, to, ...units }];
}
