// When two names are one, and when they only may be.

const SHORTEST_STEM = 3;
const SHORTEST_PART = 4;
const SHORTEST_MISTYPED = 5;
const ROMAN = ["i", "ii", "iii", "iv"];
/** The units in which plant is sized. */
export const MEASURES = "t|te|tons?|tonnes?|kg|m[23²³]?|mm|ft|met(?:er|re)|kw|kva";
const SIZE = new RegExp(String.raw`\d[\d.,]*[\s-]*(?:${MEASURES})(?![\p{L}\d])`, "u");
const IDEOGRAPHS = /^[\p{sc=Han}\p{sc=Katakana}\p{sc=Hangul}]{2}/u;

/** Equal for names that differ only in case, spaces or punctuation. "1.5 t" is not "15 t", and "C#" is not "C". */
export function spellingOf(name: string): string {
  const plain = name.normalize("NFKC").toLowerCase().trim();
  const kept = plain.replace(/(?<=\p{L})#(?!\s*\d)/gu, "♯").match(/[\p{L}\p{M}+♯]+|\p{N}+/gu) ?? [plain];
  return kept.reduce((key, part) => (/\p{N}$/u.test(key) && /^\p{N}/u.test(part) ? `${key}.${part}` : key + part), "");
}

/** A name's words without accents, and its numbers. */
export interface Wording {
  readonly words: readonly string[];
  readonly numbers: readonly number[];
  readonly letters: string;
  /** Without a size like "50t", if it has one. */
  readonly unsized?: Wording;
}

export function wordingOf(name: string): Wording {
  const plain = name
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .toLowerCase()
    .replace(/(?<=\S\s+)(?:i{1,3}|iv)$/, (numeral) => String(ROMAN.indexOf(numeral) + 1));
  const unsized = SIZE.test(plain) ? wordingOf(plain.replaceAll(new RegExp(SIZE, "gu"), " ")) : undefined;
  const words = plain.match(/[\p{L}\p{M}]+/gu) ?? [];
  return { words, numbers: (plain.match(/\d+/g) ?? []).map(Number), letters: words.join(""), unsized };
}

/** One name says nothing that the other does not: it has fewer words, shorter ones, initials, or a typing error. */
export function mayBeOne(first: Wording, second: Wording): boolean {
  if (isWithin(first, second) || isWithin(second, first)) return true;
  // The "50t crane" may be the "Mobile crane", and is not the "80t crane".
  const isOneSized = (first.unsized === undefined) !== (second.unsized === undefined);
  return isOneSized && mayBeOne(first.unsized ?? first, second.unsized ?? second);
}

function isWithin({ words, numbers, letters }: Wording, full: Wording): boolean {
  const spare = [...full.numbers];
  for (const number of numbers) {
    const index = spare.indexOf(number);
    if (index < 0) return false;
    // Among the same words, a number's place counts: "Bay 1 of hall 2" is not "Bay 2 of hall 1".
    if (letters === full.letters) spare.splice(0, index + 1);
    else spare.splice(index, 1);
  }
  if (letters === full.letters) return letters !== "" && (letters.length > 1 || numbers.length > 0);
  if ((letters.length >= SHORTEST_PART || IDEOGRAPHS.test(letters)) && full.letters.includes(letters)) return true;
  if (full.words.length > 1 && letters === full.words.map((word) => word[0]).join("")) return true;
  const left = [...full.words];
  let hasStem = false;
  for (const word of words.toSorted((a, b) => b.length - a.length)) {
    const index = left.includes(word) ? left.indexOf(word) : left.findIndex((other) => isFormOf(word, other));
    if (index < 0) return false;
    const [other = ""] = left.splice(index, 1);
    hasStem ||= word === other ? word.length > 1 : Math.min(word.length, other.length) >= SHORTEST_STEM;
  }
  return hasStem;
}

const consonantsOf = (word: string) => word.replace(/(?!^)[aeiou]/g, "");

function isFormOf(word: string, other: string): boolean {
  if (other.startsWith(word) || (word.startsWith(other) && word.length - other.length <= 2 && other.length > 2))
    return true;
  if (word.length >= SHORTEST_STEM && word === consonantsOf(other)) return true;
  if (Math.max(word.length, other.length) < SHORTEST_MISTYPED || Math.abs(word.length - other.length) > 1) return false;
  // "Crain" is two letters from "crane", and sounds the same.
  if (consonantsOf(word).length >= SHORTEST_STEM && consonantsOf(word) === consonantsOf(other)) return true;
  let index = 0;
  while (word[index] === other[index]) index++;
  const endsAlike = (skipped: number, otherSkipped: number) =>
    word.slice(index + skipped) === other.slice(index + otherSkipped);
  const isSwap = word[index] === other[index + 1] && word[index + 1] === other[index] && endsAlike(2, 2);
  return isSwap || endsAlike(1, 1) || endsAlike(1, 0) || endsAlike(0, 1);
}
