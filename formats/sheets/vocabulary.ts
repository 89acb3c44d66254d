// The usual names of columns, as `wordOf` spells them. Where two columns have one role, the earlier word wins.

export const TASK_WORDS = {
  id: `id taskid activityid tid actid activitycode taskcode taskno tasknumber activityno activitynumber no nr n num number
    numero nummer code codigo idtarea iddetarea idactividad idtache notache ntache vorgangsnr vorgangsnummer vorgangsid
    kennung lfdnr ref key jobid item uid uniqueid ид номер`,
  name: `taskname activityname name task tasks activity activities title nombredetarea nombredelatarea nombredeactividad
    nombredelaactividad nombre tarea tareas actividad actividades nomdelatache nomdetache nomtache nom tache taches activite
    libelle intitule vorgangsname vorgang aufgabe aufgabenname aktivitat tatigkeit bezeichnung arbeitspaket nome attivita
    nomeattivita tarefa nomedatarefa atividade taak taaknaam naam названиезадачи название задача job workpackage
    taskdescription activitydescription description descripcion designation beschreibung`,
  duration: `duration dur originalduration plannedduration estimatedduration expectedduration taskduration activityduration
    duracion duree dauer durata duracao duur длительность baselineduration`,
  predecessors: `predecessors predecessor pred preds predecessorid predecessorids predecessortaskids predecessortasks
    immediatepredecessors immediatepredecessor precededby precedence precedents dependencies dependency dependson depends
    deps after prerequisites prerequisite blockedby predecesoras predecesores predecesora predecesor precedentes dependencias
    dependede predecesseurs predecesseur antecedents antecedent anteriorites tachesanterieures dependances vorganger
    vorgaenger abhangigkeiten abhaengigkeiten abhangigvon predecessori predecessoras voorgangers предшественники`,
  successors: "successors successor succ sucesoras sucesores successeurs nachfolger successori sucessoras",
  linkType:
    "linktype dependencytype relationship relationshiptype relationtype relation typedelien tipodevinculo anordnungsbeziehung",
  lag: "lag lagtime desfase posposicion decalage zeitabstand",
  resources: `resourcenames resources resource resourcename resourcedemand resourcerequirements resourcesrequired
    requiredresources resourceneeds needs demand demands assignedto assignee assignees assigned workers crew equipment staff
    nombresdelosrecursos nombresderecursos recursos recurso asignadoa nomsressources nomsdesressources ressources ressource
    affectea ressourcennamen ressourcen zugewiesenan risorse nomirisorse nomesdosrecursos ресурсы названияресурсов`,
  units: "units resourceunits assignmentunits unidades unites einheiten",
  ownResources: "ownresources localresources",
  project: "project projectid projectname proyecto projet projekt progetto projeto проект",
  level:
    "outlinelevel level indent indentlevel niveldeesquema nivel niveauhierarchique niveau gliederungsebene ebene livello",
  wbs: "wbs wbscode wbsnumber outlinenumber outline edt numerodeesquema numerohierarchique psp pspcode gliederungsnummer сдр",
  parent: "parent parentid parenttask padre tareapadre tacheparente ubergeordnet",
  start: `start startdate plannedstart plannedstartdate scheduledstart begin begindate comienzo inicio fechadeinicio fechainicio
    debut datededebut datedebut anfang beginn startdatum anfangstermin starttermin inizio начало earlystart baselinestart`,
  finish: `finish finishdate end enddate plannedfinish plannedend plannedenddate scheduledfinish fin fechadefin fechafin
    datedefin datefin ende enddatum endtermin fertigstellen fine termino окончание earlyfinish baselinefinish baselineend`,
  earliestStart:
    "earlieststart startnoearlierthan notbefore nocomenzarantesdel debutauplustot fruhesterbeginn fruhesteranfang",
  fixedStart: "muststarton fixedstart pinnedstart debecomenzarel doitcommencerle mussanfangenam",
  deadline: "deadline due duedate fechalimite echeance datelimite stichtag frist falligkeit falligam scadenza",
  constraintType: "constrainttype constraint tipoderestriccion typedecontrainte einschrankungsart",
  constraintDate: "constraintdate fechaderestriccion datedecontrainte datecontrainte einschrankungstermin",
  progress: `percentcomplete complete percentcomp pctcomplete progress completion completado avance porcentajecompletado acheve
    avancement abgeschlossen fortschritt completamento`,
  actualStart: "actualstart comienzoreal debutreel aktuelleranfang istanfang",
  actualFinish: "actualfinish actualend finreal finreelle aktuellesende istende",
  milestone: "milestone hito jalon meilenstein",
  /** Entente's own results, which are no input. */
  result: "startslot finishslot mode",
} as const;

export type Role = keyof typeof TASK_WORDS;

/** These may as well be effort, so a start and a finish count for more. */
export const WEAK_DURATION_WORDS = "expected mostlikely estimate estimated time length tiempo temps zeit".split(" ");

/** Parts of the names of columns of numbers that are no resource. */
export const NO_RESOURCE =
  /cost|price|budget|rate$|prior|slack|float|^work$|work(load|done)|effort|hour|days|duration|optimist|pessimist|likely|probab|varian|deviat|risk|percent|total|value|weight|points|score|rank|order|level|^(es|ef|ls|lf|te|qty|status|phase|stage|year|month|week|sprint|amount|quantity|critical|index|row|line|unnamed.*)$|earl|late|start|finish|id$|cout|kosten|precio|preis|prix|presupuesto|holgura|marge|puffer|trabajo|travail|^arbeit$|aufwand|menge|cantidad|quantite|^\d*$/;

export const RESOURCE_WORDS = {
  name: "resourcename resource resources name nombredelrecurso recurso nombre nomdelaressource ressource nom ressourcenname bezeichnung risorsa id",
  capacity: `capacity maxunits maximumunits availability available unitsavailable availableunits limit max units quantity qty count
    capacidad capacidadmaxima disponibilidad cantidad capacite capacitemax disponibilite quantite kapazitat kapazitaet
    maxeinheiten maxeinh verfugbarkeit anzahl menge capacita`,
  rate: "hourlyrate stdrate standardrate rate costunit costperhour tasaestandar tauxstandard txstandard standardsatz stundensatz",
  type: "type kind tipo art typ",
  from: "from availablefrom start desde du von",
  to: "to until availableto finish end hasta au bis",
  shared: "shared compartido partage partagee geteilt",
} as const;

export const CALENDAR_WORDS = {
  days: "workingdays workdays diaslaborables joursouvres arbeitstage",
  hours: "workinghours horario horaires arbeitszeiten arbeitszeit",
  holidays: "holidays holiday holidaysoptional festivos feriados joursferies feiertage",
} as const;

export const wordsIn = (text: string): string[] => text.trim().split(/\s+/);

export const isYes = (text: string): boolean => /^(y|yes|true|1|x|s[ií]|oui|vrai|ja?|wahr|verdadero)$/i.test(text);
export const isNo = (text: string): boolean => /^(n|no|false|0|non|faux|nein|falsch|falso)$/i.test(text);
export const isTotal = (text: string): boolean =>
  /^(grand |sub-?)?(totals?|sum|summe|gesamt|suma|totale?s?|somme):?$/i.test(text);

/** The four types of link in English, German, French, Spanish, Italian, Portuguese, Dutch and Russian. */
export const LINK_CODES = {
  FS: "FS EA FD FC FI TI EB ОН",
  SS: "SS AA DD CC II BB НН",
  FF: "FF EE TT ОО",
  SF: "SF AE DF CF IF IT BE НО",
} as const;
