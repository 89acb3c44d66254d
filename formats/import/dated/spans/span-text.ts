// Lengths of time as planners type them: `4 days`, `2w`, `56d 5h`, `1,5 Tage`, `3 edays`.
import type { Span } from "../plan.ts";

const DAYS_IN_A_MONTH = 20;
const ELAPSED_DAYS_IN_A_MONTH = 30;

export type TimeUnit = "minutes" | "hours" | "days" | "weeks" | "months";

const UNIT_WORDS: Readonly<Record<TimeUnit, string>> = {
  minutes: `m mn min mins minute minutes minuto minutos minuten minuti minuut мин минут minut minuty dk dakika menit phút
    分 分钟 分鐘 분`,
  hours: `h hr hrs hour hours hora horas heure heures std stunde stunden ora ore u uur uren ч час часа часов часы godz godzina
    godziny godzin sa saat jam giờ 小时 小時 工时 時間 시간`,
  days: `d dy dys day days wd workday workdays workingday workingdays businessday businessdays dia dias diasúteis diashábiles
    j jr jrs jour jours joursouvrés t tg tag tage tagen at arbeitstag arbeitstage werktage g gg giorno giorni dag dagen werkdagen
    д дн день дня дней дни dzień dni gün işgünü hari harikerja ngày 天 日 日間 工作日 个工作日 個工作日 工作天 営業日 人日 人天 일 日数 天数 일수`,
  weeks: `w wk wks week weeks sem sems sm semana semanas semaine semaines wo woche wochen settimana settimane weken н нед неделя
    недели недель tydz tydzień tyg tygodnie tygodni hf hafta minggu pekan tuần 周 週 週間 星期 주`,
  months: `mo mon mons mth mths month months ms mes meses mois monat monate monaten mese mesi maand maanden мес месяц месяца
    месяцев mies miesiąc miesiące miesięcy ay bulan tháng 月 个月 個月 ヶ月 か月 カ月 개월`,
};
const UNITS = new Map(
  Object.entries(UNIT_WORDS).flatMap(([unit, words]) =>
    words.split(/\s+/).map((word) => [wordOf(word), unit as TimeUnit]),
  ),
);
/** How each language marks elapsed time around a unit. */
const ELAPSED =
  /^(?:elapsed|calendar|kalender|e|f)(.+)$|^(.+?)(?:ecoulee?s?|calendaires?|naturales|corridos|kalendarzowych|transcurrid[oa]s?|t|e)$/;

/** In lower case, without accents, and with nothing but letters and digits. */
export function wordOf(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[ıłđ]/g, (letter) => "ild".charAt("ıłđ".indexOf(letter)))
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export const timeUnitOf = (text: string): TimeUnit | undefined => UNITS.get(wordOf(text));

function spanOf(amount: number, unit: TimeUnit, elapsed = false): Span {
  if (unit === "hours") return { minutes: amount * 60, elapsed };
  if (unit === "months") return { days: amount * (elapsed ? ELAPSED_DAYS_IN_A_MONTH : DAYS_IN_A_MONTH), elapsed };
  return { [unit]: amount, elapsed };
}

/** A number alone is in the `usual` unit. A question mark, for an estimate, is ignored. */
export function parseSpan(
  written: string,
  usual?: TimeUnit,
  numberOf: (text: string) => number = (text) => Number(text.replace(",", ".")),
): Span | undefined {
  const text = written.normalize("NFKC").replace(/\?|^~/g, "").trim();
  if (/^\d[\d.,]*e[-+]?\d{1,2}$/i.test(text))
    return usual && Number.isFinite(numberOf(text)) ? spanOf(numberOf(text), usual) : undefined;
  const [, hours, minutes] =
    /^(\d+):([0-5]\d)(?::00)?(?: ?h)?$/i.exec(text) ?? /^(\d+) ?h ?([0-5]\d)$/i.exec(text) ?? [];
  if (hours !== undefined) return { minutes: Number(hours) * 60 + Number(minutes) };
  const iso = /^P(?:([\d.]+)W)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/i.exec(text);
  if (iso !== null && /\d/.test(text)) {
    const [weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = iso.slice(1).map((part) => Number(part ?? 0));
    const span = { weeks, days, minutes: hours * 60 + minutes + seconds / 60 };
    return Object.values(span).every(Number.isFinite) ? span : undefined;
  }

  const parts = [...text.matchAll(/(\d(?:[\d.,]*\d)?|[.,]\d+)\s*([^\d]*?)[\s,]*(?=\d|$)/gy)];
  if (parts.length === 0) return undefined;
  const span = { weeks: 0, days: 0, minutes: 0, elapsed: false };
  for (const [, number = "", word = ""] of parts) {
    if (/[^\p{L}\p{M}\s.()-]|-$/u.test(word)) return undefined;
    const [, prefixed, suffixed] = timeUnitOf(word) ? [] : (ELAPSED.exec(wordOf(word)) ?? []);
    const unit = word === "" && parts.length === 1 ? usual : timeUnitOf(prefixed ?? suffixed ?? word);
    const amount = numberOf(number);
    if (unit === undefined || !Number.isFinite(amount)) return undefined;
    span.elapsed ||= (prefixed ?? suffixed) !== undefined;
    const { weeks = 0, days = 0, minutes = 0 } = spanOf(amount, unit, span.elapsed);
    Object.assign(span, { weeks: span.weeks + weeks, days: span.days + days, minutes: span.minutes + minutes });
  }
  return span;
}
