// A table of resources: their capacities, rates and periods, or only their ids and names.

import { counted, quote } from "../../../base/text.ts";
import { DAY_MINUTES, type Moment } from "../../../model/time/calendar/dates.ts";
import type { Notes } from "../../import/dated/notes.ts";
import { timeUnitOf, wordOf } from "../../import/dated/spans/span-text.ts";
import { fail } from "../../import/draft.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { isNo, isPlaceholder, isTotal } from "../cells/cell-words.ts";
import { splitList } from "../cells/list-text.ts";
import { type NumberReader, numberReader, unitsOf } from "../cells/numbers.ts";
import { endsIn } from "../cells/range-text.ts";
import { isDate, isNumber } from "../columns/cell-kinds.ts";
import { clearlySuggests, headerWordsOf, suggests } from "../columns/header-words.ts";
import { isOwner, isResourceWord } from "../columns/other-words.ts";
import { CALENDAR_WORDS } from "../dates/calendar-table.ts";
import { DateReader } from "../dates/dates.ts";
import { HEADER_ROWS } from "../headers/header-row.ts";
import { findColumns, type NamedColumns } from "../headers/named-columns.ts";
import { wordsIn } from "../headers/vocabulary.ts";
import { cellOf, plainText, type Row, type Table } from "../tables/table.ts";
import { isCount, moveCostIn, moveTimeIn, namesListedIn, namesUnits, skillsIn, unitNamesIn } from "./plant-cells.ts";
import { weekdaysIn, weekIn } from "./resource-time.ts";
import type { SheetResources } from "./sheet-resources.ts";

const NAMES = `resourcename resource resources name nombredelrecurso recurso nombre nomdelaressource ressource nom ressourcenname
  bezeichnung risorsa nomerisorsa nomedorecurso nome naam ресурс названиересурса название zasób nazwazasobu nazwa kaynak kaynakadı
  sumberdaya tàinguyên 资源名称 资源 名称 リソース名 リソース 名前 자원이름 자원 이름`;
const CAPACITIES = `capacity maxunits maximumunits availability available unitsavailable availableunits limit max units quantity qty count
    capacidad capacidadmaxima disponibilidad cantidad capacite capacitemax disponibilite quantite kapazitat kapazitaet
    maxeinheiten maxeinh verfugbarkeit anzahl menge capacita unitàmax capacidade unidmáximas capaciteit maxeenheden максединиц
    доступность maksjednostek dostępność kapasite kapasitas côngsuất 最大单位 容量 最大単位数 최대단위`;
const RESOURCE_WORDS = {
  name: `${NAMES} id`,
  capacity: CAPACITIES,
  rate: "hourlyrate stdrate standardrate rate costunit costperhour tasaestandar tauxstandard txstandard standardsatz stundensatz",
  type: "type kind tipo art typ тип",
  from: "from availablefrom start desde du von",
  to: "to until availableto finish end hasta au bis",
  shared: "shared compartido partage partagee geteilt",
  aliases: "alsocalled aliases",
  days: `${CALENDAR_WORDS.days} days`,
  hours: CALENDAR_WORDS.hours,
  skills: "skills skill",
  units: "units unit",
  moveTime: "movetime",
  moveCost: "movecost",
};
const NAME_WORDS = {
  id: "rsrcshortname resourceid id",
  name: `rsrcname ${NAMES}`,
  type: `rsrctype ${RESOURCE_WORDS.type}`,
};

export const isMaterialType = (text: string): boolean =>
  /^(materiale?|rt_mat|mat[ée]riel|материальный|consommable|consumable|non-?renewable|cost[oe]?|co[uû]t|kosten)$/i.test(
    text,
  );

function isOfTasks(title: string): boolean {
  const header = headerWordsOf(title);
  // "Hours per day" may be a capacity.
  const isDuration = /\/|per/i.test(title) ? clearlySuggests(header, "duration") : suggests(header, "duration");
  return (header.isKnown && (isDuration || suggests(header, "predecessors"))) || /^\s*(task|activity)/i.test(title);
}

/** "Name" or "Resource", which do not say that the rows are tasks. */
export const isHeaderOfNames = (title: string): boolean => wordsIn(NAMES).map(wordOf).includes(wordOf(title));

/** Unlike "Quantity" or "Units", no task has this. */
const CAPACITY = /^\s*([ck]apa[csz]|max\W*units|availability)/i;

const isClearlyOfTasks = (title: string) =>
  clearlySuggests(headerWordsOf(title), "duration", "predecessors") || /^\s*(task|activity)/i.test(title);

