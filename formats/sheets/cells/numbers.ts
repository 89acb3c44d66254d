import { quote } from "../../../base/text.ts";
import { fail, type Place } from "../../import/draft.ts";

const GROUPED = /^[1-9]\d{0,2}([.,])\d{3}$/;

/** Reads numbers with a decimal point or comma. Whether 1,250 is one and a quarter shows in the other `texts` of its table. */
export function numberReader(texts: readonly string[]): (text: string, at: Place) => number {
  const figures = texts.flatMap((text) => text.match(/\d[\d.,]*\d/g) ?? []).filter((figure) => !GROUPED.test(figure));
  const [hasCommas, hasPoints] = [/^\d+,\d+$/, /^\d+\.\d+$/].map((pattern) =>
    figures.some((figure) => pattern.test(figure)),
  );
  return (written, at) => {
    const text = written.normalize("NFKC").replace(/(?<=\d)[\s'’](?=\d{3})/g, "");
    if (/^\d{1,3}(,\d{3})+\.\d+$|^\d{1,3}(,\d{3}){2,}$/.test(text)) return Number(text.replaceAll(",", ""));
    if (/^\d{1,3}(\.\d{3})+,\d+$|^\d{1,3}(\.\d{3}){2,}$/.test(text))
      return Number(text.replaceAll(".", "").replace(",", "."));
    const sign = GROUPED.exec(text)?.[1];
    if (sign === "," ? !hasCommas || hasPoints : sign === "." && hasCommas)
      fail(
        at,
        `${quote(text)} can be read as ${text.replace(/[.,]/, "")} or as a fraction; write it without a thousands mark, or with fewer decimals`,
      );
    return /^\+?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : NaN;
  };
}

export type NumberReader = ReturnType<typeof numberReader>;

/** `2`, `0,5` or `50%`. NaN for anything else. */
export function unitsOf(text: string, at: Place, numberOf: NumberReader): number {
  const [, figure = "", percent] = /^(.*?)\s*(%)?$/s.exec(text.trim()) ?? [];
  const units = numberOf(figure, at) / (percent ? 100 : 1);
  return Number.isFinite(units) ? units : NaN;
}
