// What a report shows of what-if.json.
import * as z from "zod";
import type { WhatIfResult } from "../../model/schedule/what-if.ts";

const [text, slot] = [z.string(), z.int().min(0)];
const [amount, date] = [z.number(), z.iso.date().optional()];
const answer = {
  saving: amount,
  projects: z.array(
    z.object({
      id: text,
      name: text.optional(),
      before: slot.nullish(),
      after: slot.nullable(),
      beforeDate: date,
      afterDate: date,
      days: amount.optional(),
    }),
  ),
  movedTasks: slot.optional(),
  hire: z.object({ resource: text, from: slot, to: slot, units: amount, price: amount, moves: amount }).optional(),
};

export const adoptedAnswerSchema = z.object({
  revision: z.int(),
  description: z.array(text).readonly(),
  effect: z.array(text).readonly(),
});

export const whatIfSchema: z.ZodType<WhatIfResult> = z.object({
  version: z.literal(1, "this release of Entente reads version 1"),
  delayCost: z.number(),
  standingDelayCost: z.number(),
  standing: z.array(z.object({ id: text, finish: slot.nullable() })),
  resources: z.array(
    z.object({
      resource: text,
      name: text.optional(),
      periods: z.array(z.object({ from: slot, to: slot })),
      ...answer,
    }),
  ),
  change: z.object({ description: z.array(text), ...answer }).optional(),
  unchanged: z.object(answer).optional(),
});

export function isAbout(
  { standing }: WhatIfResult,
  projects: readonly { id: string; finish: number | null }[],
): boolean {
  return (
    standing.length === projects.length &&
    standing.every(({ id, finish }, index) => projects[index]?.id === id && projects[index].finish === finish)
  );
}
