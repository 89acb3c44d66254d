// Sent only in a market that settles.
import * as z from "zod";
import type { Statement } from "../../model/schedule/statement.ts";
import { nothing, query, request } from "../roles/interaction.ts";
import { idSchema } from "../values.ts";

const amount = z.number().nonnegative();

export const accountSchema = z.strictObject({ paid: amount, received: amount });

/** Each site's amounts in the latest revision, and its sums. Only the operator's agents see this list. */
export const accountsSchema = z.array(
  accountSchema.extend({ role: z.enum(["project", "resource"]), id: idSchema, pays: amount, receives: amount }),
);
export type SiteAccount = z.infer<typeof accountsSchema>[number];

const statementSchema: z.ZodType<Statement> = z.strictObject({
  pays: amount,
  receives: amount,
  charge: z
    .strictObject({
      for: z.enum(["presence", "change"]),
      othersCost: amount,
      othersCostWithout: amount,
      isUnknown: z.boolean().optional(),
    })
    .optional(),
  rebate: z
    .strictObject({
      for: z.enum(["equal-wait", "wait", "delay"]),
      quantity: amount,
      rate: amount,
      covered: amount.optional(),
    })
    .optional(),
  account: accountSchema,
});

/** Comes before the `prepare-` request. The site stores it with its part, so it counts with the revision or not at all. */
export const statement = request("statement", { from: ["mediator"], content: statementSchema, answer: nothing });

/** The monitor asks the director, which passes the question on. */
export const accounts = query("accounts", {
  from: ["monitor", "director"],
  content: nothing,
  answer: z.strictObject({ revision: z.int().nonnegative(), accounts: accountsSchema }),
});