export function findResourceTable(table: Table) {
  const top = table.rows.slice(0, HEADER_ROWS);
  // Under such headers, "Hours" or "Working days" are no durations.
  const isClear = (columns: Partial<Record<string, number>>, titles: readonly string[]) =>
    (CAPACITY.test(titles[columns.capacity ?? -1] ?? "") ||
      (columns.aliases ?? columns.moveTime ?? columns.moveCost) !== undefined ||
      // A task needs skills too, and has a length or dates.
      (columns.skills !== undefined &&
        ((columns.from ?? columns.to) === undefined || /^\s*resource/i.test(titles[columns.name ?? -1] ?? "")) &&
        !titles.some(isOfTasks)) ||
      (columns.days !== undefined && top.some((row) => weekdaysIn(plainText(row, columns.days))))) &&
    !titles.some(isClearlyOfTasks);
  const people = top
    .flatMap(({ cells }) => cells.slice(0, 2))
    .filter((title) => [headerWordsOf(title).words].some((words) => isResourceWord(words) || isOwner(words)));
  return (
    findColumns(
      table,
      RESOURCE_WORDS,
      (columns, titles) =>
        columns.name !== undefined &&
        ((columns.capacity !== undefined && !titles.some(isOfTasks)) || isClear(columns, titles)),
    ) ??
    findColumns(
      table,
      { ...RESOURCE_WORDS, name: ["resource", ...people.map(wordOf)].join(" ") },
      (columns, titles) => columns.name !== undefined && isClear(columns, titles),
    )
  );
}

/** Reads the ids and the types from a table that is known to be of resources by its name or its place. */
export function readResourceNames(table: Table, resources: SheetResources): boolean {
  if (!table.isBelow && !/^(rsrc|res?sources?([ _]table)?|recursos|ressourcen)$/i.test(table.at.sheet ?? ""))
    return false;
  const found = findColumns(table, NAME_WORDS, ({ name }, titles) => name !== undefined && !titles.some(isOfTasks));
  for (const { id, name, type } of found?.rows.map(found.fieldsOf) ?? []) {
    if (id !== "" && name !== "") resources.namesById.set(id, name);
    if (isMaterialType(type)) resources.addMaterial(name);
  }
  return found !== undefined;
}

/** A row with dates gives a period of the resource of that name. */
export function readResourceTable(
  { columns: all, header, rows }: NamedColumns<keyof typeof RESOURCE_WORDS>,
  resources: SheetResources,
  options: PlanOptions,
  notes: Notes,
): void {
  resources.isListed = true;
  const isIgnored = (index: number) =>
    options.columns?.ignore?.some((title) => wordOf(title) === wordOf(plainText(header, index)));
  const columns: typeof all = Object.fromEntries(
    Object.entries(all).filter(([key, index]) => ["name", "capacity", "from", "to"].includes(key) || !isIgnored(index)),
  );
  const textsOf = (...keys: (keyof typeof columns)[]) =>
    keys.flatMap((key) => rows.map((row) => cellOf(row, columns[key])));
  const countWords = { count: CAPACITIES.replace(" units ", " ") };
  const { count } = findColumns({ rows: [header] }, countWords, () => true)?.columns ?? {};
  const counts = count === undefined ? undefined : rows.map((row) => cellOf(row, count));
  if (namesUnits(textsOf("units"), counts)) columns.capacity = count ?? columns.capacity;
  else columns.units = undefined;
  const numberOf = numberReader(textsOf("capacity", "rate", "moveCost"));
  const sign = capacitySignOf(header, columns.capacity, textsOf("capacity"));
  const moveUnit = headerWordsOf(plainText(header, columns.moveTime)).unit ?? "days";
  const dates = new DateReader(textsOf("from", "to"), options);
  for (const [index, title] of header.cells.entries()) {
    if (Object.values(columns).includes(index) || /^\s*(id)?\s*$/i.test(title)) continue;
    if (!isIgnored(index)) requireTimeless(header, rows, index);
    notes.routine.add(header.at, "these columns of resources are not read", quote(title));
  }
  for (const row of rows) {
    const { at } = row;
    const textOf = (key: keyof typeof columns) => [cellOf(row, columns[key])].find((text) => !isPlaceholder(text));
    // MS Project lists its stand-in for unassigned work with the id 0 and no name.
    if (cellOf(row, columns.name) === "" && cellOf(row, 0) === "0") continue;
    const name = cellOf(row, columns.name) || fail(at, "this resource has no name");
    if (row.cells.slice(header.cells.length).some((cell) => cell.trim()) && at.sheet === undefined)
      fail(at, `this row has ${row.cells.length} cells, and the header has ${header.cells.length}`);
    if (isMaterialType(textOf("type") ?? "")) resources.addMaterial(name);
    if (isTotal(name) || resources.isMaterial(name)) continue;
    const [from, to] = [textOf("from"), textOf("to")].map((text): Moment | undefined =>
      text === undefined ? undefined : dates.read(text, at),
    );
    const end = to !== undefined && !/\d:\d\d/.test(textOf("to") ?? "") ? to + DAY_MINUTES : to;
    if (from !== undefined && end !== undefined && end <= from)
      fail(at, `this period of ${quote(name)} ends before it begins`);
    const period = (from ?? end) === undefined ? undefined : { from, to: end };
    const units = isCount(textOf("units") ?? "") ? [] : unitNamesIn(textOf("units"));
    const stated = units.length > 0 && count === undefined ? undefined : textOf("capacity")?.replace(/(?<=\d)$/, sign);
    const capacity = capacityIn(stated, name, row, numberOf);
    if (period && units.length > 0) {
      if (capacity !== 0) fail(at, "a row with units and dates gives their time away, so it needs a capacity of 0");
      for (const unit of units) resources.list(unit, at, 0, period);
      continue;
    }
    if (units.length > 0 && units.length !== (capacity ?? units.length))
      fail(at, `${quote(name)} has a capacity of ${capacity}, but ${counted(units.length, "name")} of units`);
    const skills = skillsIn(textOf("skills") ?? "", at, numberOf);
    const resource =
      units.length > 0 || (skills.length > 0 && capacity === undefined && !period)
        ? resources.addUnits(name, at, units)
        : resources.list(name, at, capacity, period);
    if (skills.length > 0) resource.skills = [...(resource.skills ?? []), ...skills];
    const [moveTime, moveCost] = [textOf("moveTime"), textOf("moveCost")];
    if (moveTime) resources.set(resource, "moveTime", moveTimeIn(moveTime, moveUnit, at), at);
    if (moveCost) resources.set(resource, "moveCost", moveCostIn(moveCost, at, numberOf), at);
    const [, rate, per = "h"] = /^[^\d-]*(\d[\d.,]*)[^/\d]*(?:\/\s*(.*))?$/s.exec(textOf("rate") ?? "") ?? [];
    if (rate !== undefined && timeUnitOf(per) === "hours") resource.hourlyRate = numberOf(rate, at) || undefined;
    else if (textOf("rate") !== undefined)
      notes.add(at, "a rate that is not per hour is not read, so the resource costs nothing", quote(name));
    resource.local ||= isNo(textOf("shared") ?? "");
    for (const alias of namesListedIn(textOf("aliases"))) resources.addAlias(resource, alias, at);
    const [days, hours] = [textOf("days"), textOf("hours")];
    if ((days ?? hours) !== undefined) resources.setWeek(resource, weekIn(days, hours, at), at);
  }
}

