import * as z from "zod";
import { nothing, request } from "../roles/interaction.ts";

/** The operator hands a project the market's register, as the text of a resources file. */
export const sharedResources = request("shared-resources", {
  from: ["monitor"],
  content: z.strictObject({ register: z.string() }),
  answer: nothing,
});
