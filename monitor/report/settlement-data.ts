// What a report shows of a project's agreed terms and of its statement.
import * as z from "zod";

const number = z.number();

export const settlementShape = {
  agreed: z.object({ weight: number, due: z.int().min(0) }).optional(),
  settlement: z
    .object({
      pays: number,
      receives: number,
      account: z.object({ paid: number, received: number }).optional(),
      reasons: z.array(z.string()).default([]),
    })
    .optional(),
};
