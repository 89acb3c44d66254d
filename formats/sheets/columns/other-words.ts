// Words in a header that tell what kind of thing a column holds, where it has no role in a task list.
import { wordOf } from "../../import/dated/spans/span-text.ts";
import { wordsIn } from "../headers/vocabulary.ts";

/** Whether one of a header's words is among these, or is its plural. Chinese, Japanese and Korean have no spaces. */
function anyOf(text: string): (words: readonly string[]) => boolean {
  const known = new Set(wordsIn(text).map(wordOf));
  const unspaced = [...known].filter(isUnspaced);
  return (words) =>
    [...words, words.join("")].some(
      (word) =>
        [word, word.replace(/s$/, ""), word.replace(/e[sn]$/, "")].some((each) => known.has(each)) ||
        unspaced.some((each) => word.includes(each)),
    );
}

export function isUnspaced(word: string): boolean {
  return /[\p{sc=Han}\p{sc=Katakana}\p{sc=Hiragana}\p{sc=Hangul}]/u.test(word);
}

/** Money, risk, results of an earlier calculation, dates of record keeping: nothing that a schedule is made from. */
export const isUnrelated =
  anyOf(`cost price budget rate value amount revenue profit usd eur priority prio delay overdue gap sequence slack float variance deviation
  risk probability weight point score rank order complexity difficulty severity importance impact critical buffer crash optimistic
  pessimistic best worst min max minimum maximum late latest baseline actual remaining spent logged created creation updated
  modified last es ef ls lf tf ff type category group color colour email url link note comment remark version sprint quarter year
  floor zone area qty quantity unnamed allocation utilization costo coste custo cout kosten koszt precio preis prix presupuesto
  prioridad prioridade priorité priorität priorytet holgura folga marge puffer real réel réelle reale retard atraso retraso peso riesgo risco cantidad quantité menge
  стоимость приоритет maliyet öncelik biaya bobot prioritas chiphí 成本 费用 优先 备注 实际 実績 優先 備考 비용 우선 비고 실제`);

/** Who answers for a task. One person can answer for several tasks at once, so this is not a resource. */
export const isAccountable =
  anyOf(`owner lead leader responsible accountable coordinator manager reporter creator author
  department responsable responsável responsabile verantwortlich verantwoordelijke eigenaar ответственный
  odpowiedzialny sorumlu pic penanggungjawab phụtrách 负责人 負責人 코디네이터`);

/** These may as well do the work. */
const isInvolved = anyOf("who person member team role 担当 담당");

export const isOwner = (words: readonly string[]): boolean => isAccountable(words) || isInvolved(words);

export const isEquipment = anyOf(`machine equipment crane excavator digger truck loader bulldozer mixer pump
  forklift rig scaffold vehicle bench lab kiln oven furnace lathe mill press cnc robot printer scanner server gpu tractor
  grader roller paver hoist lift van lorry barge dock bay compressor generator drill chamber
  grúa grue kran bagger gru guindaste kraan кран dźwig vinç`);

const isWorker = anyOf(`resource res crew gang worker workforce manpower labor labour labourer laborer staff people
  personnel men headcount fte team operator engineer eng developer dev designer tester qa analyst architect manager scientist
  specialist technician programmer consultant writer carpenter electrician plumber mason painter welder fitter joiner roofer
  driver helper foreman surveyor mechanic installer nurse doctor surgeon
  inspector supervisor plasterer bricklayer glazier tiler decorator rigger machinist chemist editor artist intern employee
  contractor recurso ressource risorsa obrero trabajador cuadrilla equipo ingeniero ouvrier
  équipe ingénieur arbeiter mitarbeiter personal operai operaio pedreiro servente trabalhador
  ploeg ресурс рабочие бригада zasób pracownicy kaynak işçi pekerja tukang côngnhân nhânlực 资源 人数
  工人 人力 人員 作業員 인원 인력`);

/** People and machines, whose number a column may give. */
export const isResourceWord = (words: readonly string[]): boolean => isWorker(words) || isEquipment(words);
