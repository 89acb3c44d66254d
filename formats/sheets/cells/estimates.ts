// Durations that are written as estimates.

const NUMBER = String.raw`(\d+(?:\.\d+)?)`;
const THREE_POINTS = new RegExp(
  String.raw`^[([]?\s*${NUMBER}\s*([,;/–-])\s*${NUMBER}\s*\2\s*${NUMBER}\s*[)\]]?\s*(\p{L}*)$`,
  "u",
);
const RANGE = new RegExp(String.raw`^${NUMBER}\s*(?:[-–~]|to)\s*${NUMBER}\s*(\p{L}+)$`, "u");

/** The one duration that stands for a cell: the most likely of `(2, 3, 5)`, and the longer of `2-3 days`. */
export function estimateIn(cell: string): { text: string; kind?: "three-point" | "range" } {
  const [, least, , likely, most, unit] = THREE_POINTS.exec(cell) ?? [];
  // 1,100,200 is one number.
  if (Number(least) <= Number(likely) && Number(likely) <= Number(most) && !/^\d+(,\d{3})+$/.test(cell))
    return { text: `${likely} ${unit}`.trim(), kind: "three-point" };
  const [, shorter, longer, rangeUnit] = RANGE.exec(cell) ?? [];
  if (Number(shorter) <= Number(longer)) return { text: `${longer} ${rangeUnit}`, kind: "range" };
  // Smartsheet writes three elapsed days as e3d.
  return { text: cell.replace(/^e(\d[\d.,]*)([a-z])$/, "$1e$2") };
}
