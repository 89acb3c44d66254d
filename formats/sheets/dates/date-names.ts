// The names of months and weekdays, in the languages whose headers are known.
import { wordOf } from "../../import/dated/spans/span-text.ts";

const LOCALES = ["en", "es", "fr", "de", "it", "pt", "nl", "ru", "pl", "tr", "id", "vi", "zh", "ja", "ko"];
/** Common short forms that Intl does not produce. */
const OTHER_MONTHS = { mrz: 3, maerz: 3, ags: 8, agt: 8, nop: 11 };

type Kind = "month" | "weekday";

/** One way to write all months or all weekdays, from January or Monday. */
interface NameSet {
  readonly names: readonly string[];
  readonly words: readonly string[];
}

const cache = new Map<string, NameSet[]>();

function nameSetsOf(kind: Kind, locale: string): NameSet[] {
  const known = cache.get(kind + locale);
  if (known !== undefined) return known;
  // Beside a day, Polish and Russian decline the month.
  const styles: Intl.DateTimeFormatOptions[] =
    kind === "month"
      ? [{ month: "short", day: "numeric" }, { month: "long", day: "numeric" }, { month: "long" }]
      : [{ weekday: "short" }, { weekday: "long" }];
  const sets = styles.map((style) => {
    const format = new Intl.DateTimeFormat(locale, { ...style, timeZone: "UTC" });
    const names = Array.from({ length: kind === "month" ? 12 : 7 }, (_, index) => {
      const date = kind === "month" ? Date.UTC(2024, index) : Date.UTC(2024, 0, index + 1);
      const name = format.formatToParts(date).find(({ type }) => type === kind)?.value ?? "";
      return name.replace(/\.$/, "").replace(/^Sept$/, "Sep");
    });
    return { names, words: names.map(wordOf) };
  });
  cache.set(kind + locale, sets);
  return sets;
}

const numbersByWord = new Map<string, ReadonlySet<number>>();

/** The numbers, from 1, of the months or weekdays that this word names or abbreviates. */
export function numbersNamed(kind: Kind, text: string): ReadonlySet<number> {
  const word = wordOf(text);
  const known = numbersByWord.get(kind + word);
  if (known !== undefined) return known;
  const canAbbreviate = word.length >= (kind === "month" ? 3 : 2);
  const matches = (name: string) => word !== "" && (name === word || (canAbbreviate && name.startsWith(word)));
  const numbersIn = (locale: string) =>
    nameSetsOf(kind, locale).flatMap(({ words }) => words.flatMap((name, index) => (matches(name) ? index + 1 : [])));
  // Loading a locale takes a few milliseconds, and no other language uses an English month name for another month.
  const english = kind === "month" || word.length > 2 ? numbersIn("en") : [];
  const others = kind === "month" ? Object.entries(OTHER_MONTHS).filter(([name]) => name === word) : [];
  const numbers = new Set(
    english.length > 0 ? english : [...LOCALES.flatMap(numbersIn), ...others.map(([, month]) => month)],
  );
  if (numbersByWord.size < 10_000) numbersByWord.set(kind + word, numbers);
  return numbers;
}

/** The name of month or weekday `number`, in the language, length and letter case of `example`. */
export function nameLike(kind: Kind, number: number, example: string, otherWords: readonly string[]): string {
  const word = wordOf(example);
  const knows = (locale: string, text: string) =>
    (["month", "weekday"] as const).some((each) =>
      nameSetsOf(each, locale).some(({ words }) => words.includes(wordOf(text))),
    );
  // "May" and "mars" are both short and long, so their length decides.
  const lengthOf = ({ words }: NameSet) => words.join("").length * (word.length > 3 ? -1 : 1);
  // "März" shows that "Mo" is German.
  const sets = LOCALES.toSorted(
    (a, b) => otherWords.filter((text) => knows(b, text)).length - otherWords.filter((text) => knows(a, text)).length,
  ).flatMap((locale) => nameSetsOf(kind, locale).toSorted((a, b) => lengthOf(a) - lengthOf(b)));
  const set =
    sets.find(({ words }) => words.includes(word)) ??
    sets.find(({ words }) => words.some((each) => each.startsWith(word)));
  const name = (set ?? sets[0])?.names[number - 1] ?? "";
  if (example.length > 1 && example === example.toUpperCase()) return name.toUpperCase();
  return example === example.toLowerCase() ? name.toLowerCase() : name.charAt(0).toUpperCase() + name.slice(1);
}
