// The usual headers of a task list. Letter case, accents, spaces and punctuation do not count.
// Where two columns have one role, the earlier word wins. A word that ends in "?" has other meanings too, so it
// counts only if the cells confirm it and no other column has the role.

export const TASK_WORDS = {
  id: `id taskid activityid tid actid activitycode taskcode taskno tasknumber activityno activitynumber no nr n num number
    numero nummer code codigo idtarea iddetarea idactividad idtache notache ntache vorgangsnr vorgangsnummer vorgangsid
    kennung lfdnr ref key issuekey jobid item uid uniqueid ид номер код codice lp sıra sırano kod kode nomor stt mã
    序号 编号 編號 标识号 任务编号 代号 番号 項番 번호 순번 sn? sno? srno? slno? index? serial?`,
  name: `taskname activityname name task tasks activity activities title nombredetarea nombredelatarea nombredeactividad
    nombredelaactividad nombre tarea tareas actividad actividades nomdelatache nomdetache nomtache nom tache taches activite
    libelle intitule vorgangsname vorgang aufgabe aufgabenname aktivitat tatigkeit bezeichnung arbeitspaket nome attivita
    nomeattivita tarefa nomedatarefa atividade taak taaknaam naam названиезадачи название задача job workpackage
    subtask subtasks subtarea subtarefa tarefas atividades compito activiteit наименование наименованиеработ работа
    nazwazadania zadanie nazwa czynność görevadı görev faaliyet aktivite işadı namatugas tugas kegiatan namakegiatan
    aktivitas pekerjaan uraianpekerjaan têncôngviệc côngviệc nhiệmvụ têntácvụ hạngmục 任务名称 任務名稱 任务 任務 工作名称
    名称 名稱 活动 工序 タスク名 タスク 作業名 作業 工程 名前 작업이름 작업명 작업 업무 태스크 이름 primarycolumn
    uppgift aktivitet oppgave opgave tehtävä завдання משימה المهمة النشاط
    taskdescription activitydescription description descripcion designation beschreibung
    summary? item? feature? deliverable? milestone? subject? story? step? operation? process? event? action? work? topic?
    label? text? module? phase? stage? fase? etapa? étape? todo? descrição? descrizione? omschrijving? описание? opis? açıklama? uraian?
    nama? nộidung? 描述? 内容? 項目? 项目? 내용?`,
  duration: `duration dur originalduration plannedduration estimatedduration expectedduration taskduration activityduration
    atcompletionduration duracion duree dauer durata duracao duur длительность продолжительность czastrwania süre süresi durasi thờilượng 工期
    持续时间 期間 所要日数 기간 소요일 doorlooptijd baselineduration
    varaktighet varighet varighed kesto тривалість משך المدة
    expected? mostlikely? mostprobable? likely? estimate? estimated? originalestimate? time? length? tiempo? temps? zeit? tempo? prazo?
    tijd? срок? czas? waktu? lama? thờigian? sốngày? 天数? 日数? 일수? 工数? effort? work? aufwand? esfuerzo? esforço?`,
  remaining: "remainingduration remaining? duraciónrestante duréerestante verbleibendedauer",
  predecessors: `predecessors predecessor pred preds predecessorid predecessorids predecessortaskids predecessortasks predecessordetails
    immediatepredecessors immediatepredecessor precededby precedence precedents dependencies dependency dependson depends
    deps after prerequisites prerequisite blockedby inwardissuelinkblocks predecesoras predecesores predecesora predecesor
    precedentes antecesores antecesor antecesoras precedencia precedencias dependencias dependencia dependede predecesseurs predecesseur antecedents antecedent anteriorites
    tachesanterieures dependances dependance vorganger vorgaenger abhangigkeiten abhaengigkeiten abhangigvon predecessori
    dipendenze predecessoras predecessora predecessores antecessoras voorgangers voorafgaandetaken afhankelijkheden
    предшественники предшественник зависимости poprzedniki poprzednik zależności öncüller öncül bağımlılıklar pendahulu
    ketergantungan côngviệctrước tiềnnhiệm phụthuộc 前置任务 前置任務 紧前工作 紧前工序 前置 依赖 先行タスク 先行作業 先行
    依存 선행작업 선행 requires? previous? prev? prereq? prereqs? dep? follows?`,
  successors: `successors successor successordetails succ blocking blocks outwardissuelinkblocks neededby sucesoras sucesores successeurs
    nachfolger successori sucessoras opvolgers последователи następniki ardıllar penerus côngviệcsau 后续任务 紧后工作
    後続タスク 후속작업 next?`,
  linkType: `linktype dependencytype relationship relationshiptype relationtype relation typedelien tipodevinculo
    anordnungsbeziehung`,
  lag: "lag lagtime desfase posposicion decalage zeitabstand",
  maxLag: "maxlag maximumlag",
  interruptible: "interruptible interruptable",
  resources: `resourcenames resources resource resourcename resourcedemand resourcerequirements resourcesrequired
    requiredresources resourceneeds needs demand demands assignedto assignee assignees assigned workers crew equipment staff
    nombresdelosrecursos nombresderecursos recursos recurso asignadoa nomsressources nomsdesressources ressources ressource
    affectea ressourcennamen ressourcen zugewiesenan risorse nomirisorse risorsa nomesdosrecursos atribuídoa resourcenamen
    middelen toegewezenaan ресурсы ресурс названияресурсов nazwyzasobów zasoby zasób kaynakadları kaynaklar kaynak sumberdaya
    namasumberdaya tàinguyên nguồnlực 资源名称 資源名稱 资源 資源 リソース名 リソース 자원이름 자원 리소스`,
  units: "units resourceunits assignmentunits unidades unites einheiten resourceallocation? allocation?",
  /** GanttProject's `resource id:percent` pairs. */
  loads: "assignments?",
  ownResources: "ownresources localresources",
  project:
    "project projectid projectname proyecto projet projekt progetto projeto проект proje proyek dựán プロジェクト 프로젝트",
  level: `outlinelevel level indent indentlevel niveldeesquema nivel niveauhierarchique niveau gliederungsebene ebene livello
    livellostruttura níveldaestruturadetópicos overzichtsniveau уровеньструктуры poziomkonspektu anahatdüzeyi 大纲级别
    アウトラインレベル 개요수준`,
  wbs: `wbs wbscode wbsnumber outlinenumber outline edt numerodeesquema numerohierarchique psp pspcode gliederungsnummer сдр
    wbsid wbsno eap spp 大纲数字 アウトライン番号 개요번호`,
  parent:
    "parent parentid parenttask parentkey padre tareapadre tacheparente ubergeordnet tarefapai 父任务 親タスク 상위작업",
  start: `start startdate plannedstart plannedstartdate scheduledstart begin begindate comienzo inicio fechadeinicio fechainicio
    debut datededebut datedebut anfang beginn startdatum anfangstermin starttermin inizio начало datadeinício datainício
    datainizio begindatum датаначала rozpoczęcie początek datarozpoczęcia başlangıç başlangıçtarihi başlama mulai tanggalmulai
    bắtđầu ngàybắtđầu 开始 开始时间 开始日期 開始 開始日 開始日期 開始時間 시작 시작일 시작날짜 earlystart baselinestart
    začátek zahájení alku початок התחלה תאריךהתחלה البداية تاريخالبدء تاريخالبداية
    starts? started? starting? from? desde? von? od? с? date? fecha? data? datum?`,
  finish: `finish finishdate end enddate plannedfinish plannedend plannedenddate scheduledfinish fin fechadefin fechafin
    datedefin datefin ende enddatum endtermin fertigstellen fine termino окончание fim datadetérmino datafim datafine einde
    einddatum датаокончания конец zakończenie koniec datazakończenia bitiş bitiştarihi selesai tanggalselesai kếtthúc
    ngàykếtthúc 结束 结束时间 结束日期 完成时间 完成日期 結束 結束日期 終了 終了日 종료 종료일 완료날짜 earlyfinish baselinefinish
    baselineend konec dokončení slutdatum sluttdato slutdato loppu завершення סיום תאריךסיום النهاية تاريخالانتهاء تاريخالنهاية
    ends? ending? stop? to? until? completion? completed? final? hasta? bis? eind? conclusão? do? по? 完成? 完了? 완료?`,
  /** A start and a finish in one cell, which only the cells can show. */
  dates: "timeline? timeframe?",
  earliestStart:
    "earlieststart startnoearlierthan notbefore nocomenzarantesdel debutauplustot fruhesterbeginn fruhesteranfang",
  fixedStart: "muststarton fixedstart pinnedstart debecomenzarel doitcommencerle mussanfangenam",
  deadline: `deadline due duedate fechalimite echeance datelimite stichtag frist falligkeit falligam scadenza datalimite
    крайнийсрок terminostateczny sontarih tenggat hạnchót 截止日期 期限 締切 마감일 target? prazo? срок? termin? entrega?`,
  constraintType: "constrainttype constraint primaryconstraint tipoderestriccion typedecontrainte einschrankungsart",
  constraintDate:
    "constraintdate primaryconstraintdate fechaderestriccion datedecontrainte datecontrainte einschrankungstermin",
  progress: `percentcomplete complete percentcomp pctcomplete progress completion completado avance porcentajecompletado acheve
    avancement abgeschlossen fortschritt completamento percentdone actualpercent actualpct progreso progresso concluída concluído avanzamento voltooid
    voortgang завершения выполнено прогресс wykonano postęp tamamlanma ilerleme progres kemajuan tiếnđộ 进度 完成百分比
    進捗 進捗率 達成率 진행률 완료율 completedat done? completed? resolved? hoànthành? 完成? 完了? 완료?`,
  status: "status state estado statut état stato situação статус durum trạngthái 状态 狀態 状態 ステータス 상태",
  actualStart: `actualstart actualstartdate comienzoreal debutreel aktuelleranfang istanfang inícioreal inizioeffettivo
    фактическоеначало 实际开始 实际开始时间 実績開始 実績開始日 실제시작`,
  actualFinish: `actualfinish actualend actualfinishdate actualenddate finreal finreelle aktuellesende istende términoreal
    fineeffettiva фактическоеокончание 实际完成 实际完成时间 実績終了 実績終了日 실제완료`,
  milestone: "milestone ismilestone hito jalon meilenstein marco cardine mijlpaal веха 里程碑 マイルストーン 마일스톤",
  active: "active activa activo actif aktiv attiva ativa ativo actief активная aktywny etkin アクティブ",
  /** Entente's own results, which are not input. */
  result: "startslot finishslot mode",
} as const;

export type Role = keyof typeof TASK_WORDS;

/** What `--columns` can say: a role, that the column holds the units of one resource, or that it is not to be read. */
export const COLUMN_MEANINGS = [...Object.keys(TASK_WORDS).filter((role) => role !== "result"), "resource", "ignore"];

export const wordsIn = (text: string): string[] => text.trim().split(/\s+/);
