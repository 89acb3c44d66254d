// What kind of value a cell holds, whatever its header says.
import { parseSpan } from "../../import/dated/spans/span-text.ts";
import { isNo, isYes } from "../cells/cell-words.ts";
import { estimateIn } from "../cells/estimates.ts";
import { monthOf, readingsOf } from "../dates/date-text.ts";

/** Any leap year, for dates that are written without one. */
const SOME_YEAR = 2028;

export const isNumber = (text: string): boolean => /^[-+]?(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?$/i.test(text);
export const numberOf = (text: string): number => Number(text.replace(",", ".").replace(/\s*%$/, ""));
export const isPercentage = (text: string): boolean => /^\d[\d.,]*\s*%$/.test(text);
export const isFlag = (text: string): boolean => isYes(text) || isNo(text);
/** The units of a resource that has a column to itself. */
export const isAmount = (text: string): boolean => /^(\d[\d.,]*\s*%?|x)$/i.test(text);
/** What may stand in a cell of a painted chart. */
export const isMark = (text: string): boolean => !/[\p{L}\p{N}]{4}|\d\D+\d\D+\d/u.test(text);
export const isCode = (text: string): boolean => /^[\p{L}\p{N}#][\p{L}\p{N}._/-]{0,23}$/u.test(text);
/** Several words. */
export const isPhrase = (text: string): boolean => /\p{L}{2}\s+\p{L}{2}/u.test(text);
export const isUrl = (text: string): boolean => /^(https?:|www\.)/i.test(text);
export const isOutlineNumber = (text: string): boolean => /^\d+(\.\d+)*\.?$/.test(text);

/** A date in any spelling, also a spreadsheet's serial number. */
export function canBeDate(text: string): boolean {
  const { dmy, mdy } = readingsOf(text, SOME_YEAR);
  return (dmy ?? mdy ?? monthOf(text)) !== undefined;
}

/** A date that is not also a number or an outline number such as 1.2.10. */
export const isDate = (text: string): boolean =>
  canBeDate(text) && !/^\d{5}([.,]\d+)?$|^\d\.\d\d?\.\d\d$|^\d\d?\.\d\.\d\d$/.test(text);

export const canBeDuration = (text: string): boolean => parseSpan(estimateIn(text).text, "days") !== undefined;

/** A duration with its unit, or a three-point estimate. */
export const isDuration = (text: string): boolean =>
  /^\W*[\deP]/.test(text) &&
  !/^\d+:\d\d/.test(text) &&
  (parseSpan(estimateIn(text).text) !== undefined || estimateIn(text).kind === "three-point");

/** A value that no header has. */
export const isData = (text: string): boolean =>
  /\d/.test(text) && (isNumber(text) || isPercentage(text) || isDuration(text) || canBeDate(text));

export const isText = (text: string): boolean => /\p{L}/u.test(text) && !isData(text) && !isUrl(text);

const AFTER = /^(?:after|nach|après|después de|tras|após|depois de|dopo|после)[\s:]+(\S.*)$/is;

/** The X of a start that is written "after X". "After 1 March" is a date, and gives undefined like any other text. */
export function predecessorsInStart(text: string): string | undefined {
  const rest = AFTER.exec(text)?.[1];
  return rest === undefined || isDate(rest) ? undefined : rest;
}
