// Words that stand in the cells of a table.
import { wordOf } from "../../import/dated/spans/span-text.ts";
import { wordsIn } from "../headers/vocabulary.ts";

function oneOf(words: string): (text: string) => boolean {
  const known = new Set(wordsIn(words).map(wordOf));
  return (text) => text.length < 30 && !/\d\W|\W\d/.test(text) && known.has(wordOf(text));
}

const isYesWord = oneOf("y yes true 1 x si oui vrai j ja wahr verdadero sim vero waar да tak evet ya có 是 はい 예");
export const isYes = (text: string): boolean => isYesWord(text) || /^[✓✔☑✅√●]\ufe0f?$/u.test(text);
export const isNo = oneOf(
  "n no false 0 non faux nein falsch falso não nee onwaar нет nie hayır tidak không 否 いいえ 아니요",
);
export const isTotal =
  oneOf(`total totals totale totales grandtotal subtotal sum summe gesamt suma somme totaal итого всего razem
  toplam jumlah tổng tổngcộng 合计 总计 合計 합계`);
export const isFinished =
  oneOf(`done complete completed finished closed resolved completado completada terminado terminada
  finalizado hecho terminé terminée fait erledigt abgeschlossen fertig concluído concluída feito completato voltooid gereed
  выполнено завершено готово zakończone ukończone tamamlandı selesai hoànthành 已完成 完成 完了 완료`);
export const isCancelled =
  oneOf(`inactive cancelled canceled wontdo cancelado cancelada annulé annulée storniert abgebrochen
  annullato geannuleerd отменено anulowane iptal dibatalkan đãhủy 已取消 中止 취소`);
export const isMilestoneType =
  oneOf(`milestone startmilestone finishmilestone hito jalon meilenstein marco mijlpaal веха 里程碑
  マイルストーン 마일스톤`);

export const isSummaryType = oneOf("summary summarytask phase group section header fase resumen sammelvorgang");

const EMPTY =
  /^([-–—−/?]*|n\/?a|n\.a\.|none|null|nil|nan|nat|tb[dc]|keine?r?|aucune?|ningun[oa]|nessun[oa]|nenhuma?|geen|нет данных|brak|yok|无|無|なし|없음|\[\]|\{\})$/i;

/** What people put in a cell that has no value. */
export const isPlaceholder = (text: string): boolean => EMPTY.test(text);

/** The four types of link in English, German, French, Spanish, Italian, Portuguese, Dutch, Russian and Polish. */
export const LINK_CODES = {
  FS: "FS EA FD FC FI TI EB ОН ZR",
  SS: "SS AA DD CC II BB НН RR",
  FF: "FF EE TT ОО ZZ",
  SF: "SF AE DF CF IF IT BE НО RZ",
} as const;