const REMARK_WORDS = 12;

/** A column of dates or weekdays may say when the resources are away. */
function requireTimeless(header: Row, rows: readonly Row[], index: number): void {
  const texts = rows.map((row) => plainText(row, index)).filter((text) => !isPlaceholder(text));
  const title = plainText(header, index);
  const isOfDays = headerWordsOf(title).unit === "days";
  const isOfWeekdays = (text: string) => (weekdaysIn(text)?.size ?? 0) > (isOfDays ? 0 : 1);
  const isDays = (text: string) => isDate(endsIn(splitList(text, ";")[0] ?? "")[0]);
  // Within a remark, "3/4" or "2.5" is no date.
  const tellsDays = (text: string) =>
    text
      .split(/\s+/, REMARK_WORDS)
      .map((_, first, words) => words.slice(first).join(" "))
      .some((rest) => /\p{L}{3}.*\d|\d.*\p{L}{3}|\d{4}/u.test(rest) && isDays(rest));
  const sample = texts.slice(0, HEADER_ROWS);
  if (texts.length > 0 && (sample.every((text) => isDays(text) || isOfWeekdays(text)) || sample.some(tellsDays)))
    fail(
      header.at,
      `${quote(title)} may say when the resources work. Head their weekdays "Working days", and give time away as a row with From, To and a capacity of 0; or give --columns ${quote(`ignore=${title}`)}`,
    );
}

/** What follows a bare number in the column of capacities. Taken for units, 50 percent or 20 hours would limit nothing. */
function capacitySignOf(header: Row, index: number | undefined, texts: readonly string[]): string {
  const title = plainText(header, index);
  if (/%|percent/i.test(title)) return "%";
  const numbers = texts.filter(isNumber).map(Number);
  if (numbers.length > 0 && headerWordsOf(title).words.some((word) => timeUnitOf(word) === "hours"))
    fail(header.at, `${quote(title)} gives hours; give the capacity in units, like 1 for full time or 50% for half`);
  const mayBePercent = /^availability|^max\W*units/i.test(title) && numbers.every((each) => each % 5 === 0);
  if (mayBePercent && Math.max(...numbers) === 100)
    fail(header.at, `${quote(title)} may give units or percentages; add a % sign, or head the column "Capacity"`);
  return "";
}

function capacityIn(text: string | undefined, name: string, { at }: Row, numberOf: NumberReader): number | undefined {
  if (text === undefined) return undefined;
  // The capacity may be followed by what it counts, as in "3 Programmers".
  const [, figure, noun = ""] = /^([\d.,]+)\s+(\p{L}.*)$/su.exec(text) ?? [];
  const hasNoun = figure !== undefined && !timeUnitOf(noun.split(/[\s/]/)[0] ?? "");
  const capacity = unitsOf(hasNoun ? figure : text, at, numberOf);
  return Number.isNaN(capacity)
    ? fail(at, `the capacity of ${quote(name)} must be like 2, 0.5 or 200%, not ${quote(text)}`)
    : capacity;
}
