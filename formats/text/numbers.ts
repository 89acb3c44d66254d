import { quote } from "../../base/text.ts";
import { fail, type Place } from "../import/draft.ts";

/** A field of a benchmark file that must hold 0 or more. `what` names it in the error. */
export function wholeNumber(field: string | undefined, what: string, at: Place): number {
  if (field === undefined || field === "") fail(at, `${what} is missing`);
  if (/^-\d+$/.test(field)) fail(at, `${what} is negative: ${field}`);
  if (!/^\+?\d{1,15}$/.test(field)) fail(at, `${what} is not a whole number: ${quote(field)}`);
  return Number(field);
}
